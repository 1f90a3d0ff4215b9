package dev.wake.internal.ledger;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds copies of some texts in other text: whole, on one line, escaped for JSON, or cut short. */
final class Phrases {
  /** What stands in the place of erased text. */
  static final String MARK = EventTypes.FORGOTTEN_TEXT;

  /** A shorter text is a common word more often than a copy. */
  private static final int SHORTEST = 6;

  /** How much of a text that was cut must be left for it to be known. */
  private static final int TELLING = 12;

  private static final char ELLIPSIS = '…';

  private final List<String> phrases;

  Phrases(Collection<String> texts) {
    phrases =
        texts.stream()
            .filter(text -> text.length() >= SHORTEST && !MARK.contains(text))
            .flatMap(text -> Stream.of(text, Text.oneLine(text)))
            .flatMap(text -> Stream.of(text, escaped(text), inAscii(escaped(text))))
            .filter(text -> text.length() >= SHORTEST)
            .distinct()
            .sorted(Comparator.comparing(String::length).reversed())
            .toList();
  }

  /** A quick test that is true for all text, and all JSON, in which there is a copy. */
  boolean mayBeIn(String text) {
    return phrases.stream()
        .anyMatch(phrase -> text.contains(head(phrase)) || text.contains(tail(phrase)));
  }

  String erase(String text) {
    String left = text;
    for (String phrase : phrases) {
      left = eraseEnds(eraseStarts(left, phrase), phrase);
    }
    return left;
  }

  private static String eraseStarts(String text, String phrase) {
    StringBuilder out = new StringBuilder(text);
    for (int at = out.indexOf(head(phrase)); at >= 0; at = out.indexOf(head(phrase), at + 1)) {
      int end = at;
      while (end < out.length()
          && end - at < phrase.length()
          && out.charAt(end) == phrase.charAt(end - at)) {
        end++;
      }
      boolean copy =
          phrase.length() < TELLING
              ? !isLetterAt(out, at - 1) && !isLetterAt(out, end)
              : end - at == phrase.length() || end == out.length() || out.charAt(end) == ELLIPSIS;
      if (copy) {
        out.replace(at, end, MARK);
        at += MARK.length() - 1;
      }
    }
    return out.toString();
  }

  private static String eraseEnds(String text, String phrase) {
    StringBuilder out = new StringBuilder(text);
    String tail = tail(phrase);
    for (int at = out.indexOf(tail); at >= 0; at = out.indexOf(tail, at + 1)) {
      int end = at + tail.length();
      int start = end;
      while (start > 0
          && end - start < phrase.length()
          && out.charAt(start - 1) == phrase.charAt(phrase.length() - 1 - (end - start))) {
        start--;
      }
      if (start > 0 && out.charAt(start - 1) == ELLIPSIS) {
        out.replace(start, end, MARK);
        at = start + MARK.length() - 1;
      }
    }
    return out.toString();
  }

  private static boolean isLetterAt(CharSequence text, int index) {
    return index >= 0
        && index < text.length()
        && text.charAt(index) < 0x80
        && Character.isLetterOrDigit(text.charAt(index));
  }

  private static String head(String phrase) {
    return phrase.substring(0, Math.min(TELLING, phrase.length()));
  }

  private static String tail(String phrase) {
    return phrase.substring(Math.max(0, phrase.length() - TELLING));
  }

  private static String escaped(String text) {
    String json = Json.compact(TextNode.valueOf(text));
    return json.substring(1, json.length() - 1);
  }

  /** As Python writes JSON. */
  private static String inAscii(String json) {
    return json.chars()
        .mapToObj(
            c -> c < 0x80 ? Character.toString(c) : "\\u" + HexFormat.of().toHexDigits((char) c))
        .collect(Collectors.joining());
  }
}
