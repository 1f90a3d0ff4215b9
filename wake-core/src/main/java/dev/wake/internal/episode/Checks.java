package dev.wake.internal.episode;

import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Results;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps the last run of each of a session's checks, without the failures that it got past. */
public final class Checks {
  private static final int KEPT = 8;
  private static final Pattern NARROWING =
      Pattern.compile(
          "-[tkp]|-{1,2}(?:run|filter|grep|tests|testNamePattern|package|pl|Dtest)(?:=.*)?"
              + "|(?!\\./\\.\\.\\.$|\\./?$|-|\\w+=).*(?:/|::|\\.[a-z]).*");
  private static final Pattern SLIP =
      Pattern.compile(
          "(?i)command not found|: not found$|missing script|no rule to make"
              + " target|(?:unknown|unrecognized|invalid)"
              + " (?:option|flag|command|switch|arguments?|task)|no such (?:sub)?command|is not a"
              + " git command|script not found|task .{1,40} not"
              + " found|^\\W*(?:\\(eval\\)|\\S*sh)\\b.*(?:no such file|syntax error|parse error|no"
              + " matches found|unexpected EOF)",
          Pattern.MULTILINE);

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
    return SLIP.matcher(error).find();
  }

  /** Whether a command picks some tests or files of the project's. */
  public static boolean isNarrow(String command) {
    return !narrowing(command).isEmpty();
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
      after.remove(
          after.subList(0, KEPT).stream()
              .filter(old -> !old.failed() && isNarrow(old.command()))
              .findFirst()
              .orElse(after.get(0)));
    }
    return List.copyOf(after);
  }

  /** Whether a run passes all that a failed one covered. */
  private static boolean getsPast(Run run, Run failed) {
    if (run.outcome() != ToolCall.Outcome.OK) {
      return false;
    }
    List<String> own = narrowing(run.command());
    List<String> picked = narrowing(failed.command());
    // Tests that pass were compiled.
    return run.action() == failed.action()
        ? words(failed.command()).containsAll(words(run.command()))
            || (!picked.isEmpty()
                && (run.action() == Action.TEST || program(run).equals(program(failed)))
                && (own.isEmpty() || picked.containsAll(own)))
        : run.action() == Action.TEST
            && program(run).equals(program(failed))
            && (words(failed.command()).contains("build") || failed.command().contains("compile"));
  }

  private static String program(Run run) {
    return words(run.command()).get(0);
  }

  /** The words that pick, each flag with its value. */
  private static List<String> narrowing(String command) {
    List<String> words = words(command);
    List<String> picks = new ArrayList<>();
    for (int i = 1; i < words.size(); i++) {
      String word = words.get(i);
      if (!words.get(i - 1).equals("&&") && NARROWING.matcher(word).matches()) {
        boolean takesNext = word.startsWith("-") && !word.contains("=") && i + 1 < words.size();
        picks.add(takesNext ? word + " " + words.get(i + 1) : word);
      }
    }
    return picks;
  }

  private static List<String> words(String command) {
    return List.of(command.split(" ", -1));
  }
}
