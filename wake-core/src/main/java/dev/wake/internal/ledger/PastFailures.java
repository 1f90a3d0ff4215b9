package dev.wake.internal.ledger;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.project.ProjectPaths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * {@link FailureMemory} for the calls of one transcript, in the order in which it tells them. The
 * status cannot serve here, as it keeps only what is recent.
 */
final class PastFailures {
  /**
   * A failure that has not been got past.
   *
   * @param start how many steps came before it
   */
  private record Open(String fingerprint, int start) {}

  private final Map<String, Open> open = new HashMap<>();
  private final List<String> steps = new ArrayList<>();

  /**
   * As {@link FailureMemory#note}. A past failure gets no subject, lest it displace one that a
   * session is working on now.
   */
  Optional<String> note(
      ToolCall call, Fact.ToolCalled fact, ObjectNode payload, Stamp stamp, ProjectPaths paths) {
    boolean shell = call.kind() == ToolCall.Kind.SHELL;
    boolean checks = !fact.results().checks().isEmpty();
    int before = steps.size();
    steps.addAll(FailureMemory.stepsOf(fact));
    int end = checks ? steps.size() : before;
    Optional<String> subject = Optional.empty();
    for (String command :
        shell && !open.isEmpty() ? FailureMemory.passing(fact) : List.<String>of()) {
      Open failure = open.remove(command);
      if (failure != null && failure.start() < end && subject.isEmpty()) {
        subject =
            Optional.of(
                FailureMemory.fixed(
                    failure.fingerprint(), steps.subList(failure.start(), end), payload));
      }
    }
    if (shell && fact.outcome() == ToolCall.Outcome.FAILED) {
      String fingerprint = FailureMemory.fingerprint(call, paths, stamp.redactor());
      payload.put("fingerprint", fingerprint);
      open.put(FailureMemory.failing(fact), new Open(fingerprint, steps.size()));
    }
    return subject;
  }

  /** Another transcript begins. */
  void clear() {
    open.clear();
    steps.clear();
  }
}
