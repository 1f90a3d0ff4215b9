package dev.wake.internal.signal;

import dev.wake.internal.fact.Action;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.shell.CommandLine;
import dev.wake.internal.shell.SimpleCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a whole command line does.
 *
 * @param files the files that it reads, if that is all it does
 * @param onlyWake whether it does nothing but call wake
 * @param globs the words in which a wildcard stands unquoted
 */
record ShellWork(
    Action action, List<String> files, boolean onlyWake, List<Step> steps, Set<String> globs) {
  static final int MAX_PARSED = 64 * 1024;
  private static final Pattern HOME = Pattern.compile("/(?:home|Users)/[^/]++|/root(?=/)");
  private static final Pattern TEMPORARY =
      Pattern.compile("(?:/private)?/(?:tmp|var/folders|var/tmp)(?:/|$)");
  private static final Set<String> SETUP = Set.of("cd", "export", "set", "echo", "true", "pwd");
  private static final Pattern NOT_A_FILE =
      Pattern.compile("(?s)\\+?[0-9]+|.*[*?" + SimpleCommand.UNKNOWN + "].*");

  /** The work of a tool that is no shell. */
  ShellWork(Action action, List<String> files, boolean onlyWake) {
    this(action, files, onlyWake, List.of(), Set.of());
  }

  static ShellWork of(String line, ProjectPaths paths) {
    // A transcript may come from another machine, whose home only the project's place tells.
    Matcher home = HOME.matcher(paths.root().toString());
    CommandLine parsed =
        CommandLine.follow(
            line.substring(0, Math.min(line.length(), MAX_PARSED)),
            Map.of(
                "PWD",
                paths.folder().toString(),
                "HOME",
                home.lookingAt() ? home.group() : "/~",
                CommandLine.TOP_LEVEL,
                paths.root().toString()));
    List<Step> steps = Step.of(parsed.commands());
    Action strongest = null;
    boolean callsWake = false;
    boolean mixed = false;

    List<String> files = new ArrayList<>();
    for (Step step : steps) {
      SimpleCommand command = step.command();
      Action action = step.action();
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
      return new ShellWork(Action.RUN, List.of(), callsWake, steps, parsed.globs());
    }
    boolean looksOnly = strongest == Action.READ || strongest == Action.SEARCH;
    if ((looksOnly && mixed) || (strongest == Action.READ && files.isEmpty())) {
      return new ShellWork(Action.RUN, List.of(), false, steps, parsed.globs());
    }
    return new ShellWork(
        strongest, strongest == Action.READ ? files : List.of(), false, steps, parsed.globs());
  }

  /** Whether a folder is a temporary or unknown one, where the work is not the project's. */
  static boolean isScratch(String folder, ProjectPaths paths) {
    return folder.contains(SimpleCommand.UNKNOWN)
        || TEMPORARY.matcher(paths.file(folder)).lookingAt();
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
