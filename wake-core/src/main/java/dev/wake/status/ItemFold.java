package dev.wake.status;

import dev.wake.event.Event;
import dev.wake.internal.fact.Fact;
import dev.wake.item.Change;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Folds Smart Events into items. */
final class ItemFold {
  /** Fields that become properties of the item itself, and not details. */
  private static final Set<String> LIFTED =
      Set.of("scope", "supersedes", "task_id", Fact.Logged.STATUS);

  private final List<Item> before;

  // Made only when a Smart Event comes, so that a tool call's cost does not grow with the items.
  private @Nullable ItemTable table;

  ItemFold(List<Item> before) {
    this.before = before;
  }

  List<Item> result() {
    return table == null ? before : table.finish();
  }

  void logged(Event event, Fact.Logged fact) {
    Optional<Item> existing = subjectOf(event, fact);
    if (existing.isPresent() && !isNamed(existing.get().kind())) {
      new ChangeFold(table(), event).revise(existing.get(), fact, details(Map.of(), fact));
    } else if (existing.isPresent()) {
      update(existing.get(), event, fact);
    } else {
      create(event, fact);
    }
    Optional.ofNullable(fact.details().get("resolves"))
        .flatMap(id -> find(event, ItemKind.BLOCKED, fact.reference("resolves"), Optional.of(id)))
        .ifPresent(
            blocker -> new ChangeFold(table(), event).answer(blocker, fact.text().orElse("")));
  }

  /** It replaces the one that wake saved for the same session before. */
  void automaticCheckpoint(Event event, Fact.Logged fact) {
    Optional<Item> earlier =
        table()
            .active(ItemKind.CHECKPOINT)
            .filter(
                item ->
                    item.isAutomatic() && item.origin().session().equals(event.origin().session()))
            .findFirst();
    if (table().createdBy(event.id()).isPresent()) {
      return;
    }
    create(event, fact);
    Item saved = table().createdBy(event.id()).orElseThrow();
    table().replace(Item.builder().from(saved).putDetails("automatic", "true").build());
    earlier.ifPresent(older -> new ChangeFold(table(), event).supersede(older, saved, ""));
  }

  /** The item that an event moves along. Only a task or a type can be named by its short id. */
  private Optional<Item> subjectOf(Event event, Fact.Logged fact) {
    ItemKind kind = fact.kind().itemKind();
    Optional<Item> own = table().createdBy(event.id());
    if (own.isPresent()) {
      return own;
    }
    if (!isNamed(kind)) {
      return find(event, kind, fact.reference(Fact.Logged.SELF), Optional.empty());
    }
    return find(event, kind, fact.reference(Fact.Logged.SELF), fact.shortId())
        .filter(item -> !reusesId(fact, item));
  }

  private static boolean isNamed(ItemKind kind) {
    return kind == ItemKind.TASK || kind == ItemKind.TYPE;
  }

  /** The Python tool's numbering restarts, so new work may start under a finished task's id. */
  private static boolean reusesId(Fact.Logged fact, Item task) {
    return fact.kind() == EntryKind.TASK_START
        && fact.reference(Fact.Logged.SELF).isEmpty()
        && !task.isActive()
        && fact.text().filter(text -> !text.equals(task.text())).isPresent();
  }

  private Optional<Item> find(
      Event event, ItemKind kind, Optional<String> eventId, Optional<String> shortId) {
    return eventId.isPresent()
        ? table().createdBy(eventId.get()).filter(item -> item.kind() == kind)
        : shortId.flatMap(id -> table().newest(kind, id, event.time()));
  }

  private void create(Event event, Fact.Logged fact) {
    ItemKind kind = fact.kind().itemKind();
    String shortId = fact.shortId().orElseGet(() -> table().nextShortId(kind));
    Optional<Item> replaced =
        kind == ItemKind.OBJECTIVE
            ? table().active(kind).findFirst()
            : Optional.ofNullable(fact.details().get("supersedes"))
                .flatMap(id -> find(event, kind, fact.reference("supersedes"), Optional.of(id)));
    replaced.filter(Item::isActive).ifPresent(older -> supersede(older, event));
    table()
        .add(
            Item.builder()
                .shortId(shortId)
                .eventId(event.id())
                .kind(kind)
                .status(statusAfter(fact))
                .text(fact.text().orElse(shortId))
                .scope(fact.details().getOrDefault("scope", Item.EVERYWHERE))
                .details(details(Map.of(), fact))
                .lists(fact.lists())
                .origin(event.origin())
                .createdAt(event.time())
                .supersedes(replaced.map(Item::eventId))
                .addHistory(change(event, action(fact), ""))
                .build());
  }

  private void update(Item item, Event event, Fact.Logged fact) {
    Map<String, List<String>> lists = new LinkedHashMap<>(item.lists());
    lists.putAll(fact.lists());
    String note = fact.text().filter(text -> !text.equals(item.text())).orElse("");
    // What comes with a task's completion tells its outcome, and does not rename it.
    boolean renamed = !note.isEmpty() && fact.kind() != EntryKind.TASK_DONE;
    Item.Builder after =
        Item.builder()
            .from(item)
            .status(statusAfter(fact))
            .supersededBy(Optional.empty())
            .text(renamed ? note : item.text())
            .details(details(item.details(), fact))
            .lists(lists)
            .addHistory(change(event, action(fact), renamed ? "Formerly: " + item.text() : note));
    // A task belongs to the worktree that works on it, not to the one that planned it.
    if (fact.kind() == EntryKind.TASK_START) {
      after.origin(event.origin());
    }
    table().replace(after.build());
  }

  private void supersede(Item older, Event event) {
    table()
        .replace(
            Item.builder()
                .from(older)
                .status(ItemStatus.SUPERSEDED)
                .supersededBy(event.id())
                .addHistory(change(event, "superseded", ""))
                .build());
  }

  private static Map<String, String> details(Map<String, String> earlier, Fact.Logged fact) {
    Map<String, String> details = new LinkedHashMap<>(earlier);
    details.putAll(fact.details());
    details.remove(fact.kind().textField());
    details.keySet().removeAll(LIFTED);
    // A new priority or dependency does not take a task from the one who has it.
    boolean replans =
        fact.kind() == EntryKind.TASK_ADD
            && earlier.containsKey("progress")
            && (fact.details().containsKey("priority") || !fact.lists().isEmpty());
    if (fact.kind().itemKind() == ItemKind.TASK && !replans) {
      details.put("progress", action(fact));
    }
    return details;
  }

  private static ItemStatus statusAfter(Fact.Logged fact) {
    return fact.kind() == EntryKind.TASK_DONE
        ? ItemStatus.COMPLETED
        : ChangeFold.statusIn(fact).orElse(ItemStatus.ACTIVE);
  }

  private static String action(Fact.Logged fact) {
    return switch (fact.kind()) {
      case TASK_ADD -> "added";
      case TASK_START -> "started";
      case TASK_DONE -> "completed";
      default -> fact.isProposal() ? "proposed" : "logged";
    };
  }

  private static Change change(Event event, String action, String note) {
    return new Change(event.id(), event.time(), event.origin().provider(), action, note);
  }

  ItemTable table() {
    if (table == null) {
      table = new ItemTable(before);
    }
    return table;
  }
}
