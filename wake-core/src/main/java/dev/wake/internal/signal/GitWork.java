package dev.wake.internal.signal;

import static dev.wake.internal.shell.SimpleCommand.UNKNOWN;

import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Results;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.shell.GitCall;
import dev.wake.internal.shell.Options;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a line staged and committed, and the pull requests that it opened. */
final class GitWork {
  private static final int MAX_PATHS = 50;
  private static final int MAX_MADE = 10;
  private static final int MAX_BYTES = 200;
  private static final String ALL = ".";
  private static final Pattern MADE =
      Pattern.compile(
          "(?m)^\\[(?:detached HEAD|\\S++)(?: \\([^)\\n]{1,30}\\))? ([0-9a-f]{7,40})\\] (.*)");
  private static final Pattern REFUSED =
      Pattern.compile(
          "(?m)^(?:nothing (?:added )?to commit|no changes added|fatal: |error: |Aborting"
              + " commit|husky - .*fail|.*\\.Failed$)");
  private static final Pattern NOT_STAGED =
      Pattern.compile("(?m)^(?:fatal: |The following paths are ignored)");
  private static final Pattern OPENED =
      Pattern.compile("(?m)^ *+(https?://\\S{1,200}/(?:pull|merge_requests)/\\d++) *+$");

  private final ToolCall call;
  private final List<Step> steps;
  private final ProjectPaths paths;
  private final Redactor redactor;
  private final String output;
  private final List<MatchResult> printed;
  private final List<Results.Commit> commits = new ArrayList<>();
  private final Set<String> staged = new LinkedHashSet<>();
  private boolean stagedAll;

  private GitWork(ToolCall call, List<Step> steps, ProjectPaths paths, Redactor redactor) {
    this.call = call;
    this.steps = steps;
    this.paths = paths;
    this.redactor = redactor;
    output = Text.printable(Report.ends(call.output()));
    printed = new ArrayList<>(MADE.matcher(output).results().limit(MAX_MADE).toList());
  }

  static Results of(
      ToolCall call,
      List<Step> steps,
      List<Results.Check> checks,
      ProjectPaths paths,
      Redactor redactor) {
    if (steps.stream().noneMatch(GitWork::matters)) {
      return new Results(checks, List.of(), List.of(), List.of());
    }
    GitWork work = new GitWork(call, steps, paths, redactor);
    work.follow();
    return new Results(
        checks, work.commits.stream().limit(MAX_MADE).toList(), work.opened(), work.leftStaged());
  }

  private static boolean matters(Step step) {
    return opens(step)
        || (step.program().equals("git")
            && step.command().arguments().stream()
                .anyMatch(
                    Set.of(
                            "add",
                            "stage",
                            "rm",
                            "mv",
                            "commit",
                            "cherry-pick",
                            "revert",
                            "--continue")
                        ::contains));
  }

  private static boolean opens(Step step) {
    List<String> words = step.command().operands();
    return (step.program().equals("gh") || step.program().equals("glab"))
        && (words.contains("pr") || words.contains("mr"))
        && (words.contains("create") || words.contains("new"));
  }

  private void follow() {
    Flow flow = new Flow(steps);
    for (int i = 0; i < steps.size(); i++) {
      SimpleCommand command = steps.get(i).command();
      if (!command.program().equals("git")) {
        continue;
      }
      GitCall git = GitCall.of(command.arguments(), command.folder());
      Options options = git.options();
      if (options.has("--dry-run") || ShellWork.isScratch(git.folder(), paths)) {
        continue;
      }
      switch (git.verb()) {
        case "add", "stage", "rm", "mv" -> {
          if (!options.has("-n -N --intent-to-add")) {
            stage(git, options.operands().isEmpty() ? List.of(":/") : options.operands());
          }
        }
        case "commit" -> commit(git, command, flow.decides(i));
        case "cherry-pick", "revert", "merge", "rebase" -> {
          if (steps.stream()
              .skip(i)
              .noneMatch(step -> step.command().arguments().contains("commit"))) {
            printed.forEach(made -> made(git, made.group(1), made.group(2)));
            printed.clear();
          }
        }
        default -> {}
      }
    }
  }

  private void stage(GitCall git, List<String> named) {
    for (String path : named) {
      // Of a pattern, only the folder before its first wildcard is sure.
      String fixed =
          path.replaceFirst("(?s)(?:^|/)[^/*?" + UNKNOWN + "]*+[*?" + UNKNOWN + "].*", "");
      if (!path.startsWith(":!") && !path.startsWith(":(exclude") && !path.startsWith(":^")) {
        staged.add(
            path.startsWith(":")
                ? ALL
                : redactor.tail(
                    paths.file(SimpleCommand.from(git.folder(), fixed.isEmpty() ? "." : fixed)),
                    300));
      }
    }
  }

  private void commit(GitCall git, SimpleCommand command, boolean decides) {
    Options options = git.options();
    Optional<String> subject =
        Stream.concat(
                options.values("-m --message").stream(),
                command.input().filter(any -> options.has("-F --file")).stream())
            .flatMap(String::lines)
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .findFirst()
            .filter(line -> !line.contains(UNKNOWN));
    // Git joins the lines of a first paragraph, and a hook may put something before them.
    Optional<MatchResult> made =
        printed.stream()
            .filter(line -> subject.filter(line.group(2)::contains).isPresent())
            .findFirst()
            .or(() -> printed.stream().findFirst());
    boolean quietly =
        call.outcome() != ToolCall.Outcome.FAILED
            && ((decides && call.outcome() == ToolCall.Outcome.OK)
                || (!REFUSED.matcher(output).find()
                    && ((options.has("-q --quiet") && call.outcome() == ToolCall.Outcome.OK)
                        || output.contains(" changed, "))));
    if (made.isPresent() || (quietly && subject.isPresent())) {
      stage(git, options.has("-a --all") ? List.of(":/") : options.operands());
      made.ifPresent(printed::remove);
      made(
          git,
          made.map(line -> line.group(1)).orElse(""),
          made.map(line -> line.group(2)).or(() -> subject).orElseThrow());
    }
  }

  private void made(GitCall git, String hash, String subject) {
    String place = paths.file(git.folder());
    boolean elsewhere = place.startsWith("/") && !paths.root().startsWith(place);
    boolean all = staged.contains(ALL) || staged.size() > MAX_PATHS;
    stagedAll |= all && !elsewhere;
    commits.add(
        new Results.Commit(
            hash,
            Text.oneLine(redactor.head(subject, MAX_BYTES)),
            elsewhere
                ? List.of(redactor.tail(place, 300))
                : all ? List.of() : List.copyOf(staged)));
    staged.clear();
  }

  private List<String> leftStaged() {
    boolean failed =
        call.outcome() == ToolCall.Outcome.FAILED
            && (NOT_STAGED.matcher(output).find()
                || steps.stream().anyMatch(Step::check)
                || call.exitCode().isEmpty());
    if (stagedAll || (!failed && (staged.contains(ALL) || staged.size() > MAX_PATHS))) {
      return List.of(ALL);
    }
    return failed ? List.of() : List.copyOf(staged);
  }

  private List<String> opened() {
    return steps.stream().anyMatch(GitWork::opens) && !output.contains("already exists")
        ? OPENED
            .matcher(output)
            .results()
            .map(found -> redactor.mask(found.group(1)))
            .distinct()
            .limit(MAX_MADE)
            .toList()
        : List.of();
  }
}
