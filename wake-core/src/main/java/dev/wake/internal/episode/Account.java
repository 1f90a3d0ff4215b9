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
import java.util.function.Supplier;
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
  private final long lessons;
  private final Supplier<Parts> source;
  private volatile @Nullable Parts parts;
  private volatile Object[] known = Memo.NOTHING;

  /** What was said and done. */
  public record Parts(Talk talk, Work work) {
    public static final Parts NONE = new Parts(Talk.NONE, Work.NONE);
  }

  Account(String id, Course course, Talk talk, Work work) {
    this(id, course, Lesson.filterOf(talk, work), () -> Parts.NONE);
    parts = new Parts(talk, work);
  }

  /** One from a snapshot. A hook needs few of a thousand, so each is read when it is needed. */
  public Account(String id, Course course, long lessons, Supplier<Parts> source) {
    this.id = id;
    this.course = course;
    this.lessons = lessons;
    this.source = source;
  }

  /** Where its parts come from, if it is from a snapshot. */
  public Supplier<Parts> source() {
    return source;
  }

  /** A Bloom filter of the files that it has a {@link Lesson} about. */
  public long lessons() {
    return lessons;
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
    return parts().talk();
  }

  public Work work() {
    return parts().work();
  }

  /** Whether it asked or did anything that could be told. */
  public boolean hasSubstance() {
    return !talk().asked().isEmpty()
        || (course.calls() > 0 && talk().told(Talk.Sort.OUTCOME).isPresent())
        || changedAnything()
        || !work().checks().isEmpty();
  }

  /** Whether it was more than a question and its answer, or a commit of earlier work. */
  public boolean didWork() {
    return !work().edited().isEmpty()
        || talk().told(Talk.Sort.PLAN).isPresent()
        || (hasSubstance()
            && course.calls() >= CALLS_OF_AN_INQUIRY
            && !request()
                .filter(text -> talk().asked().size() == 1 && Sayings.isChore(text))
                .isPresent());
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
    Optional<Quote> asked = talk().firstInFull().or(talk()::request);
    String title =
        Stream.concat(asked.stream(), talk().told(Talk.Sort.PLAN).stream())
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
    return talk().request().map(Quote::text);
  }

  @Override
  public List<Message> followUps() {
    return laterQuotes().stream().map(Quote::message).toList();
  }

  public List<Quote> laterQuotes() {
    Quote request = talk().request().orElse(null);
    return talk().asked().stream().filter(quote -> !quote.equals(request)).toList();
  }

  @Override
  public Optional<String> plan() {
    return talk().told(Talk.Sort.PLAN).map(Quote::text);
  }

  @Override
  public Optional<String> outcome() {
    return outcomeQuote().map(Quote::text);
  }

  /** A short answer will do where the session has no other. */
  public Optional<Quote> outcomeQuote() {
    return talk()
        .told(Talk.Sort.OUTCOME)
        .or(() -> talk().told(Talk.Sort.REPORT))
        .or(() -> talk().told(Talk.Sort.LAST));
  }

  @Override
  public Optional<String> lastWords() {
    return afterOutcome().stream().reduce((older, newer) -> newer).map(Quote::text);
  }

  /** A short answer and the words before a cut-off, where they came after the outcome. */
  public List<Quote> afterOutcome() {
    Optional<Quote> last = talk().told(Talk.Sort.LAST);
    return Stream.concat(
            last.filter(any -> !last.equals(outcomeQuote())).stream(),
            talk()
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

  /** What was left may have been done by a later turn that did more than commit. */
  @Override
  public Optional<String> leftToDo() {
    Instant answered = outcomeQuote().map(Quote::time).orElse(Instant.MIN);
    Instant worked =
        talk().told(Talk.Sort.LAST).filter(quote -> !Sayings.isReceipt(quote.text())).isPresent()
            ? course.calledAt()
            : work().lastEdit();
    Instant since = worked.isAfter(answered) && !course.midTurn() ? worked : answered;
    return Stream.of(Talk.Sort.LAST, Talk.Sort.REMARK, Talk.Sort.OUTCOME, Talk.Sort.SUMMARY)
        .flatMap(sort -> talk().told(sort).stream())
        .filter(quote -> !quote.about().isEmpty() && !quote.time().isBefore(since))
        .filter(quote -> !quote.about().endsWith("?") || isOpen(quote))
        .max(Comparator.comparing(Quote::time))
        .map(Quote::about);
  }

  @Override
  public List<File> files() {
    return work().edited().stream()
        .sorted(Comparator.comparingInt(Work.Edited::edits).reversed())
        .map(file -> new File(file.path(), file.edits(), file.committed(), file.removed()))
        .toList();
  }

  @Override
  public List<Check> checks() {
    Instant edited = work().lastEdit();
    return work().checks().stream()
        .map(
            run ->
                new Check(run.command(), run.outcome(), run.output(), edited.isAfter(run.time())))
        .toList();
  }

  @Override
  public List<Commit> commits() {
    return work().commits();
  }

  @Override
  public List<String> pullRequests() {
    return work().pullRequests();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Account that
        && id.equals(that.id)
        && course.equals(that.course)
        && talk().equals(that.talk())
        && work().equals(that.work());
  }

  @Override
  public int hashCode() {
    return Objects.hash(id, course);
  }

  @Override
  public String toString() {
    return "Episode" + List.of(id, course, talk(), work());
  }

  /**
   * Whether a question has had no reply, or only a "yes" that the agent did not get to the end of.
   */
  private boolean isOpen(Quote question) {
    return !course.promptedAt().isAfter(question.time())
        || (course.midTurn()
            && talk().asked().stream().noneMatch(said -> said.time().isAfter(question.time())));
  }

  private Parts parts() {
    Parts read = parts;
    if (read == null) {
      read = source.get();
      parts = read;
    }
    return read;
  }

  private boolean changedAnything() {
    return !work().edited().isEmpty()
        || !work().commits().isEmpty()
        || !work().pullRequests().isEmpty();
  }
}
