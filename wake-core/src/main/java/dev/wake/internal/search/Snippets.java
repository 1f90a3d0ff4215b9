package dev.wake.internal.search;

import dev.wake.internal.text.Text;
import dev.wake.item.Change;
import dev.wake.item.Item;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Picks the part of a text that shows why it matches a query. */
public final class Snippets {
  private static final int LENGTH = 160;
  private static final int LEAD = 30;

  private final List<Term> asked;
  private final Map<String, Set<String>> typos = new HashMap<>();

  public Snippets(String query) {
    asked = Term.asked(query);
  }

  /** From the field of an item that matches best. */
  public String of(Item item) {
    List<String> fields =
        Stream.of(
                Stream.of(item.text()),
                item.details().values().stream(),
                item.lists().values().stream().flatMap(List::stream),
                item.history().stream().map(Change::note))
            .flatMap(texts -> texts)
            .toList();
    return of(
        best(fields, this::isAsked).or(() -> best(fields, this::isMistyped)).orElse(item.text()));
  }

  private static Optional<String> best(List<String> texts, Predicate<Term> matches) {
    Optional<String> best = Optional.empty();
    long most = 0;
    for (String text : texts) {
      long variety = variety(matching(text, matches));
      best = variety > most ? Optional.of(text) : best;
      most = Math.max(most, variety);
    }
    return best;
  }

  /** One line, with an ellipsis where it is cut. */
  public String of(String text) {
    String line = Text.oneLine(text);
    if (line.length() <= LENGTH) {
      return line;
    }
    List<Term> exact = matching(line, this::isAsked);
    List<Term> matches = exact.isEmpty() ? matching(line, this::isMistyped) : exact;
    int start = 0;
    long most = 0;
    for (Term first : matches.subList(0, Math.min(matches.size(), 200))) {
      int from = Math.max(0, Math.min(first.start() - LEAD, line.length() - LENGTH));
      long shown =
          variety(
              matches.stream()
                  .filter(term -> term.start() >= from && term.end() <= from + LENGTH)
                  .toList());
      if (shown > most) {
        most = shown;
        start = from;
      }
    }
    int end = Math.min(line.length(), start + LENGTH);
    return (start > 0 ? "…" : "")
        + line.substring(boundary(line, start, -1), boundary(line, end, 1)).strip()
        + (boundary(line, end, 1) < line.length() ? "…" : "");
  }

  private static List<Term> matching(String text, Predicate<Term> matches) {
    List<Term> terms = Term.in(text);
    terms.removeIf(matches.negate());
    return terms;
  }

  private boolean isAsked(Term term) {
    for (Term one : asked) {
      if (term.stem().startsWith(one.stem())
          && (one.mayBeShortened() || term.stem().equals(one.stem()))) {
        return true;
      }
    }
    return false;
  }

  private boolean isMistyped(Term term) {
    return asked.stream()
        .anyMatch(
            one ->
                typos
                    .computeIfAbsent(one.word(), key -> Typos.stemsNear(one))
                    .contains(term.stem()));
  }

  private static long variety(List<Term> terms) {
    return terms.size() < 2 ? terms.size() : terms.stream().map(Term::stem).distinct().count();
  }

  /** The nearest end of a word in one direction, or else of a character. */
  private static int boundary(String line, int at, int step) {
    for (int i = at; Math.abs(i - at) < LEAD / 2; i += step) {
      if (i == 0 || i == line.length() || line.charAt(i) == ' ') {
        return i;
      }
    }
    return Character.isLowSurrogate(line.charAt(at)) ? at + step : at;
  }
}
