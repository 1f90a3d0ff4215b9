package dev.wake.internal.shell;

import static dev.wake.internal.shell.SimpleCommand.UNKNOWN;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The state of one shell process, as far as a command line itself tells it. */
final class Shell {
  private static final Pattern ASSIGNMENT = Pattern.compile("(?s)([A-Za-z_]\\w*+)(\\+?)=(.*)");
  private static final int MAX_FOLDER = 4096;

  final Map<String, String> variables;
  final Map<String, Syntax.Step> functions = new HashMap<>();
  private final Deque<String> stack = new ArrayDeque<>();

  Shell(Map<String, String> variables) {
    this.variables = new HashMap<>(variables);
  }

  Shell subshell(Budget budget) {
    budget.spend(4L * (variables.size() + functions.size() + stack.size()));
    Shell copy = new Shell(variables);
    copy.functions.putAll(functions);
    copy.stack.addAll(stack);
    return copy;
  }

  String folder() {
    return variables.getOrDefault("PWD", ".");
  }

  void changeFolder(String path) {
    String folder = SimpleCommand.from(folder(), path);
    variables.put("OLDPWD", folder());
    variables.put("PWD", folder.length() > MAX_FOLDER ? UNKNOWN : folder);
  }

  static boolean isAssignment(Syntax.Word word) {
    return !word.parts().isEmpty()
        && word.parts().get(0) instanceof Syntax.Literal start
        && !start.quoted()
        && ASSIGNMENT.matcher(start.text()).matches();
  }

  void assign(String assignment, Expander expander) {
    Matcher parts = ASSIGNMENT.matcher(assignment);
    if (parts.matches()) {
      variables.put(
          parts.group(1), parts.group(2).isEmpty() ? expander.tilde(parts.group(3)) : UNKNOWN);
    }
  }

  /** Sets {@code $1} and the following, and {@code $@}. */
  void setParameters(List<String> values) {
    IntStream.range(0, 9)
        .forEach(
            i -> variables.put(Integer.toString(i + 1), i < values.size() ? values.get(i) : ""));
    variables.put("@", String.join(Expander.BETWEEN, values));
    variables.put("*", String.join(" ", values));
  }

  /** Gives the parameters back that they had in another shell. */
  void restoreParameters(Shell earlier) {
    Predicate<String> parameter = name -> name.length() == 1 && "123456789@*".contains(name);
    variables.keySet().removeIf(parameter);
    earlier.variables.keySet().stream()
        .filter(parameter)
        .forEach(name -> variables.put(name, earlier.variables.get(name)));
  }

  /**
   * Carries out what a built-in command does to this shell. A change of folder is taken to succeed.
   */
  void apply(SimpleCommand command, Expander expander) {
    Optional<String> first = command.operands().stream().findFirst();
    switch (command.program()) {
      case "cd" ->
          changeFolder(
              first.orElseGet(
                  () ->
                      variables.getOrDefault(
                          command.arguments().contains("-") ? "OLDPWD" : "HOME", UNKNOWN)));
      case "pushd" -> {
        stack.push(folder());
        changeFolder(first.orElse(UNKNOWN));
      }
      case "popd" -> variables.put("PWD", stack.isEmpty() ? UNKNOWN : stack.pop());
      case "export", "local", "declare", "typeset", "readonly" ->
          command.operands().forEach(word -> assign(word, expander));
      case "unset" -> command.operands().forEach(name -> variables.put(name, ""));
      case "shift" -> restoreParameters(new Shell(Map.of()));
      case "read" -> {
        command.operands().forEach(variables::remove);
        if (command.operands().size() == 1) {
          command
              .input()
              .flatMap(text -> text.lines().findFirst())
              .ifPresent(line -> variables.put(first.orElseThrow(), line));
        }
      }
      default -> {}
    }
  }
}
