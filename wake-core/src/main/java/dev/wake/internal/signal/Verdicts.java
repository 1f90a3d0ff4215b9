package dev.wake.internal.signal;

import static dev.wake.event.ToolCall.Outcome.FAILED;
import static dev.wake.event.ToolCall.Outcome.OK;
import static dev.wake.event.ToolCall.Outcome.UNKNOWN;

import dev.wake.event.ToolCall;
import dev.wake.event.ToolCall.Outcome;
import dev.wake.internal.fact.Action;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.internal.shell.SimpleCommand.Joint;
import dev.wake.internal.signal.Report.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** How each check of a line went: by the exit status where that is its own, else by the output. */
final class Verdicts {
  /** One check, or several steps of which the output does not say which failed. */
  record Verdict(List<Step> steps, Outcome outcome) {}

  private static final int MAX_STEPS = 60;

  /** Words that many tools and scripts share, unlike a tool's name. */
  private static final Set<String> VERBS =
      Set.of(
          "check",
          "lint",
          "build",
          "compile",
          "vet",
          "clippy",
          "typecheck",
          "type",
          "types",
          "fmt",
          "format");

  private static final Pattern GIT_SPOKE =
      Pattern.compile(
          "fatal: |error: (?:failed to push|pathspec)|! \\[(?:remote )?rejected|nothing (?:added"
              + " )?to commit|no changes added|The following paths are ignored|\\d++ files?"
              + " changed|On branch ");

  private final ToolCall call;
  private final List<Step> steps;
  private final Flow flow;
  private final List<Integer> checks;
  private final Map<Integer, Outcome> known = new HashMap<>();

  /** The steps of which one failed. */
  private final TreeSet<Integer> suspects = new TreeSet<>();

  private Verdicts(ToolCall call, List<Step> all) {
    this.call = call;
    steps = all.subList(Math.max(0, all.size() - MAX_STEPS), all.size());
    flow = new Flow(steps);
    checks = indexes().filter(i -> steps.get(i).check()).boxed().toList();
  }

  /** A check that the failure of another kept from running has none. */
  static List<Verdict> of(ToolCall call, List<Step> steps) {
    return steps.stream().anyMatch(Step::check) ? new Verdicts(call, steps).decide() : List.of();
  }

  private List<Verdict> decide() {
    if (call.outcome() == OK) {
      checks.stream().filter(i -> flow.decides(i) && !listsFiles(i)).forEach(i -> known.put(i, OK));
    }
    if (!open().isEmpty()) {
      Report report = new Report(call.output(), echoes());
      readEchoes(report);
      readFailures(report);
      readStatus(report);
      readPasses(report);
    }
    List<Verdict> verdicts = new ArrayList<>();
    for (int check : checks) {
      if (suspects.contains(check)) {
        if (checks.stream().noneMatch(i -> i > check && suspects.contains(i))) {
          verdicts.add(new Verdict(suspects.stream().map(steps::get).toList(), FAILED));
        }
      } else if (known.containsKey(check) || !wasSkipped(check)) {
        verdicts.add(new Verdict(List.of(steps.get(check)), known.getOrDefault(check, UNKNOWN)));
      }
    }
    return verdicts;
  }

  private IntStream indexes() {
    return IntStream.range(0, steps.size());
  }

  private List<Integer> open() {
    return checks.stream()
        .filter(i -> !known.containsKey(i) && !suspects.contains(i) && !wasSkipped(i))
        .toList();
  }

  private boolean wasSkipped(int check) {
    return checks.stream()
        .anyMatch(i -> (known.get(i) == FAILED || suspects.contains(i)) && flow.guards(i, check));
  }

  private void settle(int check, Outcome outcome) {
    known.put(check, outcome);
    ran(check);
  }

  /** What a step that ran had to wait for has passed. */
  private void ran(int step) {
    checks.stream()
        .filter(i -> flow.guards(i, step) && !listsFiles(i))
        .forEach(i -> known.putIfAbsent(i, OK));
  }

  private void blame(List<Integer> some) {
    if (some.size() == 1) {
      settle(some.get(0), FAILED);
    } else if (!some.isEmpty()) {
      suspects.addAll(some);
      ran(some.get(0));
    }
  }

  /** {@code gofmt -l} exits 0 whatever it finds. */
  private boolean listsFiles(int check) {
    return Set.of("gofmt", "gofumpt", "goimports").contains(steps.get(check).program());
  }

  /** As in {@code make; echo "exit $?"} and {@code make && echo good || echo bad}. */
  private void readEchoes(Report report) {
    for (int check : open()) {
      int next = flow.after(check);
      String echo = flow.echoed(next).orElse("");
      boolean own =
          !flow.isPiped(check)
              || flow.guards(check, next)
              || call.target().contains("PIPESTATUS[0]");
      if (echo.isEmpty() || !own) {
        continue;
      }
      Joint joint = steps.get(next).joint();
      int hole = echo.indexOf(SimpleCommand.UNKNOWN);
      // The status of "a && b" may be that of a.
      boolean first =
          steps.get(check).joint() != Joint.AND || indexes().limit(check).allMatch(flow::isTrivial);
      if (hole >= 0
          && joint != Joint.AND
          && (call.target().contains("$?") || flow.isPiped(check))) {
        Pattern status =
            Pattern.compile(
                Pattern.quote(echo.substring(0, hole))
                    + "(\\d{1,3})"
                    + Pattern.quote(echo.substring(hole + 1)));
        List<String> codes =
            report.texts().stream()
                .map(status::matcher)
                .filter(Matcher::matches)
                .map(code -> code.group(1))
                .distinct()
                .toList();
        if (codes.equals(List.of("0")) && !listsFiles(check)) {
          settle(check, OK);
        } else if (codes.size() == 1 && !codes.contains("0") && first) {
          settle(check, FAILED);
        }
      } else if (joint == Joint.AND && !flow.isPiped(check) && report.texts().contains(echo)) {
        ran(next);
      } else if (first && !flow.isPiped(check)) {
        int otherwise = joint == Joint.AND ? next + 1 : next;
        if (flow.echoed(otherwise).filter(report.texts()::contains).isPresent()
            && steps.get(otherwise).joint() == Joint.OR) {
          settle(check, FAILED);
        }
      }
    }
  }

  private void readFailures(Report report) {
    for (int check : open()) {
      if (listsFiles(check)
          && report.texts().stream()
              .anyMatch(text -> text.endsWith(".go") && !text.contains(" "))) {
        known.put(check, FAILED);
      }
    }
    List<Integer> heard = open().stream().filter(flow::isHeard).toList();
    List<Report.Line> failures = report.failures(checks.size() == 1);
    // Tests log errors on purpose, and a filter may have dropped the proof that they passed.
    boolean unfiltered =
        heard.stream()
            .allMatch(
                i ->
                    steps.get(i).action() == Action.BUILD
                        || (flow.wouldShowErrors(i) && flow.showsEnd(i, report.length())));
    if (failures.isEmpty() && unfiltered && others().isEmpty() && !neverRan(report)) {
      failures = report.troubles();
    }
    boolean showsOldText = indexes().anyMatch(flow::showsOldText);
    boolean byRunner = !report.of(Kind.RUNNER).isEmpty();
    boolean doubtful =
        showsOldText && !byRunner && !report.of(Kind.PASSED, Kind.FINISHED, Kind.PARTLY).isEmpty();
    if (heard.isEmpty() || failures.isEmpty() || doubtful) {
      return;
    }
    // What a task runner names is surer than the looks of a line.
    List<List<Integer>> pointers =
        failures.stream()
            .limit(200)
            .map(line -> named(line, heard))
            .filter(some -> some.size() == 1)
            .distinct()
            .toList();
    if (pointers.isEmpty()) {
      List<Integer> all = known.containsValue(FAILED) ? checks : heard;
      pointers =
          failures.stream()
              .map(Report.Line::words)
              .distinct()
              .map(words -> ofFamily(words, all))
              .filter(some -> !some.isEmpty())
              .toList();
    }
    List<Integer> single =
        pointers.stream()
            .filter(some -> some.size() == 1)
            .map(some -> some.get(0))
            .distinct()
            .sorted(Collections.reverseOrder())
            .toList();
    if (!single.isEmpty()) {
      // Tests that do not compile print a build's errors: in a chain, the last that spoke failed.
      single.stream().filter(i -> !known.containsKey(i)).forEach(i -> settle(i, FAILED));
    } else if (!known.containsValue(FAILED) && !pointers.isEmpty()) {
      blame(pointers.get(0));
    } else if (!known.containsValue(FAILED)
        && (!showsOldText || call.outcome() == FAILED || byRunner)) {
      blame(heard);
    }
  }

  /** The line failed, and no check has been found to. */
  private void readStatus(Report report) {
    if (call.outcome() != FAILED || known.containsValue(FAILED) || !suspects.isEmpty()) {
      return;
    }
    List<Integer> deciding =
        indexes()
            .filter(i -> flow.decides(i) && !flow.isTrivial(i) && !known.containsKey(i))
            .filter(i -> steps.get(i).check() || !isHarmless(steps.get(i)))
            .boxed()
            .toList();
    List<Integer> git =
        indexes()
            .filter(i -> Set.of("git", "gh").contains(steps.get(i).program()))
            .boxed()
            .toList();
    boolean gitSpoke =
        !git.isEmpty()
            && report.texts().stream().anyMatch(text -> GIT_SPOKE.matcher(text).lookingAt());
    boolean grepsLast =
        flow.isTrivial(steps.size() - 1) && steps.get(steps.size() - 1).action() == Action.SEARCH;
    if (gitSpoke) {
      ran(git.get(0));
    } else if (!neverRan(report)
        && !grepsLast
        && !deciding.isEmpty()
        && steps.get(deciding.get(deciding.size() - 1)).check()) {
      blame(deciding.stream().filter(i -> !git.contains(i)).toList());
    }
  }

  private static boolean neverRan(Report report) {
    return report.texts().stream()
        .limit(2)
        .anyMatch(
            text -> text.contains("cd:") && text.toLowerCase(Locale.ROOT).contains("no such file"));
  }

  private void readPasses(Report report) {
    List<Integer> heard = open().stream().filter(flow::isHeard).toList();
    if (indexes().anyMatch(flow::showsOldText) && call.outcome() != OK) {
      return;
    }
    boolean clean =
        !known.containsValue(FAILED)
            && suspects.isEmpty()
            && report.failures(checks.size() == 1).isEmpty();
    for (int check : heard) {
      boolean whole = flow.showsEnd(check, report.length());
      boolean tests = steps.get(check).action() == Action.TEST;
      boolean said =
          report.of(Kind.PASSED, Kind.PARTLY, Kind.FINISHED).stream()
              .filter(line -> !line.isOfOnePackage())
              .anyMatch(
                  line ->
                      switch (line.kind()) {
                        case FINISHED ->
                            clean
                                && !line.task().startsWith("[")
                                && heard.size() == 1
                                && (whole || line.index() == report.texts().size() - 1);
                        default ->
                            (whole
                                    || (line.kind() == Kind.PASSED
                                        && line.task().isEmpty()
                                        && !line.text().startsWith("test result")
                                        && line.index() >= report.texts().size() - 6))
                                && (ofFamily(line.words(), checks).equals(List.of(check))
                                    || (clean && ofFamily(line.words(), heard).contains(check))
                                    || (clean
                                        && heard.size() == 1
                                        && checks.size() == 1
                                        && !tests));
                      });
      boolean silent =
          !tests
              && call.outcome() == OK
              && whole
              && flow.wouldShowErrors(check)
              && (report.isQuiet() || (listsFiles(check) && clean && flow.decides(check)));
      if (said || silent) {
        settle(check, OK);
      }
    }
  }

  /** What the line echoes if all goes well. */
  private Set<String> echoes() {
    Set<String> echoes = new HashSet<>();
    indexes()
        .filter(i -> steps.get(i).joint() != Joint.OR)
        .forEach(
            i ->
                flow.echoed(i)
                    .ifPresent(text -> echoes.add(text.replace(SimpleCommand.UNKNOWN, "0"))));
    return echoes;
  }

  /** The steps that are no checks, and may print errors of their own. */
  private List<Integer> others() {
    return indexes()
        .filter(i -> !steps.get(i).check() && !flow.isTrivial(i) && !isHarmless(steps.get(i)))
        .boxed()
        .toList();
  }

  private static boolean isHarmless(Step step) {
    return (step.action() == Action.WRITE && !step.program().equals("git"))
        || CheckPrograms.formats(step.command().words());
  }

  /** The checks whose script a task runner's label or complaint names. */
  private List<Integer> named(Report.Line line, List<Integer> among) {
    List<String> said =
        CheckPrograms.parts(
            line.task()
                + " "
                + (line.kind() == Kind.RUNNER ? line.text().replace("Makefile", "") : ""));
    List<Integer> best = new ArrayList<>();
    int longest = 1;
    for (int check : among) {
      List<String> script =
          steps.get(check).command().operands().stream()
              .filter(word -> !word.equals("run"))
              .findFirst()
              .map(CheckPrograms::parts)
              .orElse(List.of());
      if (script.size() >= longest && Collections.indexOfSubList(said, script) >= 0) {
        if (script.size() > longest) {
          best.clear();
        }
        longest = script.size();
        best.add(check);
      }
    }
    return best;
  }

  /** The checks that may have printed a line which these words are known for. */
  private List<Integer> ofFamily(Set<String> words, List<Integer> among) {
    Set<String> tools = new HashSet<>(words);
    tools.removeAll(VERBS);
    List<Integer> byTool = knownBy(tools, among);
    return byTool.isEmpty() || words.contains("test") ? knownBy(words, among) : byTool;
  }

  private List<Integer> knownBy(Set<String> words, List<Integer> among) {
    return among.stream()
        .filter(
            i ->
                steps.get(i).action() == Action.TEST
                    ? words.contains("test")
                    : steps.get(i).command().words().stream()
                        .limit(5)
                        .anyMatch(
                            word ->
                                !Collections.disjoint(
                                    words, CheckPrograms.parts(SimpleCommand.baseName(word)))))
        .toList();
  }

  /** The outcome of the call as a whole. */
  static Outcome overall(ToolCall call, ShellWork work, List<Verdict> verdicts) {
    if (verdicts.stream().anyMatch(verdict -> verdict.outcome() == FAILED)) {
      return FAILED;
    }
    Step last = work.steps().get(work.steps().size() - 1);
    // In "npm test | grep FAIL", exit 1 is grep's way to say that it found nothing.
    boolean foundNothing =
        last.joint() == Joint.PIPE
            && last.action() == Action.SEARCH
            && call.exitCode().orElse(1) == 1
            && call.output().isBlank();
    if (work.action() == Action.COMMIT || (call.outcome() == FAILED && !foundNothing)) {
      return call.outcome();
    }
    return verdicts.stream().allMatch(verdict -> verdict.outcome() == OK) ? OK : UNKNOWN;
  }
}
