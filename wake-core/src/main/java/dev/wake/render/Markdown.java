package dev.wake.render;

import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import java.util.regex.Pattern;

/** Puts stored text into Markdown so that it stays text. Callers never start a line with it. */
final class Markdown {
  private static final Pattern TAG_START = Pattern.compile("<(?=[\\p{L}\\p{Cf}\\p{M}/!?|])");

  /** As in {@code List<String>}, which should stay readable and which no model takes for a tag. */
  private static final Pattern TYPE_ARGUMENT =
      Pattern.compile("(?<=\\p{L})&lt;(?=[A-Z](?:[a-z]\\w*)?[>,&\\[])");

  private static final Pattern FENCE = Pattern.compile("`{3,}|~{3,}");
  private static final Pattern BACKTICKS = Pattern.compile("`+");

  private Markdown() {}

  /** On one line, with no tag, link, image or fence in it, cut to about {@code limit} bytes. */
  static String text(String stored, int limit) {
    String line = flat(stored, limit);
    if (line.indexOf('`') < 0
        && line.indexOf('~') < 0
        && line.indexOf(']') < 0
        && line.indexOf('&') < 0) {
      return Text.head(line, limit);
    }
    String safe =
        FENCE
            .matcher(line)
            .replaceAll(run -> ("\\\\" + run.group().charAt(0)).repeat(run.group().length()));
    return Text.head(TYPE_ARGUMENT.matcher(safe.replace("](", "]\\(")).replaceAll("\\\\<"), limit);
  }

  /** A command or a path, as a code span. */
  static String code(String stored, int limit) {
    String safe =
        Text.head(
            FENCE.matcher(flat(stored, limit)).replaceAll(run -> run.group().substring(0, 1)),
            limit);
    if (safe.indexOf('`') < 0) {
      return safe.isEmpty() ? "" : "`" + safe + "`";
    }
    return "`` " + BACKTICKS.matcher(safe).replaceAll("`") + " ``";
  }

  /** An item's id in brackets, which is how every item's line starts. */
  static String id(Item item) {
    return "[" + text(item.id(), 120).replace('[', '(').replace(']', ')') + "]";
  }

  private static String flat(String stored, int limit) {
    String line = Text.oneLine(limit < stored.length() / 4 ? Text.head(stored, limit * 4) : stored);
    // A model reads the raw text, where a backslash would leave <system> looking like a tag.
    return line.indexOf('<') < 0 ? line : TAG_START.matcher(line).replaceAll("&lt;");
  }
}
