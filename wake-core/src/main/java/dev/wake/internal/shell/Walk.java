package dev.wake.internal.shell;

import static dev.wake.internal.shell.SimpleCommand.UNKNOWN;

import dev.wake.internal.shell.SimpleCommand.Joint;
import dev.wake.internal.shell.SimpleCommand.Output;
import dev.wake.internal.shell.Syntax.Step;
import dev.wake.internal.shell.Syntax.Word;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Follows a script without running anything, and lists the commands that it would run. Every branch
 * counts. Each method returns what its part of the script prints, where that is known.
 */
final class Walk {
  private static final int MAX_ROUNDS = 50;

  final List<SimpleCommand> commands = new ArrayList<>();
  final Set<String> globs = new HashSet<>();
  private final Budget budget;
  private final Set<String> calling = new HashSet<>();

  /** What joins the next command to the last. */
  private Joint joint = Joint.THEN;

  Walk(Budget budget) {
    this.budget = budget;
  }

  Optional<String> steps(List<Step> steps, Shell shell, Optional<String> input) {
    return budget.deeper(
        () -> {
          StringBuilder all = new StringBuilder();
          Optional<String> last = Optional.empty();
          boolean anyKnown = false;
          for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            boolean feedsPipe = i + 1 < steps.size() && steps.get(i + 1).joint() == Joint.PIPE;
            // What follows || runs only after a failure, so the rest of the line does not build on
            // it.
            boolean apart =
                feedsPipe
                    || step.background()
                    || step.joint() == Joint.PIPE
                    || step.joint() == Joint.OR;
            joint = i == 0 ? joint : step.joint();
            last =
                step(
                    step,
                    apart ? shell.subshell(budget) : shell,
                    step.joint() == Joint.PIPE ? last : input);
            if (!feedsPipe && !isSilent(step)) {
              anyKnown |= last.isPresent();
              budget.spend(last.orElse("").length());
              all.append(last.orElse(UNKNOWN + "\n"));
            }
            if (step.background()) {
              // The line goes on without waiting, as if a command that does nothing came next.
              joint = Joint.THEN;
              list(List.of("true"), shell, Optional.empty(), false);
            }
          }
          return anyKnown ? Optional.of(all.toString()) : Optional.empty();
        });
  }

  private static boolean isSilent(Step step) {
    return step.node() instanceof Syntax.Simple simple
        && !simple.words().isEmpty()
        && simple.words().get(0).bare().equals("cd");
  }

  private Optional<String> step(Step step, Shell shell, Optional<String> piped) {
    budget.spend(0);
    Expander expander = expander(shell);
    Optional<String> input = piped;
    List<Output> outputs = new ArrayList<>();
    for (Syntax.Redirection redirection : step.redirections()) {
      String operator = redirection.operator();
      if (operator.startsWith("<<")) {
        input = Optional.of(expander.text(redirection.target().parts()));
      } else if (operator.contains(">")) {
        expander.fields(redirection.target()).stream()
            .filter(file -> !(operator.equals(">&") && file.matches("[0-9]*-?")))
            .forEach(
                file -> outputs.add(new Output(file, operator.equals(">>"), Optional.empty())));
      } else {
        input = textOf(redirection.target(), shell);
      }
    }
    String folder = shell.folder();
    int start = commands.size();
    Optional<String> printed = node(step.node(), shell, input);
    if (outputs.isEmpty()) {
      return printed;
    }
    List<Output> written =
        outputs.stream()
            .map(output -> new Output(output.file(), output.appends(), printed))
            .toList();
    SimpleCommand last = commands.size() > start ? commands.get(commands.size() - 1) : null;
    if (last != null && last.outputs().isEmpty() && last.folder().equals(folder)) {
      commands.set(
          commands.size() - 1,
          new SimpleCommand(last.words(), written, last.joint(), folder, last.input(), false));
    } else {
      commands.add(
          new SimpleCommand(List.of(), written, Joint.AND, folder, Optional.empty(), false));
    }
    return Optional.empty();
  }

  private Optional<String> node(Syntax.Node node, Shell shell, Optional<String> input) {
    if (node instanceof Syntax.Simple simple) {
      return simple(simple.words(), shell, input);
    } else if (node instanceof Syntax.Group group) {
      return steps(group.body(), group.subshell() ? shell.subshell(budget) : shell, input);
    } else if (node instanceof Syntax.Definition definition) {
      shell.functions.put(definition.name(), definition.body());
    } else if (node instanceof Syntax.Data data) {
      List<String> unused = fields(data.words(), shell);
    } else if (node instanceof Syntax.Loop loop) {
      List<String> values = fields(loop.values(), shell);
      for (String value :
          values.isEmpty()
              ? List.of(UNKNOWN)
              : values.subList(0, Math.min(values.size(), MAX_ROUNDS))) {
        shell.variables.put(loop.variable(), value);
        Optional<String> unused = steps(loop.body(), shell, input);
      }
    }
    return Optional.empty();
  }

  private Optional<String> simple(List<Word> all, Shell shell, Optional<String> input) {
    Expander expander = expander(shell);
    List<String> assignments =
        all.stream()
            .takeWhile(Shell::isAssignment)
            .map(word -> expander.text(word.parts()))
            .toList();
    List<Word> words = all.subList(assignments.size(), all.size());
    if (words.isEmpty()) {
      assignments.forEach(assignment -> shell.assign(assignment, expander));
      return Optional.of("");
    }
    String first = words.get(0).bare();
    boolean takesScript =
        first.equals("source") || first.equals(".") || Wrappers.SHELLS.contains(first);
    if (takesScript && words.size() == 2 && isFileOfOutput(words.get(1))) {
      return run(List.of(first, "/dev/stdin"), shell, textOf(words.get(1), shell));
    }
    return run(fields(words, shell), shell, input);
  }

  private Optional<String> run(List<String> words, Shell shell, Optional<String> input) {
    if (words.isEmpty()) {
      return Optional.empty();
    }
    budget.spend(16L * words.size() + words.stream().mapToLong(String::length).sum());
    String name = words.get(0);
    Step function = shell.functions.get(name);
    if (function != null && calling.add(name)) {
      Shell caller = shell.subshell(budget);
      shell.setParameters(words.subList(1, words.size()));
      Optional<String> printed = steps(List.of(function), shell, input);
      shell.restoreParameters(caller);
      calling.remove(name);
      return printed;
    }
    SimpleCommand command =
        new SimpleCommand(words, List.of(), joint, shell.folder(), input, false);
    Optional<String> inline =
        name.equals("eval")
            ? Optional.of(String.join(" ", command.arguments()))
            : input.filter(
                text -> Set.of("source", ".").contains(name) && words.contains("/dev/stdin"));
    if (inline.isPresent()) {
      list(words, shell, input, true);
      return steps(Parser.parse(inline.get(), budget), shell, Optional.empty());
    }
    List<Wrappers.Inner> inner = Wrappers.innerOf(command, budget);
    list(words, shell, input, !inner.isEmpty() && !Wrappers.worksToo(command.program()));
    shell.apply(command, expander(shell));
    Optional<String> printed = Printing.of(command, shell.variables, budget);
    if (command.program().equals("find")) {
      globs.addAll(new Find(command.arguments()).found());
    }
    for (Wrappers.Inner each : inner) {
      boolean sameProcess = name.equals("command") || name.equals("builtin") || name.equals("time");
      printed =
          budget.deeper(() -> wrapped(each, sameProcess ? shell : shell.subshell(budget), input));
    }
    return printed;
  }

  private Optional<String> wrapped(Wrappers.Inner inner, Shell shell, Optional<String> input) {
    if (!inner.folder().isEmpty()) {
      shell.changeFolder(inner.folder());
    }
    if (inner.script().isEmpty()) {
      return run(inner.words(), shell, input);
    }
    if (!inner.words().isEmpty()) {
      shell.variables.put("0", inner.words().get(0));
      shell.setParameters(inner.words().subList(1, inner.words().size()));
    }
    return steps(
        Parser.parse(inner.script().get(), budget),
        shell,
        input.filter(text -> !text.equals(inner.script().get())));
  }

  private void list(List<String> words, Shell shell, Optional<String> input, boolean wrapper) {
    commands.add(new SimpleCommand(words, List.of(), joint, shell.folder(), input, wrapper));
    joint = wrapper ? joint : Joint.THEN;
  }

  private static boolean isFileOfOutput(Word word) {
    return word.parts().size() == 1
        && word.parts().get(0) instanceof Syntax.Substitution file
        && file.asFile();
  }

  /** What can be read from a file, if it stands for a command's output. */
  private Optional<String> textOf(Word file, Shell shell) {
    if (isFileOfOutput(file)) {
      return steps(
          ((Syntax.Substitution) file.parts().get(0)).body(),
          shell.subshell(budget),
          Optional.empty());
    }
    List<String> unused = fields(List.of(file), shell);
    return Optional.empty();
  }

  private List<String> fields(List<Word> words, Shell shell) {
    Expander expander = expander(shell);
    return words.stream().flatMap(word -> expander.fields(word).stream()).toList();
  }

  private Expander expander(Shell shell) {
    return new Expander(
        shell.variables,
        substitution -> {
          Joint outer = joint;
          Optional<String> printed =
              steps(substitution.body(), shell.subshell(budget), Optional.empty());
          joint = outer;
          return substitution.asFile() ? "/dev/fd/63" : printed.orElse(UNKNOWN).stripTrailing();
        },
        globs,
        budget);
  }
}
