package dev.wake.internal.signal;

import dev.wake.internal.text.Text;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Picks the lines that say why a command failed, which are often followed by a trace or a footer.
 */
public final class ErrorLines {
  /** A test that passed, or a count of those that did not. */
  private static final Pattern BESIDE_THE_POINT =
      Pattern.compile(
          "(?:ok\\b|[✓✔√]|PASS\\b|--- PASS).*|.*(?:\\.\\.\\. ok|PASSED.{0,10})|.*\\b\\d+"
              + " (?:failed|failing|passed|errors?)\\b.*|\\W*fail \\d+");

  /** Numbers, addresses and temporary paths differ from one run to the next. */
  private static final Pattern PASSING =
      Pattern.compile(
          "(?:/private)?/(?:tmp|var/folders)/\\S*|\\b0x\\p{XDigit}+|\\b\\p{XDigit}{8,}\\b|[0-9][0-9.]*(?:"
              + " ?m?s\\b)?");

  private static final Pattern CAUSE =
      Pattern.compile(
          "(?i)^symbol:|undefined|unresolved|error|exception|fail|fatal|panic|assert|expected|cannot|denied|not"
              + " found|no such|not ok");
  private static final Pattern NOISE =
      Pattern.compile(
          "at \\S.*[0-9>]\\)?(?: \\{)?|[^\\p{L}\\p{N}]+|\\[[A-Z]+\\]|.*(?:A complete log of this"
              + " run|full stack trace|Re-run Maven|For more information about|\\[Help 1\\]"
              + " http).*");

  private ErrorLines() {}

  /** The last lines that name a cause, or else the last lines. */
  static List<String> telling(List<String> lines, int most) {
    List<String> plain = lines.stream().filter(NOISE.asMatchPredicate().negate()).toList();
    List<String> end = last(plain.isEmpty() ? lines : plain, most);
    List<String> causes = plain.stream().filter(CAUSE.asPredicate()).toList();
    return causes.isEmpty() || end.stream().anyMatch(CAUSE.asPredicate())
        ? end
        : last(causes, most);
  }

  /** What stays the same each time that one error occurs. */
  public static List<String> essence(String output) {
    List<String> lines =
        output
            .lines()
            .map(line -> Text.head(line.strip(), 300))
            .filter(
                line ->
                    !line.isEmpty()
                        && !NOISE.matcher(line).matches()
                        && !BESIDE_THE_POINT.matcher(line).matches())
            .toList();
    List<String> causes =
        lines.stream()
            .filter(line -> CAUSE.matcher(line).find() || "●✕✖×".indexOf(line.charAt(0)) >= 0)
            .toList();
    return last(causes.isEmpty() ? last(lines, 3) : causes, 40).stream()
        .map(line -> PASSING.matcher(line).replaceAll("0"))
        .distinct()
        .sorted()
        .toList();
  }

  /**
   * The failing tests and errors that an output names, as they are each time. They do not depend on
   * how much of the rest a pipe let through.
   */
  public static List<String> names(String output, UnaryOperator<String> relative) {
    return new Report(output)
        .named().stream()
            .map(
                line ->
                    PASSING
                        .matcher(Text.oneLine(Text.head(relative.apply(line.text()), 300)))
                        .replaceAll("0"))
            .distinct()
            .sorted()
            .limit(40)
            .toList();
  }

  private static List<String> last(List<String> lines, int most) {
    return lines.subList(Math.max(0, lines.size() - most), lines.size());
  }
}
