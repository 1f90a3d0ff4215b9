package dev.wake.internal.search;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.wake.error.WakeException;
import dev.wake.internal.text.Text;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Compiles the regular expressions that users write, for an engine that takes linear time. */
public final class UserPattern {
  private static final int MAX_LENGTH = 2_000;
  private static final int MAX_PROGRAM = 20_000;
  private static final int MAX_CACHED = 1_000;
  private static final Pattern REPEAT = Pattern.compile("(\\)?)\\{(?:\\d{0,4},)?(\\d{1,4}),?\\}");
  private static final Map<String, Pattern> COMPILED = new ConcurrentHashMap<>();

  private UserPattern() {}

  /**
   * {@code ^} and {@code $} match at each line. Raises a {@link WakeException} that says what is
   * wrong.
   */
  public static Pattern compile(String regex) {
    if (COMPILED.size() > MAX_CACHED) {
      COMPILED.clear();
    }
    return COMPILED.computeIfAbsent(regex, UserPattern::build);
  }

  private static Pattern build(String regex) {
    try {
      Pattern pattern =
          regex.length() > MAX_LENGTH || unrolled(regex) > MAX_PROGRAM
              ? null
              : Pattern.compile(regex, Pattern.MULTILINE);
      if (pattern == null || pattern.programSize() > MAX_PROGRAM) {
        throw WakeException.badInput(
            "The pattern " + Text.quoted(regex) + " is too large.",
            "Shorten it, or use + in place of counted repeats.");
      }
      return pattern;
    } catch (PatternSyntaxException e) {
      throw WakeException.badInput(
          "The pattern "
              + Text.quoted(regex)
              + " is not a regular expression: "
              + e.getDescription()
              + ".",
          "Use RE2 syntax, which has no look-around and no back-references.");
    }
  }

  /**
   * The engine writes each counted repeat out, so nested ones could fill the heap before it says
   * how large they are.
   */
  private static double unrolled(String regex) {
    double groups = 1;
    int longest = 1;
    for (com.google.re2j.Matcher repeat = REPEAT.matcher(regex); repeat.find(); ) {
      int count = Math.max(1, Integer.parseInt(repeat.group(2)));
      if (repeat.group(1).isEmpty()) {
        longest = Math.max(longest, count);
      } else {
        groups *= count;
      }
    }
    return groups * longest;
  }
}
