package dev.wake.internal.signal;

import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Summarises a tool call and gives it its signal level. */
public final class Classifier {
  private static final int MAX_TARGET_BYTES = 300;
  private static final int MAX_ERROR_BYTES = 400;
  private static final int MAX_ERROR_LINES = 6;
  private static final int MAX_FILES = 50;
  private static final int MAX_SEEN_BYTES = 16 * 1024;

  /** Spares most commands a second parsing before they run. */
  private static final Pattern MAY_WRITE =
      Pattern.compile("sed |perl |tee |apply_patch|(?<![0-9&])> ?(?!&|/dev/)");

  /** What the log knows of earlier reads of a file. */
  public interface Reads {
    boolean ever(String file);

    /** The file's state when this session last read it. */
    Optional<String> stateInSession(String file);
  }

  private Classifier() {}

  public static Fact.ToolCalled classify(
      ToolCall call, ProjectPaths project, Reads reads, Redactor redactor) {
    ProjectPaths paths = call.folder().map(project::from).orElse(project);
    ShellWork work = workOf(call, paths);
    Action action = work.action();

    List<String> files = stored(work.files(), paths, redactor);
    List<Verdicts.Verdict> verdicts = Verdicts.of(call, work.steps());
    // A line that got as far as a check has done what stood before it.
    Written written =
        call.outcome() == ToolCall.Outcome.FAILED && verdicts.isEmpty()
            ? Written.NOTHING
            : Written.by(work, paths);
    String folder =
        call.kind() == ToolCall.Kind.SHELL ? redactor.tail(paths.file("."), MAX_TARGET_BYTES) : ".";
    ToolCall.Outcome outcome =
        verdicts.isEmpty() ? outcomeOf(call, action) : Verdicts.overall(call, work, verdicts);
    String state = action == Action.READ ? stateOf(files, paths, call) : "";
    boolean readsWake =
        action == Action.READ
            && !files.isEmpty()
            && files.stream().allMatch(Classifier::isWakesOwn);
    Signal signal =
        work.onlyWake() || readsWake
            ? Signal.DISCARD
            : signalOf(action, outcome, files, state, reads);
    return new Fact.ToolCalled(
        redactor.head(call.tool(), 100),
        action,
        Text.head(
            Text.oneLine(paths.within(redactor.head(call.target(), 4 * MAX_TARGET_BYTES))),
            MAX_TARGET_BYTES),
        folder.equals(".") ? "" : folder,
        files.isEmpty() ? inPlainSight(written.files(), call, redactor) : files,
        call.removedFiles().isEmpty()
            ? inPlainSight(written.removed(), call, redactor)
            : stored(call.removedFiles(), paths, redactor),
        outcome,
        call.exitCode(),
        outcome == ToolCall.Outcome.FAILED
            ? errorOf(call, !verdicts.isEmpty() || action == Action.COMMIT, paths, redactor)
            : "",
        signal,
        state,
        GitWork.of(
            call,
            work.steps(),
            new Retyped(call.target(), work, paths, redactor).checks(verdicts),
            paths,
            redactor));
  }

  /** Whether a shell call failed, by its exit status or by what one of its checks printed. */
  public static boolean failed(ToolCall call, ProjectPaths project) {
    return call.kind() == ToolCall.Kind.SHELL
        && (call.outcome() == ToolCall.Outcome.FAILED
            || Verdicts.of(
                    call, workOf(call, call.folder().map(project::from).orElse(project)).steps())
                .stream()
                .anyMatch(verdict -> verdict.outcome() == ToolCall.Outcome.FAILED));
  }

  /** Whether a shell call makes a git commit. */
  public static boolean commits(ToolCall call) {
    return call.kind() == ToolCall.Kind.SHELL
        && call.target().contains("commit")
        && ShellWork.commandsOf(call.target()).stream()
            .anyMatch(
                command ->
                    Programs.actionOf(command) == Action.COMMIT
                        && command.arguments().contains("commit"));
  }

  /** The files that a call is to change, from the root. */
  public static List<String> filesChanged(ToolCall call, ProjectPaths project) {
    boolean shell = call.kind() == ToolCall.Kind.SHELL && MAY_WRITE.matcher(call.target()).find();
    if (!shell && call.kind() != ToolCall.Kind.EDIT) {
      return List.of();
    }
    ProjectPaths paths = call.folder().map(project::from).orElse(project);
    return (shell
            ? Written.by(workOf(call, paths), paths).files().stream()
            : call.files().stream().map(paths::file))
        .limit(MAX_FILES)
        .toList();
  }

  /** The files that a call read, from the root. */
  public static List<String> filesRead(ToolCall call, ProjectPaths project) {
    ProjectPaths paths = call.folder().map(project::from).orElse(project);
    ShellWork work = workOf(call, paths);
    return work.action() == Action.READ && call.outcome() != ToolCall.Outcome.FAILED
        ? stored(work.files(), paths, Redactor.BUILT_IN)
        : List.of();
  }

  /**
   * A shell reads {@code <password>x</password>} as redirections, so a secret can pass for a file.
   */
  private static List<String> inPlainSight(List<String> files, ToolCall call, Redactor redactor) {
    String command = files.isEmpty() ? "" : redactor.head(call.target(), MAX_SEEN_BYTES);
    return masked(
        files.stream()
            .filter(
                file ->
                    Stream.of(file.split("/", -1))
                        .allMatch(
                            part ->
                                command.contains(part)
                                    || !(file.endsWith(part) || call.target().contains(part)))),
        redactor);
  }

  private static List<String> stored(List<String> files, ProjectPaths paths, Redactor redactor) {
    return masked(files.stream().map(paths::file), redactor);
  }

  private static List<String> masked(Stream<String> files, Redactor redactor) {
    return files
        .limit(MAX_FILES)
        .map(file -> redactor.tail(file, MAX_TARGET_BYTES))
        .distinct()
        .toList();
  }

  private static ShellWork workOf(ToolCall call, ProjectPaths paths) {
    return switch (call.kind()) {
      case SHELL -> ShellWork.of(call.target(), paths);
      case READ -> new ShellWork(Action.READ, call.files(), false);
      case EDIT -> new ShellWork(Action.EDIT, call.files(), false);
      case SEARCH -> new ShellWork(Action.SEARCH, List.of(), false);
      case WAKE -> new ShellWork(Action.CALL, List.of(), true);
      case PLAN, DELEGATE, TODO, OTHER -> new ShellWork(Action.CALL, List.of(), false);
    };
  }

  private static ToolCall.Outcome outcomeOf(ToolCall call, Action action) {
    // A silent grep exits 1, which is no failure: it found nothing.
    boolean silentSearch =
        call.kind() == ToolCall.Kind.SHELL && action == Action.SEARCH && call.output().isBlank();
    boolean ran = call.outcome() != ToolCall.Outcome.FAILED || call.exitCode().orElse(0) == 1;
    return silentSearch && ran ? ToolCall.Outcome.EMPTY : call.outcome();
  }

  private static Signal signalOf(
      Action action, ToolCall.Outcome outcome, List<String> files, String state, Reads reads) {
    if (outcome == ToolCall.Outcome.FAILED) {
      return Signal.HIGH;
    }
    return switch (action) {
      case EDIT, COMMIT, TEST, BUILD, INSTALL, WRITE -> Signal.HIGH;
      case SEARCH -> outcome == ToolCall.Outcome.EMPTY ? Signal.MEDIUM : Signal.LOW;
      case RUN, CALL -> Signal.LOW;
      case READ -> {
        if (!files.isEmpty()
            && reads.stateInSession(files.get(0)).filter(state::equals).isPresent()) {
          yield Signal.DISCARD;
        }
        yield files.stream().allMatch(reads::ever) ? Signal.LOW : Signal.MEDIUM;
      }
    };
  }

  /** Where a file is out of wake's sight, what the tool returned stands in for it. */
  private static String stateOf(List<String> files, ProjectPaths paths, ToolCall call) {
    List<String> states = files.stream().map(paths::state).toList();
    return states.size() == 1 && !states.get(0).isEmpty()
        ? states.get(0)
        : Integer.toHexString(
            Objects.hash(files, states, states.contains("") ? call.output() : ""));
  }

  private static boolean isWakesOwn(String file) {
    return ("/" + file).contains("/" + Project.FOLDER + "/");
  }

  /** A commit counts as checked, since its hooks may run checks. */
  private static String errorOf(
      ToolCall call, boolean checked, ProjectPaths paths, Redactor redactor) {
    if (!checked) {
      return tellingEnd(call.output(), paths, redactor);
    }
    Report report = new Report(call.output());
    StringBuilder error = new StringBuilder();
    for (String line : report.telling()) {
      String shown =
          Text.head(
              Text.oneLine(paths.within(redactor.head(line, MAX_ERROR_BYTES))),
              MAX_ERROR_BYTES / 2);
      if (Text.bytes(error) + Text.bytes(shown) < MAX_ERROR_BYTES) {
        error.append(error.isEmpty() ? "" : "\n").append(shown);
      }
    }
    return error.isEmpty() ? tellingEnd(report.upToFailure(), paths, redactor) : error.toString();
  }

  private static String tellingEnd(String output, ProjectPaths paths, Redactor redactor) {
    List<String> lines =
        paths
            .within(Text.printable(redactor.tail(output, 16 * MAX_ERROR_BYTES)))
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .toList();
    return Text.tail(
        String.join("\n", ErrorLines.telling(lines, MAX_ERROR_LINES)), MAX_ERROR_BYTES);
  }
}
