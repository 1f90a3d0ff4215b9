package dev.wake.hooks.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.text.Json;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Adds and removes one member of a JSON text, in its own layout. Removing undoes adding, to the
 * byte.
 */
final class JsonText {
  private static final Pattern FIRST_INDENT = Pattern.compile("\\n([ \\t]+)\"");

  private static final Pattern COMMENT = Pattern.compile("//[^\\r\\n]*|(?s:/\\*.*?\\*/)");

  private JsonText() {}

  /** Adds a last member to an object, or with an empty key a last element to an array. */
  static String append(String text, JsonSpan container, String key, JsonNode value) {
    int close = container.end() - 1;
    int after = spaceStart(text, close);
    String lineEnd = TextFile.lineEnd(text);
    if (container.children().isEmpty()) {
      String outer = lineEnd + indentOfLine(text, container.start());
      String member = member(text, key, value, outer + indentUnit(text));
      return text.substring(0, after)
          + member
          + (isBlank(text, container) ? outer : text.substring(after, close))
          + text.substring(close);
    }
    JsonSpan last = container.children().get(container.children().size() - 1);
    boolean oneLine = text.substring(container.start(), close).indexOf('\n') < 0;
    String member =
        oneLine
            ? " " + keyOf(key) + Json.compact(value)
            : member(text, key, value, lineEnd + indentOfLine(text, last.from()));
    if (commaAfter(text, last) >= 0) {
      return text.substring(0, after) + member + "," + text.substring(after);
    }
    // A comment after the last member stays with it: the comma goes before it, and the new member
    // after.
    return text.substring(0, last.end())
        + ","
        + text.substring(last.end(), after)
        + member
        + text.substring(after);
  }

  static String delete(String text, JsonSpan container, JsonSpan member) {
    int from = spaceStart(text, member.from());
    int index = container.children().indexOf(member);
    int comma = commaAfter(text, member);
    String rest =
        comma >= 0
            ? text.substring(member.end(), comma) + text.substring(comma + 1)
            : text.substring(member.end());
    String before = text.substring(0, from);
    // Without its line break, a comment before the member would swallow what follows it.
    boolean brokeLine = text.substring(from, member.from()).contains("\n");
    int gap = index == 0 ? container.start() : container.children().get(index - 1).end();
    boolean afterLineComment =
        COMMENT
            .matcher(before)
            .region(gap, from)
            .results()
            .anyMatch(comment -> comment.end() == from && comment.group().startsWith("//"));
    if (brokeLine && afterLineComment && !rest.lines().findFirst().orElse("").isBlank()) {
      before = text.substring(0, member.from());
    }
    if (comma < 0 && index > 0) {
      int previous = commaAfter(text, container.children().get(index - 1));
      before = before.substring(0, previous) + before.substring(previous + 1);
    }
    return before + rest;
  }

  /** What stands between a container's brackets. */
  static String inside(String text, JsonSpan container) {
    return text.substring(container.start() + 1, container.end() - 1);
  }

  static boolean isBlank(String text, JsonSpan container) {
    return inside(text, container).isBlank();
  }

  static String withInside(String text, JsonSpan container, String inside) {
    return text.substring(0, container.start() + 1) + inside + text.substring(container.end() - 1);
  }

  private static String member(String text, String key, JsonNode value, String lineBreak) {
    return lineBreak + keyOf(key) + Json.indented(value, indentUnit(text), lineBreak);
  }

  private static String keyOf(String key) {
    return key.isEmpty() ? "" : '"' + key + "\": ";
  }

  private static String indentUnit(String text) {
    Matcher first = FIRST_INDENT.matcher(text);
    return first.find() ? first.group(1) : "  ";
  }

  private static String indentOfLine(String text, int at) {
    String line = text.substring(text.lastIndexOf('\n', at) + 1, at);
    return line.substring(0, line.length() - line.stripLeading().length());
  }

  private static int spaceStart(String text, int end) {
    int start = end;
    while (Character.isWhitespace(text.charAt(start - 1))) {
      start--;
    }
    return start;
  }

  /** The comma that follows a member, past any comments, or -1. */
  private static int commaAfter(String text, JsonSpan member) {
    int at = member.end();
    while (true) {
      if (text.startsWith("//", at)) {
        while (text.charAt(at) != '\n' && text.charAt(at) != '\r') {
          at++;
        }
      } else if (text.startsWith("/*", at)) {
        at = text.indexOf("*/", at + 2) + 2;
      } else if (Character.isWhitespace(text.charAt(at))) {
        at++;
      } else {
        return text.charAt(at) == ',' ? at : -1;
      }
    }
  }
}
