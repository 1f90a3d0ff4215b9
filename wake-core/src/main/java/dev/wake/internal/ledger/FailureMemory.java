package dev.wake.internal.ledger;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Event;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.signal.ErrorLines;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.status.Activity;
import dev.wake.status.ProjectStatus;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Pairs a failed command with the changes after which it passed. Both ends are ordinary tool calls,
 * found by their subjects, so the status does not grow with them.
 */
public final class FailureMemory {
  private static final String FAILED = "fail:";
  private static final String FIXED = "fix:";
  private static final int MAX_STEPS = 8;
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
    String command = commandOf(fact.target(), fact.folder());
    String key = FAILED + hash(command + stamp.origin().worktree().orElse(""));
    if (fact.outcome() == ToolCall.Outcome.FAILED) {
      payload.put("fingerprint", fingerprint(call, paths, stamp.redactor()));
      return Optional.of(key);
    }
    if (fact.outcome() != ToolCall.Outcome.OK || !isFailing(command, status)) {
      return Optional.empty();
    }
    List<Activity> own =
        status.recentActivity().stream()
            .filter(activity -> activity.origin().worktree().equals(stamp.origin().worktree()))
            .toList();
    int last = own.size() - 1;
    while (last >= 0
        && !commandOf(own.get(last).target(), own.get(last).folder().orElse("")).equals(command)) {
      last--;
    }
    if (last < 0 || own.get(last).outcome() != ToolCall.Outcome.FAILED) {
      return Optional.empty();
    }
    List<String> steps =
        own.subList(last + 1, own.size()).stream()
            .filter(
                step ->
                    CHANGES.contains(step.action()) && step.outcome() != ToolCall.Outcome.FAILED)
            .map(
                step ->
                    (step.action().equals("edit")
                            ? "edited "
                            : step.action().equals("delete") ? "removed " : "ran ")
                        + step.target())
            .toList();
    Optional<String> fingerprint =
        steps.isEmpty()
            ? Optional.empty()
            : latest
                .apply(key)
                .flatMap(
                    failure -> Json.text(Json.parseOrMissing(failure.payload()), "fingerprint"));
    fingerprint.ifPresent(
        any ->
            payload.set(
                "fixed_by",
                Json.array(steps.subList(Math.max(0, steps.size() - MAX_STEPS), steps.size()))));
    return fingerprint.map(FIXED::concat);
  }

  /** The call by which another session got past the error of a failed one. */
  public static Optional<Event> fixOf(
      ToolCall call, Ledger ledger, Stamp stamp, ProjectPaths paths) {
    return ledger
        .latest(FIXED + fingerprint(call, paths, stamp.redactor()))
        .filter(fix -> !fix.origin().session().equals(stamp.origin().session()));
  }

  private static boolean isFailing(String command, ProjectStatus status) {
    for (Activity activity : status.recentActivity()) {
      if (activity.outcome() == ToolCall.Outcome.FAILED
          && commandOf(activity.target(), activity.folder().orElse("")).equals(command)) {
        return true;
      }
    }
    return false;
  }

  private static String commandOf(String target, String folder) {
    return folder + "\n" + target.replace(" 2>&1", "");
  }

  /** An error that says little counts as the same only from the same command. */
  private static String fingerprint(ToolCall call, ProjectPaths paths, Redactor redactor) {
    String essence =
        ErrorLines.essence(paths.within(Text.printable(Text.tail(call.output(), 64 * 1024))))
            .stream()
            .map(redactor::mask)
            .collect(Collectors.joining("\n"));
    return hash(
        essence.length() < 30
            ? essence + paths.within(redactor.head(call.target(), 300)).replace(" 2>&1", "")
            : essence);
  }

  private static String hash(String text) {
    return Stamp.derivedId(text).replace("-", "").substring(0, 12);
  }
}
