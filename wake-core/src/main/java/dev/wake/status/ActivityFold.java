package dev.wake.status;

import dev.wake.event.Event;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Folds tool calls into a bounded list, in which edits cannot crowd out failures, nor one worktree
 * another.
 */
final class ActivityFold {
  private static final int KEPT_PER_WORKTREE_AND_SIGNAL = 30;
  private static final int KEPT_FAILURES_PER_WORKTREE = 10;
  private static final int KEPT = 240;
  private static final int MAX_SAID_BYTES = 600;

  private final List<Activity> recent;

  ActivityFold(List<Activity> before) {
    recent = new ArrayList<>(before);
  }

  void apply(Event event, Fact.ToolCalled call) {
    if (call.outcome() == ToolCall.Outcome.OK && !call.target().isEmpty()) {
      // A command that passes is no longer failing, even if it is not worth a line of its own.
      recent.removeIf(
          old ->
              old.outcome() == ToolCall.Outcome.FAILED
                  && old.target().replace(" 2>&1", "").equals(call.target().replace(" 2>&1", ""))
                  && old.folder().orElse("").equals(call.folder())
                  && old.origin().worktree().equals(event.origin().worktree())
                  && !old.time().isAfter(event.time()));
    }
    if (call.signal() != Signal.HIGH && call.signal() != Signal.MEDIUM) {
      return;
    }
    boolean byFile = call.action() == Action.EDIT || call.action() == Action.READ;
    if (byFile && !call.files().isEmpty()) {
      call.files().forEach(file -> add(event, call, file));
    } else if (call.action() == Action.CALL || call.target().isEmpty()) {
      add(event, call, (call.tool() + " " + call.target()).strip());
    } else {
      add(event, call, call.target());
    }
  }

  /** A note, a subagent's report, or a denied call. */
  void said(Event event, String action, String text) {
    add(
        event,
        new Fact.ToolCalled(
            "",
            Action.CALL,
            "",
            "",
            List.of(),
            List.of(),
            ToolCall.Outcome.OK,
            OptionalInt.empty(),
            "",
            Signal.HIGH,
            ""),
        action,
        Text.head(text, MAX_SAID_BYTES));
  }

  List<Activity> result() {
    return recent;
  }

  private void add(Event event, Fact.ToolCalled call, String target) {
    add(event, call, call.removed().contains(target) ? "delete" : call.action().label(), target);
  }

  private void add(Event event, Fact.ToolCalled call, String action, String target) {
    boolean failed = call.outcome() == ToolCall.Outcome.FAILED;
    int room = failed ? KEPT_FAILURES_PER_WORKTREE : KEPT_PER_WORKTREE_AND_SIGNAL;
    int count = 1;
    for (int i = recent.size() - 1; i >= 0; i--) {
      Activity old = recent.get(i);
      if (!old.origin().worktree().equals(event.origin().worktree())) {
        continue;
      }
      boolean same =
          old.target().equals(target)
              && old.action().equals(action)
              && old.folder().orElse("").equals(call.folder());
      // A new outcome replaces the old one, but a failed edit does not undo the edits before it.
      if (same
          && !(failed && call.action() == Action.EDIT && old.outcome() == ToolCall.Outcome.OK)) {
        count += old.outcome() == call.outcome() ? old.count() : 0;
        recent.remove(i);
      } else if (old.signal() == call.signal()
          && (old.outcome() == ToolCall.Outcome.FAILED) == failed
          && --room <= 0) {
        recent.remove(i);
      }
    }
    recent.add(
        Activity.builder()
            .action(action)
            .target(target)
            .folder(Optional.of(call.folder()).filter(folder -> !folder.isEmpty()))
            .signal(call.signal())
            .outcome(call.outcome())
            .error(Optional.of(call.error()).filter(error -> !error.isEmpty()))
            .count(count)
            .time(event.time())
            .origin(event.origin())
            .build());
    if (recent.size() > KEPT) {
      recent.remove(0);
    }
  }
}
