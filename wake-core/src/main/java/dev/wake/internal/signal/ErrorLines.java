package dev.wake.internal.signal;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Picks the lines that say why a command failed, which are often followed by a trace or a footer.
 */
final class ErrorLines {
  private static final Pattern CAUSE =
      Pattern.compile(
          "(?i)error|exception|fail|fatal|panic|assert|expected|cannot|denied|not found|no such|not"
              + " ok");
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

  private static List<String> last(List<String> lines, int most) {
    return lines.subList(Math.max(0, lines.size() - most), lines.size());
  }
}
