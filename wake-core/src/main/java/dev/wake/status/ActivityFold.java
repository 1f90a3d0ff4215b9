package dev.wake.status;

import dev.wake.event.Event;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.Imported;
import dev.wake.internal.fact.Results;
import dev.wake.internal.fact.Targets;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Folds tool calls into a bounded list, in which edits cannot crowd out failures, nor one worktree
 * another.
 */
final class ActivityFold {
  private static final int KEPT_PER_WORKTREE_AND_SIGNAL = 30;
  private static final int KEPT_FAILURES_PER_WORKTREE = 10;
  private static final int KEPT = 240;
  private static final int MAX_SAID_BYTES = 600;
  private static final Pattern PROGRAM_AND_VERB =
      Pattern.compile("(?:cd \\S+ && )?+\\S++(?: (?:-\\S*+|run\\b|exec\\b)){0,3}+ \\S++");
  private static final String MERGED_STREAMS = " 2>&1";

  /** An activity, with what each later call compares it by at hand. */
  private static final class Line {
    final Activity activity;
    final boolean failed;
    final Signal signal;
    final String worktree;
    final int targetHash;

    /** Set only if it failed. */
    final String command;

    private @Nullable List<String> checks;

    int count;

    Line(Activity activity) {
      this.activity = activity;
      failed = activity.outcome() == ToolCall.Outcome.FAILED;
      signal = activity.signal();
      worktree = activity.origin().worktree().orElse("");
      targetHash = activity.target().hashCode();
      command = failed ? activity.target().replace(MERGED_STREAMS, "") : "";
      count = activity.count();
    }

    /** A new outcome replaces the old one, but a failed edit does not undo the edits before it. */
    boolean replaces(Line old) {
      return targetHash == old.targetHash
          && old.activity.target().equals(activity.target())
          && old.activity.action().equals(activity.action())
          && old.activity.folder().equals(activity.folder())
          && old.worktree.equals(worktree)
          && !(failed
              && (activity.action().equals(Action.EDIT.label())
                  || activity.action().equals("delete"))
              && old.activity.outcome() == ToolCall.Outcome.OK);
    }

    List<String> checks() {
      if (checks == null) {
        checks = checksOf(activity);
      }
      return checks;
    }

    boolean competesWith(Line other) {
      return signal == other.signal && failed == other.failed && worktree.equals(other.worktree);
    }

    Activity counted() {
      return count == activity.count()
          ? activity
          : Activity.builder().from(activity).count(count).build();
    }
  }

  private final List<Line> recent = new ArrayList<>();

  ActivityFold(List<Activity> before) {
    for (Activity activity : before) {
      recent.add(new Line(activity));
    }
  }

  void apply(Event event, Fact.ToolCalled call) {
    if (call.outcome() == ToolCall.Outcome.OK && !call.target().isEmpty()) {
      passed(event, call);
    }
    if (call.signal() != Signal.HIGH && call.signal() != Signal.MEDIUM) {
      return;
    }
    boolean byFile = call.action() == Action.EDIT || call.action() == Action.READ;
    if (byFile && !call.files().isEmpty()) {
      for (String file : call.files()) {
        add(event, call, file);
      }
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
            "",
            Results.NONE),
        action,
        Text.head(text, MAX_SAID_BYTES));
  }

  List<Activity> result() {
    List<Activity> activities = new ArrayList<>(recent.size());
    for (Line line : recent) {
      activities.add(line.counted());
    }
    return activities;
  }

  /** A command that passes is no longer failing, even if it is not worth a line of its own. */
  private void passed(Event event, Fact.ToolCalled call) {
    String command = call.target().replace(MERGED_STREAMS, "");
    List<String> passing = passingChecks(call);
    for (int i = recent.size() - 1; i >= 0; i--) {
      Line old = recent.get(i);
      if (old.failed
          && (((old.command.equals(command) || triesAgain(event, call, old))
                  && old.activity.folder().orElse("").equals(call.folder()))
              || passesChecks(passing, i))
          && old.worktree.equals(event.origin().worktree().orElse(""))
          && !old.activity.time().isAfter(event.time())) {
        recent.remove(i);
      }
    }
  }

  /** Whether its session runs the same program and sub-command with other arguments. */
  private static boolean triesAgain(Event event, Fact.ToolCalled call, Line old) {
    if (!old.checks().isEmpty()
        || !call.target().regionMatches(0, old.command, 0, old.command.indexOf(' ') + 2)
        || !old.activity.origin().session().equals(event.origin().session())
        || !old.activity.action().equals(call.action().label())) {
      return false;
    }
    Matcher start = PROGRAM_AND_VERB.matcher(old.command);
    return start.lookingAt() && (call.target() + " ").startsWith(start.group() + " ");
  }

  /** Whether each check of a failed line has now passed, in this call or in one since. */
  private boolean passesChecks(List<String> passing, int failure) {
    Line old = recent.get(failure);
    if (passing.isEmpty() || Collections.disjoint(passing, old.checks())) {
      return false;
    }
    List<String> left = new ArrayList<>(old.checks());
    left.removeAll(passing);
    for (int i = failure + 1;
        i < recent.size() && !left.isEmpty() && left.size() < old.checks().size();
        i++) {
      Line later = recent.get(i);
      if (later.activity.outcome() == ToolCall.Outcome.OK && later.worktree.equals(old.worktree)) {
        left.removeAll(later.checks());
      }
    }
    return left.isEmpty();
  }

  private static List<String> passingChecks(Fact.ToolCalled call) {
    if (call.results().checks().isEmpty()) {
      return List.of();
    }
    List<String> keys = new ArrayList<>();
    for (Results.Check check : call.results().checks()) {
      if (check.outcome() == ToolCall.Outcome.OK) {
        keys.addAll(Targets.keys(check.command(), ""));
      }
    }
    if (call.action() != Action.COMMIT
        && !(call.folder().isEmpty()
            && call.target().equals(call.results().checks().get(0).command()))) {
      keys.addAll(Targets.keys(call.target(), call.folder()));
    }
    return keys;
  }

  private static List<String> checksOf(Activity activity) {
    return activity.action().equals("test") || activity.action().equals("build")
        ? Targets.keys(activity.target(), activity.folder().orElse(""))
        : List.of();
  }

  private void add(Event event, Fact.ToolCalled call, String target) {
    add(event, call, call.removed().contains(target) ? "delete" : call.action().label(), target);
  }

  private void add(Event event, Fact.ToolCalled call, String action, String target) {
    Line line = new Line(activity(event, call, action, target));
    int room = line.failed ? KEPT_FAILURES_PER_WORKTREE : KEPT_PER_WORKTREE_AND_SIGNAL;
    // A call from a transcript takes its place by its time.
    int place = recent.size();
    while (Imported.is(event)
        && place > 0
        && recent.get(place - 1).activity.time().isAfter(event.time())) {
      Line newer = recent.get(--place);
      room -= newer.competesWith(line) ? 1 : 0;
      if (room <= 0 || newer.replaces(line)) {
        return;
      }
    }
    for (int i = place - 1; i >= 0; i--) {
      Line old = recent.get(i);
      boolean replaced = line.replaces(old);
      if (replaced && old.activity.outcome() == call.outcome()) {
        line.count += old.count;
      }
      if (replaced || (old.competesWith(line) && --room <= 0)) {
        recent.remove(i);
        place--;
      }
    }
    recent.add(place, line);
    if (recent.size() > KEPT) {
      recent.remove(0);
    }
  }

  private static Activity activity(
      Event event, Fact.ToolCalled call, String action, String target) {
    return Activity.builder()
        .action(action)
        .target(target)
        .folder(call.folder().isEmpty() ? Optional.empty() : Optional.of(call.folder()))
        .signal(call.signal())
        .outcome(call.outcome())
        .error(call.error().isEmpty() ? Optional.empty() : Optional.of(call.error()))
        .count(1)
        .time(event.time())
        .origin(event.origin())
        .build();
  }
}
