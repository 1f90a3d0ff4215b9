package dev.wake.internal.ledger;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Event;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.Results;
import dev.wake.internal.fact.Targets;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.signal.ErrorLines;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.status.Activity;
import dev.wake.status.ProjectStatus;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Pairs a failed command with the changes after which it passed. Both ends are ordinary tool calls,
 * found by their subjects, so the status does not grow with them.
 */
public final class FailureMemory {
  private static final String FAILED = "fail:";
  private static final String FIXED = "fix:";
  private static final String BETWEEN = "\n\n\n";
  private static final int MAX_STEPS = 8;
  private static final int TELLING = 30;
  private static final Set<String> CHANGES = Set.of("edit", "delete", "write", "install");

  private FailureMemory() {}

  /**
   * Adds to a shell call's payload what is known of its failure or its recovery, and returns the
   * call's subject.
   */
  static Optional<String> note(
      ToolCall call,
      Fact.ToolCalled fact,
      ObjectNode payload,
      Function<String, Optional<Event>> latest,
      ProjectStatus status,
      Stamp stamp,
      ProjectPaths paths) {
    String worktree = stamp.origin().worktree().orElse("");
    if (fact.outcome() == ToolCall.Outcome.FAILED) {
      payload.put("fingerprint", fingerprint(call, paths, stamp.redactor()));
      return Optional.of(FAILED + hash(failing(fact) + worktree));
    }
    List<Activity> since = sinceFirstFailure(status, stamp);
    for (String command : since.isEmpty() ? List.<String>of() : passing(fact)) {
      Optional<Event> failure = latest.apply(FAILED + hash(command + worktree));
      List<String> steps =
          failure.map(event -> stepsAfter(event, command, since, fact)).orElse(List.of());
      if (!steps.isEmpty()) {
        return failure
            .flatMap(event -> Json.text(Json.parseOrMissing(event.payload()), "fingerprint"))
            .map(fingerprint -> fixed(fingerprint, steps, payload));
      }
    }
    return Optional.empty();
  }

  /** The call by which another session got past the error of a failed one. */
  public static Optional<Event> fixOf(
      ToolCall call, Ledger ledger, Stamp stamp, ProjectPaths paths) {
    return ledger
        .latest(FIXED + fingerprint(call, paths, stamp.redactor()))
        .or(() -> ledger.latest(FIXED + byEssence(call, paths, stamp.redactor())))
        .filter(fix -> !fix.origin().session().equals(stamp.origin().session()));
  }

  /** Adds the steps of a fix to the payload of the call that passed, and returns its subject. */
  static String fixed(String fingerprint, List<String> steps, ObjectNode payload) {
    List<String> distinct = steps.stream().distinct().toList();
    payload.set(
        "fixed_by",
        Json.array(distinct.subList(Math.max(0, distinct.size() - MAX_STEPS), distinct.size())));
    return FIXED + fingerprint;
  }

  /** What a failed call is known by: the check that failed, or else its whole line. */
  static String failing(Fact.ToolCalled fact) {
    return fact.results().checks().stream()
        .filter(check -> check.outcome() == ToolCall.Outcome.FAILED)
        .findFirst()
        .map(FailureMemory::keyOf)
        .orElseGet(() -> lineOf(fact));
  }

  /** All that {@link #failing} may have called what passed in this call. */
  static List<String> passing(Fact.ToolCalled fact) {
    Set<String> commands = new LinkedHashSet<>();
    fact.results().checks().stream()
        .filter(check -> check.outcome() == ToolCall.Outcome.OK)
        .forEach(check -> commands.add(keyOf(check)));
    if (commands.size() > 1) {
      commands.add(String.join(BETWEEN, commands));
    }
    if (fact.outcome() == ToolCall.Outcome.OK) {
      commands.add(lineOf(fact));
    }
    return List.copyOf(commands);
  }

  /** What a call changed, in the words of a reminder. */
  static List<String> stepsOf(Fact.ToolCalled fact) {
    if (fact.outcome() == ToolCall.Outcome.FAILED || fact.action() == Action.READ) {
      return List.of();
    }
    return fact.action() == Action.WRITE || fact.action() == Action.INSTALL
        ? List.of(step(fact.action().label(), fact.target()))
        : fact.files().stream()
            .map(file -> step(fact.removed().contains(file) ? "delete" : "edit", file))
            .toList();
  }

  private static String step(String action, String target) {
    return (action.equals("edit") ? "edited " : action.equals("delete") ? "removed " : "ran ")
        + target;
  }

  private static List<Activity> sinceFirstFailure(ProjectStatus status, Stamp stamp) {
    List<Activity> since = new ArrayList<>();
    for (Activity activity : status.recentActivity()) {
      if ((!since.isEmpty() || activity.outcome() == ToolCall.Outcome.FAILED)
          && activity.origin().worktree().equals(stamp.origin().worktree())) {
        since.add(activity);
      }
    }
    return since;
  }

  /** Empty if the failure is no longer among the activities, or the command has passed since. */
  private static List<String> stepsAfter(
      Event failure, String command, List<Activity> activities, Fact.ToolCalled pass) {
    String target = Json.parseOrMissing(failure.payload()).path("target").asText();
    List<Activity> after =
        activities.stream()
            .dropWhile(
                activity ->
                    activity.outcome() != ToolCall.Outcome.FAILED
                        || !activity.target().equals(target)
                        || activity.time().toEpochMilli() != failure.time().toEpochMilli())
            .toList();
    List<String> keys = List.of(command.split(BETWEEN, -1));
    if (after.isEmpty()
        || after.stream()
            .anyMatch(
                activity ->
                    activity.outcome() == ToolCall.Outcome.OK
                        && Targets.keys(activity.target(), activity.folder().orElse(""))
                            .containsAll(keys))) {
      return List.of();
    }
    return Stream.concat(
            after.stream()
                .filter(
                    step ->
                        CHANGES.contains(step.action())
                            && step.outcome() != ToolCall.Outcome.FAILED)
                .map(step -> step(step.action(), step.target())),
            pass.results().checks().isEmpty() ? Stream.empty() : stepsOf(pass).stream())
        .toList();
  }

  private static String keyOf(Results.Check check) {
    return String.join(BETWEEN, Targets.keys(check.command(), ""));
  }

  /** Only a check's output tells what a pipe hides, so the pipe is part of any other command. */
  private static String lineOf(Fact.ToolCalled fact) {
    return fact.folder() + "\n" + fact.target().replace(" 2>&1", "");
  }

  /**
   * An error is known by the tests and the places that it names, or else by its essence. One that
   * says little counts as the same only from the same command.
   */
  static String fingerprint(ToolCall call, ProjectPaths paths, Redactor redactor) {
    String names = masked(ErrorLines.names(call.output(), paths::within), redactor);
    return names.length() < TELLING / 2 ? byEssence(call, paths, redactor) : hash(names);
  }

  /** Release 1.0.0 knew every error this way. */
  private static String byEssence(ToolCall call, ProjectPaths paths, Redactor redactor) {
    String essence =
        masked(
            ErrorLines.essence(paths.within(Text.printable(Text.tail(call.output(), 64 * 1024)))),
            redactor);
    return hash(
        essence.length() < TELLING
            ? essence + paths.within(redactor.head(call.target(), 300)).replace(" 2>&1", "")
            : essence);
  }

  private static String masked(List<String> lines, Redactor redactor) {
    return lines.stream().map(redactor::mask).collect(Collectors.joining("\n"));
  }

  private static String hash(String text) {
    return Stamp.derivedId(text).replace("-", "").substring(0, 12);
  }
}
