package dev.wake.internal.signal;

import static dev.wake.internal.shell.SimpleCommand.UNKNOWN;

import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Results;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.shell.SimpleCommand.Joint;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Spells a line's checks as one would type them again in the project's root. */
record Retyped(String line, ShellWork work, ProjectPaths paths, Redactor redactor) {
  private static final int MAX_CHECKS = 8;
  private static final int MAX_BYTES = 200;
  private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\w@%+=:,./~^…-]++");
  private static final Pattern ASSIGNMENTS =
      Pattern.compile(
          "(?<![^\\s;&|('\"])(?:[A-Za-z_]\\w*+=(?:\"[^\"]*+\"|'[^']*+'|\\$\\([^)]*+\\)|[^\\s;&|'\"])*+["
              + " \\t]++)++");

  /** Of a check that ran twice, the later run counts. One in a scratch folder is left out. */
  List<Results.Check> checks(List<Verdicts.Verdict> verdicts) {
    Map<String, Results.Check> checks = new LinkedHashMap<>();
    for (Verdicts.Verdict verdict : verdicts) {
      String folder = verdict.steps().get(0).launched().folder();
      if (ShellWork.isScratch(folder, paths)) {
        continue;
      }
      String place = paths.file(folder);
      String typed =
          (place.equals(".") ? "" : "cd " + quoted(place) + " && ") + chain(verdict.steps());
      String command =
          Text.head(Text.oneLine(paths.within(redactor.head(typed, 4 * MAX_BYTES))), MAX_BYTES);
      boolean tests = verdict.steps().stream().anyMatch(step -> step.action() == Action.TEST);
      checks.put(
          command,
          new Results.Check(command, tests ? Action.TEST : Action.BUILD, verdict.outcome()));
    }
    return checks.values().stream().limit(MAX_CHECKS).toList();
  }

  private String chain(List<Step> steps) {
    StringBuilder chain = new StringBuilder(typed(steps.get(0)));
    for (Step step : steps.subList(1, steps.size())) {
      chain.append(step.joint() == Joint.AND ? " && " : "; ").append(typed(step));
    }
    return chain.toString();
  }

  private String typed(Step step) {
    List<String> words = step.launched().words();
    List<String> typed = new ArrayList<>();
    for (Step before : work.steps().subList(0, work.steps().indexOf(step))) {
      List<String> operands = before.command().operands();
      if (before.program().equals("export")) {
        operands.stream()
            .filter(word -> word.contains("=") && !word.contains(UNKNOWN))
            .forEach(word -> typed.add(quoted(word)));
      } else if (List.of("source", ".").contains(before.program())
          && operands.size() == 1
          && before.command().folder().equals(step.launched().folder())) {
        typed.add(0, before.program() + " " + quoted(operands.get(0)) + " &&");
      }
    }
    Matcher assignments =
        ASSIGNMENTS.matcher(line).region(0, Math.min(line.length(), ShellWork.MAX_PARSED));
    String start =
        words.stream()
            .limit(3)
            .takeWhile(PLAIN.asMatchPredicate())
            .collect(Collectors.joining(" "));
    while (!start.isEmpty() && !start.startsWith("env ") && assignments.find()) {
      String rest =
          line.substring(assignments.end(), Math.min(line.length(), assignments.end() + MAX_BYTES));
      if (rest.replaceFirst("^g?timeout \\S++ ", "").startsWith(start)) {
        typed.add(assignments.group().strip());
        break;
      }
    }
    words.stream().limit(MAX_BYTES).forEach(word -> typed.add(quoted(word)));
    return String.join(" ", typed);
  }

  private String quoted(String word) {
    String shown = word.replace(UNKNOWN, "…");
    if (PLAIN.matcher(shown).matches() || work.globs().contains(word)) {
      return shown;
    }
    int equals = shown.indexOf('=') + 1;
    int name = equals > 0 && PLAIN.matcher(shown.substring(0, equals)).matches() ? equals : 0;
    return shown.substring(0, name) + "'" + shown.substring(name).replace("'", "'\\''") + "'";
  }
}
