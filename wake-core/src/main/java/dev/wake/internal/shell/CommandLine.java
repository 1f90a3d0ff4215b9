package dev.wake.internal.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The programs that a command line would run, through operators, subshells, substitutions,
 * functions, nested shells and wrappers. It takes any text, and runs nothing.
 *
 * @param commands in order, each wrapper before what it runs
 * @param globs the words in which a wildcard stands unquoted
 * @param whole false if the line was too deep or too long to follow to its end
 */
public record CommandLine(List<SimpleCommand> commands, Set<String> globs, boolean whole) {
  /** The variable that holds the repository's top level. No script can spell its name. */
  public static final String TOP_LEVEL = " top";

  private static final int MAX_LENGTH = 4 * 1024 * 1024;

  /** {@code variables} are those known to be set, such as {@code PWD} and {@code HOME}. */
  public static CommandLine follow(String text, Map<String, String> variables) {
    String start = text.substring(0, Math.min(text.length(), MAX_LENGTH));
    List<Syntax.Step> steps = new ArrayList<>();
    boolean parsed = completes(() -> Parser.parse(start, new Budget(start.length()), steps));
    Walk walk = new Walk(new Budget(2 * start.length()));
    boolean walked =
        completes(
            () -> {
              Optional<String> unused = walk.steps(steps, new Shell(variables), Optional.empty());
            });
    return new CommandLine(
        List.copyOf(walk.commands),
        walk.globs,
        parsed && walked && start.length() == text.length());
  }

  /** The commands that do the work, without the wrappers around them. */
  public static List<SimpleCommand> parse(String text) {
    return follow(text, Map.of()).commands().stream()
        .filter(command -> !command.wrapper())
        .toList();
  }

  /** The words of a line's first command, with {@code sh -c} left as it is. */
  public static List<String> words(String text) {
    return follow(text, Map.of()).commands().stream()
        .findFirst()
        .map(SimpleCommand::words)
        .orElse(List.of());
  }

  private static boolean completes(Runnable work) {
    try {
      work.run();
      return true;
    } catch (Budget.Exceeded e) {
      return false;
    }
  }
}
