package dev.wake.internal.signal;

import dev.wake.internal.fact.Action;
import dev.wake.internal.shell.CommandLine;
import dev.wake.internal.shell.SimpleCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What a whole command line does.
 *
 * @param files the files that it reads, if that is all it does, relative to where it started
 * @param onlyWake whether it does nothing but call wake
 */
record ShellWork(Action action, List<String> files, boolean onlyWake) {
  /**
   * Whether a line that exits 0 shows that its tests and builds passed. {@code npm test | tail}
   * does not.
   */
  static boolean hidesResult(String line) {
    List<SimpleCommand> commands = commandsOf(line);
    boolean pipefail =
        commands.stream()
            .anyMatch(
                command ->
                    command.program().equals("set") && command.arguments().contains("pipefail"));
    boolean checked = false;
    boolean afterCheck = false;
    for (SimpleCommand command : commands) {
      boolean check = Set.of(Action.TEST, Action.BUILD).contains(Programs.actionOf(command));
      boolean hides =
          switch (command.joint()) {
            case AND -> false;
            case THEN -> checked;
            case OR -> checked || check;
            case PIPE -> afterCheck && !pipefail;
          };
      if (hides) {
        return true;
      }
      checked |= check;
      afterCheck = check;
    }
    return false;
  }

  private static final int MAX_PARSED = 64 * 1024;
  private static final Set<String> SETUP = Set.of("cd", "export", "set", "echo", "true", "pwd");
  private static final Pattern NOT_A_FILE =
      Pattern.compile("(?s)\\+?[0-9]+|.*[*?" + SimpleCommand.UNKNOWN + "].*");

  static ShellWork of(String line) {
    Action strongest = null;
    boolean callsWake = false;
    boolean mixed = false;

    List<String> files = new ArrayList<>();
    for (SimpleCommand command : commandsOf(line)) {
      Action action = Programs.actionOf(command);
      boolean changes = action.compareTo(Action.WRITE) <= 0;
      if (command.program().equals("wake") && !changes) {
        callsWake = true;
      } else if (changes
          || !(command.joint() == SimpleCommand.Joint.PIPE || SETUP.contains(command.program()))) {
        mixed |= strongest != null && strongest != action;
        strongest = strongest == null || action.compareTo(strongest) < 0 ? action : strongest;
        if (action == Action.READ) {
          files.addAll(filesRead(command));
        }
      }
    }
    if (strongest == null) {
      return new ShellWork(Action.RUN, List.of(), callsWake);
    }
    boolean looksOnly = strongest == Action.READ || strongest == Action.SEARCH;
    if ((looksOnly && mixed) || (strongest == Action.READ && files.isEmpty())) {
      return new ShellWork(Action.RUN, List.of(), false);
    }
    return new ShellWork(strongest, strongest == Action.READ ? files : List.of(), false);
  }

  static List<SimpleCommand> commandsOf(String line) {
    return CommandLine.parse(line.substring(0, Math.min(line.length(), MAX_PARSED)));
  }

  private static List<String> filesRead(SimpleCommand command) {
    return command.operands().stream()
        .skip(command.program().equals("sed") ? 1 : 0) // its script
        .filter(NOT_A_FILE.asMatchPredicate().negate())
        .map(file -> SimpleCommand.from(command.folder(), file))
        .filter(file -> !file.contains(SimpleCommand.UNKNOWN))
        .toList();
  }
}
