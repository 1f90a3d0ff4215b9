package dev.wake.internal.curation;

import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.internal.items.Succession;
import dev.wake.internal.ledger.ItemLookup;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Which tasks can be taken, and by whom. */
public final class Tasks {
  private static final int USUAL_PRIORITY = 2;

  private Tasks() {}

  public static boolean isStarted(Item task) {
    return task.isActive() && task.detail("progress").filter("started"::equals).isPresent();
  }

  /**
   * The tasks that no one has started and that wait for no other: the most urgent first, then the
   * oldest.
   */
  public static List<Item> ready(ProjectStatus status, Origin reader) {
    return status.active(ItemKind.TASK).stream()
        .filter(task -> !isStarted(task) && waitsFor(task, status).isEmpty())
        // A session's own todo list is not for other agents while it runs.
        .filter(
            task ->
                !task.isAutomatic()
                    || reader.provider().equals(Origin.HUMAN)
                    || !isHeldByAnother(task, status, reader))
        .sorted(
            Comparator.comparingInt(
                task ->
                    task.detail("priority")
                        .filter(number -> number.matches("[0-9]{1,9}"))
                        .map(Integer::parseInt)
                        .orElse(USUAL_PRIORITY)))
        .toList();
  }

  /** The open tasks that one depends on. */
  public static List<Item> waitsFor(Item task, ProjectStatus status) {
    return dependencies(task, status).filter(Item::isActive).toList();
  }

  /** Refuses a start of a task that someone else is working on. Call it under the store's lock. */
  public static void requireFree(Item task, ProjectStatus status, Origin claimant) {
    // A task that never stood in the queue is its writer's note, which scripts start again at will.
    boolean ownNote =
        task.history().stream().noneMatch(change -> change.action().equals("added"))
            && claimant.session().isEmpty()
            && claimant.provider().equals(task.origin().provider())
            && (task.origin().author().isEmpty()
                || claimant.author().isEmpty()
                || claimant.author().equals(task.origin().author()))
            && claimant.worktree().equals(task.origin().worktree());
    if (isStarted(task) && !ownNote && isHeldByAnother(task, status, claimant)) {
      throw WakeException.badInput(
          "The task "
              + Text.quoted(task.id())
              + " is already claimed, by "
              + task.origin().provider()
              + " at "
              + Times.minute(task.lastChange().time())
              + ".",
          "Take another that is ready. If it was given up, `wake log task-add --task-id ID` puts it"
              + " back.");
    }
  }

  /** Refuses dependencies that would lead back to the task. */
  public static void requireNoCycle(Item task, List<Item> first, ProjectStatus status) {
    Map<String, String> reachedFrom = new HashMap<>();
    Deque<Item> waiting = new ArrayDeque<>(first);
    first.forEach(item -> reachedFrom.put(item.id(), task.id()));
    while (!waiting.isEmpty() && !reachedFrom.containsKey(task.id())) {
      Item next = waiting.remove();
      dependencies(next, status)
          .filter(item -> reachedFrom.putIfAbsent(item.id(), next.id()) == null)
          .forEach(waiting::add);
    }
    if (reachedFrom.containsKey(task.id())) {
      Deque<String> cycle = new ArrayDeque<>(List.of(task.id()));
      do {
        cycle.addFirst(reachedFrom.getOrDefault(cycle.getFirst(), task.id()));
      } while (!cycle.getFirst().equals(task.id()));
      throw WakeException.badInput(
          "That would be a cycle: " + String.join(" → ", cycle) + ".",
          "Leave one of these dependencies out.");
    }
  }

  /** Refuses a successor whose dependencies wait for the task that it replaces. */
  public static void requireReplaceable(Item task, List<String> dependsOn, ProjectStatus status) {
    requireNoCycle(task, dependencies(task, dependsOn, status).toList(), status);
  }

  /**
   * A claim ends with its session. One that was made outside any lasts until the task is put back.
   */
  private static boolean isHeldByAnother(Item task, ProjectStatus status, Origin asking) {
    return task.origin()
        .session()
        .map(
            id ->
                !asking.session().equals(Optional.of(id))
                    && status.session(id).filter(Session::open).isPresent())
        .orElse(true);
  }

  /**
   * All the tasks that one depends on, done ones too. A superseded one gives way to its successor.
   */
  public static Stream<Item> dependencies(Item task, ProjectStatus status) {
    return dependencies(task, task.list("depends_on"), status);
  }

  private static Stream<Item> dependencies(Item task, List<String> ids, ProjectStatus status) {
    return ids.stream()
        .flatMap(id -> ItemLookup.ofKind(status, ItemKind.TASK, id).stream())
        .map(first -> Succession.last(first, status::createdBy))
        .filter(first -> !first.eventId().equals(task.eventId()));
  }
}
