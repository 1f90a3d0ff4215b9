package dev.wake.internal.search;

import dev.wake.event.Event;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prepares text for a word index, and turns what people type into FTS5 queries. */
public final class SearchText {
  private static final int MAX_TERMS = 32;
  private static final Pattern SPACE = Pattern.compile("(?U)\\s+");

  private SearchText() {}

  /** What to index for a Smart Event: what its item says, and the rest of its fields. */
  public record Document(String text, String detail) {}

  public static Optional<Document> document(Event event) {
    if (EventTypes.PRIVATE.contains(event.type())
        || !(FactReader.read(event) instanceof Fact.Logged fact)) {
      return Optional.empty();
    }
    StringJoiner text = new StringJoiner("\n");
    StringJoiner detail = new StringJoiner("\n");
    fact.details()
        .forEach(
            (name, value) -> {
              if (name.equals(fact.kind().textField()) || name.equals("topic")) {
                text.add(value);
              } else if (!name.equals("severity") && !name.equals(Fact.Logged.BASE_COMMIT)) {
                detail.add(value);
              }
            });
    fact.lists().values().forEach(list -> list.forEach(detail::add));
    return Optional.of(new Document(indexed(text.toString()), indexed(detail.toString())));
  }

  /**
   * FTS5 queries to try in turn until one finds something: all of the words, any of them, and any
   * of their parts. Every term is quoted, so nothing that a user types is query syntax.
   *
   * @param corrections for a stem that the index lacks, the one that was probably meant
   */
  public static List<String> queries(String typed, Map<String, String> corrections) {
    List<Term> asked = Term.asked(typed);
    Set<String> telling = asked.stream().map(Term::stem).collect(Collectors.toSet());
    List<String> words =
        SPACE
            .splitAsStream(Text.head(typed, 8_000))
            .map(Term::in)
            .filter(terms -> terms.stream().map(Term::stem).anyMatch(telling::contains))
            .flatMap(terms -> clauses(terms, corrections))
            .distinct()
            .limit(MAX_TERMS)
            .toList();
    List<String> parts = asked.stream().map(term -> clause(term, corrections)).toList();
    return Stream.of(
            String.join(" AND ", words), String.join(" OR ", words), String.join(" OR ", parts))
        .filter(query -> !query.isEmpty())
        .distinct()
        .toList();
  }

  /** A stem, or several in a row, as FTS5 takes it literally. */
  public static String quoted(String stems) {
    return '"' + stems.replace("\"", "\"\"") + '"';
  }

  /** The parts of a path or a name must follow each other. Text without spaces is many words. */
  private static Stream<String> clauses(List<Term> word, Map<String, String> corrections) {
    List<Term> parts = word.stream().filter(term -> !term.extra()).toList();
    if (parts.size() == 1
        || parts.stream().anyMatch(term -> Term.isUnspaced(term.word().codePointAt(0)))) {
      return parts.stream().map(term -> clause(term, corrections));
    }
    return Stream.of(
        Stream.concat(
                Stream.of(quoted(parts.stream().map(Term::stem).collect(Collectors.joining(" ")))),
                word.stream().filter(Term::extra).map(term -> clause(term, corrections)))
            .collect(Collectors.joining(" OR ", "(", ")")));
  }

  private static String clause(Term term, Map<String, String> corrections) {
    String meant = corrections.get(term.stem());
    String exact = quoted(meant == null ? term.stem() : meant);
    // The word itself counts twice, so that it comes before the longer ones.
    return meant == null && term.mayBeShortened() ? "(" + exact + " OR " + exact + "*)" : exact;
  }

  /** The stems of a text in their order, and then its extra ones. */
  private static String indexed(String text) {
    return Term.in(text).stream()
        .sorted(Comparator.comparing(Term::extra))
        .map(Term::stem)
        .collect(Collectors.joining(" "));
  }
}
