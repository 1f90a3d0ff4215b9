package dev.wake.internal.search;

import dev.wake.event.Event;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Prepares text for a word index, and turns what people type into FTS5 queries. */
public final class SearchText {
  private static final int MAX_TERMS = 32;
  private static final int MIN_PREFIX = 3;
  private static final Pattern SPACE = Pattern.compile("(?U)\\s+");
  private static final Pattern CAMEL_HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Set<String> STOP_WORDS =
      Set.of(
          "a", "an", "and", "are", "at", "be", "by", "did", "do", "does", "for", "how", "i", "in",
          "is", "it", "no", "not", "of", "on", "or", "our", "that", "the", "this", "to", "was",
          "we", "what", "when", "where", "which", "why", "with");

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
   * FTS5 queries to try in turn until one finds something: all of the terms, then any of them.
   * Every term is quoted, so nothing that a user types is query syntax.
   */
  public static List<String> queries(String typed) {
    List<String> words =
        SPACE
            .splitAsStream(Text.oneLine(typed))
            .filter(word -> word.codePoints().anyMatch(Character::isLetterOrDigit))
            .distinct()
            .toList();
    List<String> telling =
        words.stream().filter(word -> !STOP_WORDS.contains(word.toLowerCase(Locale.ROOT))).toList();
    List<String> terms =
        (telling.isEmpty() ? words : telling)
            .stream().limit(MAX_TERMS).map(SearchText::term).toList();
    return terms.isEmpty()
        ? List.of()
        : Stream.of(" AND ", " OR ")
            .map(operator -> String.join(operator, terms))
            .distinct()
            .toList();
  }

  private static String term(String word) {
    String phrase = '"' + spaced(word).replace("\"", "\"\"") + '"';
    boolean prefix = word.length() >= MIN_PREFIX && word.codePoints().allMatch(Character::isLetter);
    return prefix ? phrase + "*" : phrase;
  }

  /** The text, followed by the parts of its camelCase words. */
  private static String indexed(String text) {
    StringBuilder out = new StringBuilder(spaced(text));
    SPACE
        .splitAsStream(text)
        .forEach(
            word -> {
              String parts = CAMEL_HUMP.matcher(word).replaceAll(" ");
              if (parts.length() > word.length()) {
                out.append('\n').append(parts);
              }
            });
    return out.toString();
  }

  /**
   * Makes each character of a script without spaces a word, so that a phrase finds any run of them.
   */
  private static String spaced(String text) {
    StringBuilder out = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            point -> {
              if (isUnspaced(point)) {
                out.append(' ').appendCodePoint(point).append(' ');
              } else {
                out.appendCodePoint(point);
              }
            });
    return out.toString();
  }

  static boolean isUnspaced(int point) {
    return point >= 0xe00
        && switch (Character.UnicodeScript.of(point)) {
          case HAN, HIRAGANA, KATAKANA, HANGUL, THAI, LAO, KHMER -> true;
          default -> point == 0x30fc; // the long-vowel mark, which belongs to no one script
        };
  }
}
