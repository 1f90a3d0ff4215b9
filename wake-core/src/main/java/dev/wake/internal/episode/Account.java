package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.Memo;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An episode, with all that its fold goes on from. Immutable. */
public final class Account implements Episode {
  private static final int TITLE_BYTES = 80;
  private static final int CALLS_OF_AN_INQUIRY = 8;
  private static final Pattern LABEL = Pattern.compile("(?i)^(?:implementation )?plan: *");
  private static final Pattern SENTENCE_END = Pattern.compile("(?<=.{24}[.?!]) ");
  private static final Pattern UUID = Pattern.compile("\\p{XDigit}{8}(?:-\\p{XDigit}{4,12}){4}");

  private final String id;
  private final Course course;
  private final Talk talk;
  private final Work work;
  private volatile Object[] known = Memo.NOTHING;

  public Account(String id, Course course, Talk talk, Work work) {
    this.id = id;
    this.course = course;
    this.talk = talk;
    this.work = work;
  }

  /** The accounts behind a status's episodes. */
  public static List<Account> of(List<Episode> episodes) {
    return episodes.stream().map(Account.class::cast).toList();
  }

  /** As much of a session's id as tells it from others. A time-ordered one starts with its time. */
  public static String handle(String id) {
    return UUID.matcher(id).matches() ? id.substring(0, id.charAt(14) == '7' ? 13 : 8) : id;
  }

  public Course course() {
    return course;
  }

  public Talk talk() {
    return talk;
  }

  public Work work() {
    return work;
  }

  /** Whether it asked or did anything that could be told. */
  public boolean hasSubstance() {
    return !talk.asked().isEmpty()
        || talk.told(Talk.Sort.OUTCOME).isPresent()
        || changedAnything()
        || !work.checks().isEmpty();
  }

  /** Whether it was more than a question and its answer. */
  public boolean didWork() {
    return changedAnything()
        || talk.told(Talk.Sort.PLAN).isPresent()
        || (hasSubstance() && course.calls() >= CALLS_OF_AN_INQUIRY);
  }

  /** What a pure function makes of it, worked out once. */
  public <T> T derived(Derivation<Account, T> function) {
    Object[] before = known;
    T result = Memo.find(before, function);
    if (result == null) {
      result = function.apply(this);
      known = Memo.with(before, function, result);
    }
    return result;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public Origin origin() {
    return course.origin();
  }

  @Override
  public Instant startedAt() {
    return course.startedAt();
  }

  @Override
  public Instant lastActiveAt() {
    return course.lastActiveAt();
  }

  @Override
  public State state() {
    return course.state();
  }

  @Override
  public boolean awaitsAnswer() {
    return course.midTurn();
  }

  @Override
  public String title() {
    Optional<Quote> asked = talk.firstInFull().or(talk::request);
    String title =
        Stream.concat(asked.stream(), talk.told(Talk.Sort.PLAN).stream())
            .map(quote -> LABEL.matcher(quote.about()).replaceFirst(""))
            .filter(heading -> !heading.isEmpty())
            .findFirst()
            .or(() -> asked.map(Quote::text))
            .or(
                () ->
                    commits().stream()
                        .map(Commit::subject)
                        .filter(text -> !text.isEmpty())
                        .findFirst())
            .or(this::outcome)
            .or(() -> files().stream().map(File::path).findFirst())
            .or(() -> checks().stream().map(Check::command).findFirst())
            .orElse("");
    return Excerpt.head(SENTENCE_END.split(title, 2)[0], TITLE_BYTES);
  }

  @Override
  public Optional<String> request() {
    return talk.request().map(Quote::text);
  }

  @Override
  public List<Message> followUps() {
    return laterQuotes().stream().map(Quote::message).toList();
  }

  public List<Quote> laterQuotes() {
    Quote request = talk.request().orElse(null);
    return talk.asked().stream().filter(quote -> !quote.equals(request)).toList();
  }

  @Override
  public Optional<String> plan() {
    return talk.told(Talk.Sort.PLAN).map(Quote::text);
  }

  @Override
  public Optional<String> outcome() {
    return outcomeQuote().map(Quote::text);
  }

  /** A short answer will do where the session has no other. */
  public Optional<Quote> outcomeQuote() {
    return talk.told(Talk.Sort.OUTCOME)
        .or(() -> talk.told(Talk.Sort.REPORT))
        .or(() -> talk.told(Talk.Sort.LAST));
  }

  @Override
  public Optional<String> lastWords() {
    return afterOutcome().stream().reduce((older, newer) -> newer).map(Quote::text);
  }

  /** A short answer and the words before a cut-off, where they came after the outcome. */
  public List<Quote> afterOutcome() {
    Optional<Quote> last = talk.told(Talk.Sort.LAST);
    return Stream.concat(
            last.filter(any -> !last.equals(outcomeQuote())).stream(),
            talk
                .told(Talk.Sort.REMARK)
                .filter(
                    remark ->
                        last.filter(
                                answer ->
                                    !answer.time().isBefore(remark.time())
                                        || answer.text().equals(remark.text()))
                            .isEmpty())
                .stream())
        .toList();
  }

  /** What was left before the latest changes may have been done by them. */
  @Override
  public Optional<String> leftToDo() {
    Instant answered = outcomeQuote().map(Quote::time).orElse(Instant.MIN);
    Instant since =
        work.lastEdit().isAfter(answered) && !course.midTurn() ? work.lastEdit() : answered;
    return Stream.of(Talk.Sort.LAST, Talk.Sort.REMARK, Talk.Sort.OUTCOME, Talk.Sort.SUMMARY)
        .flatMap(sort -> talk.told(sort).stream())
        .filter(quote -> !quote.about().isEmpty() && !quote.time().isBefore(since))
        // The user has answered a question since.
        .filter(
            quote ->
                !quote.about().endsWith("?")
                    || !course.promptedAt().isAfter(quote.time())
                    || course.midTurn())
        .max(Comparator.comparing(Quote::time))
        .map(Quote::about);
  }

  @Override
  public List<File> files() {
    return work.edited().stream()
        .sorted(Comparator.comparingInt(Work.Edited::edits).reversed())
        .map(file -> new File(file.path(), file.edits(), file.committed()))
        .toList();
  }

  @Override
  public List<Check> checks() {
    Instant edited = work.lastEdit();
    return work.checks().stream()
        .map(
            run ->
                new Check(run.command(), run.outcome(), run.output(), edited.isAfter(run.time())))
        .toList();
  }

  @Override
  public List<Commit> commits() {
    return work.commits();
  }

  @Override
  public List<String> pullRequests() {
    return work.pullRequests();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Account that
        && id.equals(that.id)
        && course.equals(that.course)
        && talk.equals(that.talk)
        && work.equals(that.work);
  }

  @Override
  public int hashCode() {
    return Objects.hash(id, course);
  }

  @Override
  public String toString() {
    return "Episode" + List.of(id, course, talk, work);
  }

  private boolean changedAnything() {
    return !work.edited().isEmpty() || !work.commits().isEmpty() || !work.pullRequests().isEmpty();
  }
}
