package dev.wake.internal.episode;

import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Results;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Keeps the last run of each of a session's checks, without the failures that it got past. */
public final class Checks {
  private static final int KEPT = 8;
  private static final Set<String> PICKING_FLAGS =
      Set.of(
          "t",
          "k",
          "p",
          "run",
          "filter",
          "grep",
          "tests",
          "testNamePattern",
          "package",
          "pl",
          "Dtest");
  private static final Pattern SLIP =
      Pattern.compile(
          "(?i)command not found|: not found$|missing script|no rule to make"
              + " target|(?:unknown|unrecognized|invalid)"
              + " (?:option|flag|command|switch|arguments?|task)|no such (?:sub)?command|is not a"
              + " git command|script not found|task .{1,40} not"
              + " found|^\\W*(?:\\(eval\\)|\\S*sh)\\b.*(?:no such file|syntax error|parse error|no"
              + " matches found|unexpected EOF)",
          Pattern.MULTILINE);

  /** A test may print any of those words. */
  private static final Pattern REPORT =
      Pattern.compile(
          "(?i:assert|expect(?:ed\\b|\\()(?<!unexpected))|FAIL|not ok|\\w(?:Error|Exception)\\b|\\d"
              + " (?:failed|failing|passed)|panic|\\.\\w+:\\d+");

  /**
   * One run.
   *
   * @param output the telling part, if it failed
   */
  public record Run(
      String command, Action action, ToolCall.Outcome outcome, String output, Instant time) {
    public boolean failed() {
      return outcome == ToolCall.Outcome.FAILED;
    }
  }

  private Checks() {}

  /** Whether an error says only that the command was mistyped. */
  public static boolean isSlip(String error) {
    return SLIP.matcher(error).find() && !REPORT.matcher(error).find();
  }

  /** Whether a command picks some tests or files of the project's. */
  public static boolean isNarrow(String command) {
    return !narrowing(words(command)).isEmpty();
  }

  static List<Run> after(List<Run> before, Results.Check check, String error, Instant time) {
    boolean failed = check.outcome() == ToolCall.Outcome.FAILED;
    if (failed && isSlip(error)) {
      return before;
    }
    Run run = new Run(check.command(), check.action(), check.outcome(), failed ? error : "", time);
    List<Run> after = new ArrayList<>(before.size() + 1);
    for (Run old : before) {
      boolean same = old.command().equals(run.command());
      if (same && old.time().isAfter(time)) {
        return before;
      }
      if (!same && !(old.failed() && !old.time().isAfter(time) && getsPast(run, old))) {
        after.add(old);
      }
    }
    after.add(run);
    if (after.size() > KEPT) {
      int spare = 0;
      while (spare < KEPT && (after.get(spare).failed() || !isNarrow(after.get(spare).command()))) {
        spare++;
      }
      after.remove(spare % KEPT);
    }
    return List.copyOf(after);
  }

  /** Whether a run passes all that a failed one covered. */
  private static boolean getsPast(Run run, Run failed) {
    if (run.outcome() != ToolCall.Outcome.OK) {
      return false;
    }
    List<String> words = words(failed.command());
    boolean sameProgram = program(run).equals(words.get(0));
    if (run.action() != failed.action()) {
      // Tests that pass were compiled.
      return run.action() == Action.TEST
          && sameProgram
          && (words.contains("build") || failed.command().contains("compile"));
    }
    List<String> own = words(run.command());
    if (words.containsAll(own)) {
      return true;
    }
    List<String> picked = narrowing(words);
    return !picked.isEmpty()
        && (run.action() == Action.TEST || sameProgram)
        && picked.containsAll(narrowing(own));
  }

  private static String program(Run run) {
    int space = run.command().indexOf(' ');
    return space < 0 ? run.command() : run.command().substring(0, space);
  }

  /** The words that pick, each flag with its value. */
  private static List<String> narrowing(List<String> words) {
    List<String> picks = new ArrayList<>();
    for (int i = 1; i < words.size(); i++) {
      String word = words.get(i);
      if (!words.get(i - 1).equals("&&") && picks(word)) {
        boolean takesNext = word.startsWith("-") && !word.contains("=") && i + 1 < words.size();
        picks.add(takesNext ? word + " " + words.get(i + 1) : word);
      }
    }
    return picks;
  }

  /** Whether a word is such a flag, a path, or a test's name. */
  private static boolean picks(String word) {
    int equals = word.indexOf('=');
    if (word.startsWith("-")) {
      int name = word.startsWith("--") ? 2 : 1;
      return PICKING_FLAGS.contains(word.substring(name, equals < 0 ? word.length() : equals));
    }
    int dot = word.lastIndexOf('.');
    return equals < 0
        && !word.equals("./...")
        && !word.equals("./")
        && (word.contains("/")
            || word.contains("::")
            || (dot >= 0 && dot + 1 < word.length() && Character.isLetter(word.charAt(dot + 1))));
  }

  private static List<String> words(String command) {
    return Arrays.asList(command.split(" ", -1));
  }
}
