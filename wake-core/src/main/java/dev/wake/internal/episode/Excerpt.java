package dev.wake.internal.episode;

import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Cuts a message down to its prose, on one line. It leaves words out, and never changes one. */
public final class Excerpt {
  static final String GAP = "…";
  private static final int HEADING_WITHIN = 3;

  private static final int OPENING_LINES = 4;
  private static final int LONGEST_OPENING = 240;
  private static final Pattern PADDING =
      Pattern.compile(
          "^(?:Perfect|Excellent|Great(?: question)?|Good question)[!.]|(?<=^|[.!]"
              + " )(?:Here['’]s|Here is|Let me (?:provide|create|give you)) (?:a |the )?(?:\\w+"
              + " )?summary(?: of (?:the |all )?(?:changes|what (?:was|I) \\w+)(?:"
              + " made)?)?[:.]$|^#++ (?:Summary(?: of [Cc]hanges)?|Changes [Mm]ade):?$");

  private Excerpt() {}

  /** The lines of a message, with a gap for each code block, and without rules and emphasis. */
  static List<String> lines(String message) {
    List<String> lines = new ArrayList<>();
    String fence = "";
    for (String raw : message.split("\n", -1)) {
      String line = raw.strip();
      if (!fence.isEmpty()) {
        fence = line.startsWith(fence) || line.endsWith(fence) ? "" : fence;
      } else if ((line.startsWith("```") || line.startsWith("~~~"))
          && line.indexOf(line.substring(0, 3), 4) < 0) {
        fence = line.substring(0, 3);
        lines.add(GAP);
      } else if (line.codePoints().anyMatch(Character::isLetterOrDigit)) {
        lines.add(withoutEmphasis(line));
      }
    }
    return lines.stream().allMatch(GAP::equals) ? List.of(message) : lines;
  }

  /** An answer's lines without the cheers and announcements that it opens with. */
  static List<String> toThePoint(List<String> lines) {
    List<String> kept = new ArrayList<>(lines);
    for (int i = Math.min(OPENING_LINES, kept.size() - 1) - 1; i >= 0; i--) {
      String line =
          kept.get(i).length() > LONGEST_OPENING
              ? kept.get(i)
              : PADDING.matcher(kept.get(i)).replaceAll("").strip();
      if (line.isEmpty()) {
        kept.remove(i);
      } else {
        kept.set(i, line);
      }
    }
    return kept;
  }

  /** A short text's prose, on one line. */
  public static String plain(String text) {
    return joined(lines(text), text.length());
  }

  /** The start of some lines, in at most {@code limit} bytes. */
  static String start(List<String> lines, int limit) {
    return head(joined(lines, 2 * limit), limit);
  }

  /** The start and the end, since what a user wants often follows what they pasted. */
  public static String ends(String line, int limit) {
    if (Text.bytes(line) <= limit) {
      return line;
    }
    String end = Text.tail(line, limit / 3);
    int space = end.indexOf(' ');
    return head(line, limit - limit / 3 - 1)
        + " "
        + end.substring(space < 0 || space > end.length() / 2 ? 1 : space + 1);
  }

  /** The start of a line, cut after a word. */
  public static String head(String line, int limit) {
    if (Text.bytes(line) <= limit) {
      return line;
    }
    String cut = Text.head(line, limit);
    int space = cut.lastIndexOf(' ');
    String whole =
        space < cut.length() / 2 ? cut.substring(0, cut.length() - 1) : cut.substring(0, space);
    // Half a code span would be shown with its backtick escaped.
    int open = whole.chars().filter(c -> c == '`').count() % 2 == 0 ? -1 : whole.lastIndexOf('`');
    return (open < whole.length() / 2 ? whole : whole.substring(0, open)) + GAP;
  }

  static String joined(List<String> lines, int enough) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < lines.size() && out.length() <= enough; i++) {
      String line = lines.get(i);
      boolean heading = isHeading(line);
      out.append(heading ? withoutHashes(line) : line);
      out.append(heading && !line.endsWith(":") && i + 1 < lines.size() ? ": " : " ");
    }
    return Text.oneLine(out.toString());
  }

  /** The heading that a document opens with, or empty. */
  static String heading(List<String> lines) {
    return lines.stream()
        .limit(HEADING_WITHIN)
        .filter(line -> line.startsWith("# "))
        .findFirst()
        .map(line -> Text.head(Text.oneLine(withoutHashes(line)), 200))
        .orElse("");
  }

  static boolean isHeading(String line) {
    return line.startsWith("#") && line.startsWith(" ", hashes(line));
  }

  static String withoutHashes(String line) {
    return line.substring(hashes(line)).strip();
  }

  private static int hashes(String line) {
    int count = 0;
    while (count < line.length() && line.charAt(count) == '#') {
      count++;
    }
    return count;
  }

  /** The stars of {@code src/**} and of {@code **kwargs} stay. */
  private static String withoutEmphasis(String line) {
    StringBuilder out = new StringBuilder();
    int from = 0;
    for (int open = line.indexOf("**"); open >= 0; open = line.indexOf("**", from)) {
      int close = line.indexOf("**", open + 3);
      if (close < 0) {
        break;
      }
      boolean emphasis =
          (open == 0 || line.charAt(open - 1) == ' ')
              && " /.".indexOf(line.charAt(open + 2)) < 0
              && line.charAt(close - 1) != ' ';
      if (emphasis) {
        out.append(line, from, open).append(line, open + 2, close);
        from = close + 2;
      } else {
        out.append(line, from, open + 2);
        from = open + 2;
      }
    }
    return from == 0 ? line : out.append(line, from, line.length()).toString();
  }
}
