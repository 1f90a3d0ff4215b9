package dev.wake.internal.signal;

import dev.wake.internal.fact.Action;
import dev.wake.internal.shell.Options;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.internal.shell.SimpleCommand.Joint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the status and the output of each step of a line get out. Steps go by their index. */
final class Flow {
  private static final Set<String> PASS_ALL = Set.of("head", "tail", "tee", "cat");
  private static final Set<String> TRIVIAL =
      Set.of(
          "", "cd", "pushd", "popd", "export", "set", "unset", "source", ".", "echo", "printf",
          "true", "pwd", "sleep", "date", "exit");
  private static final Pattern COUNT = Pattern.compile("(?:-n?|--lines=)?([0-9]{1,6})");

  private final List<Step> steps;
  private final boolean pipefail;
  private final boolean stopsAtErrors;

  Flow(List<Step> steps) {
    this.steps = steps;
    List<String> settings =
        steps.stream()
            .filter(step -> step.program().equals("set"))
            .flatMap(step -> step.command().arguments().stream())
            .toList();
    pipefail = settings.contains("pipefail");
    stopsAtErrors = Options.of(settings, "-o").has("-e") && !settings.contains("+e");
  }

  /** The step after the pipeline that this one is in. */
  int after(int step) {
    int next = step + 1;
    while (next < steps.size() && steps.get(next).joint() == Joint.PIPE) {
      next++;
    }
    return next;
  }

  boolean isPiped(int step) {
    return after(step) > step + 1;
  }

  /** Whether a later step runs only if this one passed. One past the last is the line's exit 0. */
  boolean guards(int step, int later) {
    if ((isPiped(step) && !pipefail) || steps.get(step).joint() == Joint.OR) {
      return false;
    }
    for (int i = step + 1; i <= later && i < steps.size(); i++) {
      Joint joint = steps.get(i).joint();
      if (joint == Joint.OR || (joint == Joint.THEN && !stopsAtErrors)) {
        return false;
      }
    }
    return later >= after(step);
  }

  /** Whether the line exits 0 only if this step passed. */
  boolean decides(int step) {
    return guards(step, steps.size());
  }

  /** Whether a step neither fails nor prints anything that could be mistaken for a check's. */
  boolean isTrivial(int step) {
    Step one = steps.get(step);
    return !one.check()
        && (TRIVIAL.contains(one.program()) || one.joint() == Joint.PIPE || readsLogOfCheck(step));
  }

  /** Whether a step shows text that was there before, such as an old log. */
  boolean showsOldText(int step) {
    Step one = steps.get(step);
    List<String> words = one.command().words();
    return !isTrivial(step)
        && one.command().outputs().isEmpty()
        && one.command().input().isEmpty()
        && ((Programs.onlyLooks(one.program()) && one.action() != Action.WRITE)
            || (one.program().equals("gh") && words.contains("view"))
            || (one.program().equals("git")
                && words.stream().anyMatch(Set.of("log", "show", "diff", "grep")::contains)));
  }

  /** Whether anything that a step prints reaches the caller. */
  boolean isHeard(int step) {
    List<SimpleCommand.Output> outputs = steps.get(after(step) - 1).command().outputs();
    return outputs.stream().allMatch(output -> output.file().startsWith("/dev/"))
        || !readers(step).isEmpty();
  }

  /** Whether a step that printed an error would have shown it, so that silence is a pass. */
  boolean wouldShowErrors(int step) {
    return filters(step).stream().allMatch(filter -> PASS_ALL.contains(filter.program()))
        && (steps.get(step).command().outputs().isEmpty() || !readers(step).isEmpty());
  }

  /** Whether the end of a step's output was let through, or at least each failure in it. */
  boolean showsEnd(int step, int printed) {
    for (SimpleCommand filter : filters(step)) {
      boolean keeps =
          switch (filter.program()) {
            case "tail", "tee", "cat", "sort", "uniq" -> true;
            case "head" -> printed < count(filter);
            case "grep", "egrep", "rg" ->
                filter.arguments().contains("-v")
                    || filter.operands().stream()
                        .anyMatch(
                            word ->
                                CheckPrograms.parts(word).stream()
                                    .anyMatch(part -> part.startsWith("fail")));
            default -> false;
          };
      if (!keeps) {
        return false;
      }
    }
    return true;
  }

  /** The text that a step would echo. */
  Optional<String> echoed(int step) {
    return step < steps.size() && steps.get(step).program().equals("echo") && !isPiped(step)
        ? Optional.of(String.join(" ", steps.get(step).command().arguments()).strip())
            .filter(text -> !text.isEmpty())
        : Optional.empty();
  }

  private static int count(SimpleCommand head) {
    if (head.arguments().stream().anyMatch(word -> word.startsWith("-c"))) {
      return 0;
    }
    return head.arguments().stream()
        .map(COUNT::matcher)
        .filter(Matcher::matches)
        .mapToInt(count -> Integer.parseInt(count.group(1)))
        .findFirst()
        .orElse(10);
  }

  private List<SimpleCommand> filters(int step) {
    List<Step> piped = steps.subList(step + 1, after(step));
    return Stream.concat(
            piped.stream(),
            readers(step).stream().flatMap(reader -> steps.subList(reader, after(reader)).stream()))
        .map(Step::command)
        .toList();
  }

  /** The later steps that read a file which this one's pipeline wrote. */
  private List<Integer> readers(int step) {
    List<String> logs = new ArrayList<>();
    for (Step piped : steps.subList(step, after(step))) {
      piped.command().outputs().forEach(output -> logs.add(output.file()));
      if (piped.program().equals("tee")) {
        logs.addAll(piped.command().operands());
      }
    }
    return IntStream.range(after(step), logs.isEmpty() ? 0 : steps.size())
        .filter(
            i ->
                Programs.onlyLooks(steps.get(i).program())
                    && steps.get(i).command().operands().stream().anyMatch(logs::contains))
        .boxed()
        .toList();
  }

  private boolean readsLogOfCheck(int step) {
    return Programs.onlyLooks(steps.get(step).program())
        && IntStream.range(0, step)
            .anyMatch(i -> steps.get(i).check() && readers(i).contains(step));
  }
}
