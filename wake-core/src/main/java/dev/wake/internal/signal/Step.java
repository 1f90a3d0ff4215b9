package dev.wake.internal.signal;

import dev.wake.internal.fact.Action;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.internal.shell.SimpleCommand.Joint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One command of a line.
 *
 * @param launched the command with what launches it, such as {@code uv run}
 * @param check whether it runs tests, a build or a linter
 */
record Step(SimpleCommand command, SimpleCommand launched, Action action, boolean check) {
  /** Nobody needs these to run a check again. */
  private static final Set<String> INCIDENTAL =
      Set.of(
          "time",
          "timeout",
          "gtimeout",
          "nice",
          "nohup",
          "stdbuf",
          "command",
          "exec",
          "caffeinate");

  static List<Step> of(List<SimpleCommand> commands) {
    List<Step> steps = new ArrayList<>();
    List<SimpleCommand> wrappers = new ArrayList<>();
    for (SimpleCommand command : commands) {
      if (command.wrapper()) {
        wrappers.add(command);
        continue;
      }
      SimpleCommand launched =
          wrappers.stream()
              .filter(
                  outer ->
                      !INCIDENTAL.contains(outer.program())
                          && endsWith(outer.words(), command.words()))
              .findFirst()
              .orElse(command);

      steps.add(
          CheckPrograms.actionOf(command.words())
              .or(() -> launched.equals(command) ? Optional.empty() : ofLauncher(launched.words()))
              .map(action -> new Step(command, launched, action, true))
              .orElseGet(() -> new Step(command, launched, Programs.actionOf(command), false)));
      wrappers.clear();
    }
    return steps;
  }

  /** A launcher may run one of the project's scripts, or take options that hide its command. */
  private static Optional<Action> ofLauncher(List<String> words) {
    return CheckPrograms.actionOf(words)
        .or(() -> CheckPrograms.actionOf(words.subList(words.indexOf("--") + 1, words.size())));
  }

  String program() {
    return command.program();
  }

  Joint joint() {
    return command.joint();
  }

  private static boolean endsWith(List<String> words, List<String> end) {
    return words.size() > end.size()
        && words.subList(words.size() - end.size(), words.size()).equals(end);
  }
}
