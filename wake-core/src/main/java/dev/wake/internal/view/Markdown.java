package dev.wake.internal.view;

import dev.wake.internal.text.Tags;
import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts stored text into Markdown so that it stays text, and so that a command in it can be copied.
 * Callers never start a line with it.
 */
public final class Markdown {
  private static final int ELLIPSIS_BYTES = 3;
  private static final Pattern FENCE = Pattern.compile("`{3,}");
  private static final Pattern BACKTICKS = Pattern.compile("`+");
  private static final Pattern SENTENCE_END = Pattern.compile("(?<=[\\p{L})][.!?] )(?=\\p{Lu})");

  /** What could start HTML or a link in angle brackets, which a backtick may be part of. */
  private static final Pattern LIVE =
      Pattern.compile("<(?:[A-Za-z/!?]|[^\\s<>@]{0,99}+(?:@|$)|[^\\s<>@]{100})");

  private static final Pattern ESCAPED =
      Pattern.compile("(?<!\\\\)\\\\++(?=`|$)|`|(?<=])\\(|~{3,}");

  private Markdown() {}

  /** On one line, with no tag, link, image or fence in it, in at most {@code limit} bytes. */
  public static String text(String stored, int limit) {
    String line = flat(stored, limit);
    int room = limit;
    while (true) {
      // Cut first, because a cut may take the end off a code span.
      String safe = inert(Text.head(line, room));
      int over = Text.bytes(safe) - limit;
      if (over <= 0 || room <= ELLIPSIS_BYTES) {
        return safe;
      }
      room = Math.max(ELLIPSIS_BYTES, Math.min(room, Text.bytes(line)) - (over + 1) / 2);
    }
  }

  /** A command or a path, as a code span. */
  public static String code(String stored, int limit) {
    return span(Text.head(flat(stored, limit), limit));
  }

  /** An item's id in brackets, which is how every item's line starts. */
  public static String id(Item item) {
    return "[" + text(item.id(), 120).replace('[', '(').replace(']', ')') + "]";
  }

  private static String flat(String stored, int limit) {
    String line =
        Tags.defuse(
            Text.oneLine(limit < stored.length() / 4 ? Text.head(stored, limit * 4) : stored));
    return line.contains("```") ? FENCE.matcher(line).replaceAll("`") : line;
  }

  /** Code spans stay. No other backtick may, or it would pair with one later in the line. */
  private static String inert(String line) {
    if (line.indexOf('`') < 0
        && line.indexOf('<') < 0
        && line.indexOf('~') < 0
        && line.indexOf(']') < 0
        && !line.endsWith("\\")) {
      return line;
    }
    StringBuilder out = new StringBuilder();
    Matcher run = BACKTICKS.matcher(line);
    int done = 0;
    int from = 0;
    while (run.find(from)) {
      int start = run.start();
      String opener = run.group();
      from = run.end();
      while (run.find()) {
        if (run.group().equals(opener)) {
          prose(line.substring(done, start), out);
          append(line.substring(start, run.end()), out);
          from = run.end();
          done = from;
          break;
        }
      }
    }
    prose(line.substring(done), out);
    return out.toString();
  }

  /**
   * Nothing shows where a command starts in a sentence, and an escape would become part of it. So a
   * sentence that holds something like {@code -t <pattern>} becomes a code span as a whole.
   */
  private static void prose(String text, StringBuilder out) {
    for (String sentence :
        text.indexOf('<') < 0 ? new String[] {text} : SENTENCE_END.split(text, -1)) {
      if (LIVE.matcher(sentence).find()) {
        out.append(sentence.startsWith(" ") ? " " : "");
        append(span(sentence.strip()), out);
        out.append(sentence.endsWith(" ") ? " " : "");
      } else {
        out.append(escaped(sentence));
      }
    }
  }

  private static String escaped(String sentence) {
    return ESCAPED
        .matcher(sentence)
        .replaceAll(
            marks ->
                Matcher.quoteReplacement(
                    ("\\" + marks.group().charAt(0)).repeat(marks.group().length())));
  }

  /** Two spans that touch would make one run of their backticks. */
  private static void append(String span, StringBuilder out) {
    out.append(!out.isEmpty() && out.charAt(out.length() - 1) == '`' ? " " : "").append(span);
  }

  private static String span(String code) {
    if (code.indexOf('`') < 0) {
      return code.isEmpty() ? "" : "`" + code + "`";
    }
    return "`` " + BACKTICKS.matcher(code).replaceAll("`") + " ``";
  }
}
