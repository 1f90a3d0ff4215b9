package dev.wake.status;

import dev.wake.event.Event;
import dev.wake.event.Signal;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Folds tool calls into a bounded list, in which one worktree cannot crowd out another. */
final class ActivityFold {
  private static final int KEPT_PER_WORKTREE_AND_SIGNAL = 30;
  private static final int KEPT = 240;

  private final List<Activity> recent;

  ActivityFold(List<Activity> before) {
    recent = new ArrayList<>(before);
  }

  void apply(Event event, Fact.ToolCalled call) {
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

  List<Activity> result() {
    return recent;
  }

  private void add(Event event, Fact.ToolCalled call, String target) {
    String action = call.action().label();
    Predicate<Activity> sameGroup =
        old ->
            old.signal() == call.signal()
                && old.origin().worktree().equals(event.origin().worktree());
    int count = 1;
    int inGroup = 0;
    for (int i = recent.size() - 1; i >= 0; i--) {
      Activity old = recent.get(i);
      if (!sameGroup.test(old)) {
        continue;
      }
      if (old.target().equals(target)
          && old.action().equals(action)
          && old.outcome() == call.outcome()) {
        count += recent.remove(i).count();
      } else if (++inGroup >= KEPT_PER_WORKTREE_AND_SIGNAL) {
        recent.remove(i);
      }
    }
    recent.add(
        Activity.builder()
            .action(action)
            .target(target)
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
