package dev.wake.status;

import dev.wake.event.Event;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.Imported;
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
    // A call from a transcript takes its place by its time.
    List<Activity> later = new ArrayList<>();
    while (Imported.is(event)
        && !recent.isEmpty()
        && recent.get(recent.size() - 1).time().isAfter(event.time())) {
      later.add(0, recent.remove(recent.size() - 1));
    }
    Activity activity = activity(event, call, action, target);
    long room =
        (failed(activity) ? KEPT_FAILURES_PER_WORKTREE : KEPT_PER_WORKTREE_AND_SIGNAL)
            - later.stream().filter(newer -> competes(newer, activity)).count();
    if (room > 0 && later.stream().noneMatch(newer -> replaces(newer, activity))) {
      append(activity, room);
    }
    recent.addAll(later);
    if (recent.size() > KEPT) {
      recent.remove(0);
    }
  }

  private void append(Activity activity, long places) {
    long room = places;
    int count = 1;
    for (int i = recent.size() - 1; i >= 0; i--) {
      Activity old = recent.get(i);
      if (replaces(activity, old)) {
        count += old.outcome() == activity.outcome() ? old.count() : 0;
        recent.remove(i);
      } else if (competes(old, activity) && --room <= 0) {
        recent.remove(i);
      }
    }
    recent.add(Activity.builder().from(activity).count(count).build());
  }

  /** A new outcome replaces the old one, but a failed edit does not undo the edits before it. */
  private static boolean replaces(Activity newer, Activity old) {
    return old.target().equals(newer.target())
        && old.action().equals(newer.action())
        && old.folder().equals(newer.folder())
        && old.origin().worktree().equals(newer.origin().worktree())
        && !(failed(newer)
            && (newer.action().equals(Action.EDIT.label()) || newer.action().equals("delete"))
            && old.outcome() == ToolCall.Outcome.OK);
  }

  private static boolean competes(Activity one, Activity other) {
    return one.signal() == other.signal()
        && failed(one) == failed(other)
        && one.origin().worktree().equals(other.origin().worktree());
  }

  private static boolean failed(Activity activity) {
    return activity.outcome() == ToolCall.Outcome.FAILED;
  }

  private static Activity activity(
      Event event, Fact.ToolCalled call, String action, String target) {
    return Activity.builder()
        .action(action)
        .target(target)
        .folder(Optional.of(call.folder()).filter(folder -> !folder.isEmpty()))
        .signal(call.signal())
        .outcome(call.outcome())
        .error(Optional.of(call.error()).filter(error -> !error.isEmpty()))
        .count(1)
        .time(event.time())
        .origin(event.origin())
        .build();
  }
}
