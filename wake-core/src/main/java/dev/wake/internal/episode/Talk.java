package dev.wake.internal.episode;

import dev.wake.event.Message;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.text.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What was said in a session, bounded. A transcript may bring messages late, so each takes its
 * place by its time.
 *
 * @param asked the user's words, oldest first
 * @param told the agent's latest words of each sort
 */
public record Talk(List<Quote> asked, Map<Sort, Quote> told) {
  static final Talk NONE = new Talk(List.of(), Map.of());

  private static final int KEPT = 12;
  private static final int LATEST_KEPT = 3;
  private static final int REQUEST_BYTES = 1200;
  private static final int FOLLOW_UP_BYTES = 400;
  private static final int ANSWER_BYTES = 1100;
  private static final int ABOUT_BYTES = 160;
  private static final int THIN_BYTES = 30;
  private static final int FULL_REPORT_BYTES = 320;
  private static final int FILES_OF_A_REPORT = 8;
  private static final int MOST_FILES_OF_A_CORRECTION = 3;

  /** The agent's words that an episode keeps one of. Stored by their places. */
  public enum Sort {
    PLAN,
    /** An answer that says something. */
    OUTCOME,
    /** One on changes to files, which stays when a much smaller change or a question follows. */
    REPORT,
    /** Any answer. */
    LAST,
    /** Words before a cut-off. */
    REMARK,
    SUMMARY
  }

  public Optional<Quote> told(Sort sort) {
    return Optional.ofNullable(told.get(sort));
  }

  public Optional<Quote> request() {
    return asked.stream().filter(quote -> quote.kind() == Message.Kind.PROMPT).findFirst();
  }

  /** The first prompt that is more than "/review" or "fix it". */
  public Optional<Quote> firstInFull() {
    return asked.stream()
        .filter(quote -> quote.kind() == Message.Kind.PROMPT)
        .filter(quote -> !isThin(quote.text()))
        .findFirst();
  }

  /** What the user asked for last before the report. */
  public Optional<Quote> beforeReport() {
    return told(Sort.REPORT)
        .flatMap(
            report ->
                asked.stream()
                    .filter(
                        quote ->
                            quote.kind() == Message.Kind.PROMPT
                                && !quote.time().isAfter(report.time()))
                    .reduce((older, newer) -> newer));
  }

  /** {@code edited} has the files that were changed since the user's last prompt. */
  Talk with(Fact.MessageSent message, String text, Instant time, List<String> edited) {
    if (message.fromUser()) {
      return withUsers(message, text, time, edited);
    }
    Message.Kind kind = message.kind();
    List<String> lines = Excerpt.lines(text);
    if (kind == Message.Kind.PLAN) {
      return with(
          Sort.PLAN,
          new Quote(kind, Excerpt.start(lines, ANSWER_BYTES), Excerpt.heading(lines), time));
    }
    Quote quote =
        new Quote(
            kind,
            Excerpt.start(Excerpt.toThePoint(lines), ANSWER_BYTES),
            Leftovers.in(lines),
            time,
            false,
            edited.stream().limit(FILES_OF_A_REPORT).toList());
    if (kind != Message.Kind.ANSWER) {
      return with(kind == Message.Kind.SUMMARY ? Sort.SUMMARY : Sort.REMARK, quote);
    }
    Talk after = with(Sort.LAST, quote);
    // A long receipt retells the work, so it stands in only where nothing else does.
    if (Sayings.saysSomething(quote.text())
        && (!edited.isEmpty() || !told.containsKey(Sort.OUTCOME) || !Sayings.isReceipt(text))) {
      Optional<Quote> report =
          edited.isEmpty()
              ? told(Sort.OUTCOME)
              : Optional.of(quote).filter(any -> Text.bytes(quote.text()) >= FULL_REPORT_BYTES);
      int most = told(Sort.REPORT).map(known -> known.files().size()).orElse(0);
      if (report.filter(one -> 2 * one.files().size() > most).isPresent()) {
        after = after.with(Sort.REPORT, report.get());
      }
      return after.with(Sort.OUTCOME, quote);
    }
    // Where all answers are short, the last that is more than a receipt will do.
    boolean noBetter =
        told(Sort.OUTCOME).filter(known -> Sayings.saysSomething(known.text())).isEmpty();
    return noBetter && !isThin(quote.text()) && !Sayings.isReceipt(quote.text())
        ? after.with(Sort.OUTCOME, quote)
        : after;
  }

  private Talk with(Sort sort, Quote quote) {
    if (told(sort).filter(known -> known.time().isAfter(quote.time())).isPresent()) {
      return this;
    }
    Map<Sort, Quote> after = new EnumMap<>(Sort.class);
    after.putAll(told);
    after.put(sort, quote);
    return new Talk(asked, after);
  }

  private Talk withUsers(Fact.MessageSent message, String text, Instant time, List<String> edited) {
    Message.Kind kind = message.kind();
    boolean first =
        firstInFull().filter(known -> !known.time().isAfter(time)).isEmpty()
            && kind == Message.Kind.PROMPT;
    if (kind == Message.Kind.PROMPT
        && (!Sayings.asks(text) || (request().isPresent() && Sayings.isChore(text)))) {
      return this;
    }
    List<String> lines = Excerpt.lines(text);
    String heading = Excerpt.heading(lines);
    int bytes = first ? REQUEST_BYTES : FOLLOW_UP_BYTES;
    boolean corrects =
        kind == Message.Kind.REFUSAL
            || (kind == Message.Kind.PROMPT
                && heading.isEmpty()
                && request().isPresent()
                && Sayings.corrects(Excerpt.start(lines, FOLLOW_UP_BYTES)));
    Quote quote =
        new Quote(
            kind,
            heading.isEmpty()
                ? Excerpt.ends(Excerpt.joined(lines, text.length()), bytes)
                : Excerpt.start(lines, bytes),
            kind == Message.Kind.PROMPT
                ? heading
                : Excerpt.head(Text.oneLine(message.about()), ABOUT_BYTES),
            time,
            corrects,
            corrects ? filesOf(message, text, edited) : List.of());
    List<Quote> after = new ArrayList<>(asked);
    // A prompt that was interrupted is often sent again.
    if (after.stream()
        .anyMatch(
            known -> known.text().equals(quote.text()) && known.about().equals(quote.about()))) {
      return this;
    }
    int place = after.size();
    while (place > 0 && after.get(place - 1).time().isAfter(time)) {
      place--;
    }
    after.add(place, quote);
    return new Talk(after, told).bounded();
  }

  private static List<String> filesOf(Fact.MessageSent message, String text, List<String> edited) {
    if (message.kind() == Message.Kind.REFUSAL) {
      String[] call = message.about().split(" ", 2);
      return call.length == 2 && call[0].equals("edit") ? List.of(call[1]) : List.of();
    }
    List<String> named =
        edited.stream().filter(file -> text.contains(FileNames.name(file))).toList();
    List<String> meant = named.isEmpty() ? edited : named;
    return meant.size() <= MOST_FILES_OF_A_CORRECTION ? meant : List.of();
  }

  /** A command with an address is long, and still says little. */
  private static boolean isThin(String text) {
    return Text.bytes(text) < THIN_BYTES || (text.split(" ", 5).length < 5 && text.contains("/"));
  }

  private Talk bounded() {
    List<Quote> kept = new ArrayList<>(asked);
    if (kept.size() > KEPT) {
      List<Quote> spare = new ArrayList<>(kept.subList(0, kept.size() - LATEST_KEPT));
      request().ifPresent(spare::remove);
      firstInFull().ifPresent(spare::remove);
      beforeReport().ifPresent(spare::remove);
      kept.remove(
          spare.stream()
              .filter(quote -> !quote.corrects() && quote.kind() == Message.Kind.PROMPT)
              .findFirst()
              .orElse(spare.get(0)));
    }
    return new Talk(List.copyOf(kept), told);
  }
}
