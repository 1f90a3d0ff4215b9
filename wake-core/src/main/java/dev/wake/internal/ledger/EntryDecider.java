package dev.wake.internal.ledger;

import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.internal.curation.Tasks;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.EventMask;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Text;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.item.Field;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Decides what an entry means against the current status: its id, and the items that it names. */
public final class EntryDecider {
  private static final int MAX_NAME_LENGTH = 100;

  private final EntryKind kind;
  private final Origin writer;
  private final Map<String, String> details = new LinkedHashMap<>();
  private final Map<String, List<String>> lists = new LinkedHashMap<>();
  private final Map<String, List<String>> references = new LinkedHashMap<>();

  /** Makes the checks that need no status, so that a refused entry creates no store. */
  public EntryDecider(
      Entry entry,
      ProjectPaths paths,
      Supplier<Optional<String>> head,
      Redactor redactor,
      Origin writer) {
    this.writer = writer;
    EventMask mask = new EventMask(redactor);
    kind = entry.kind();
    for (Field field : kind.fields()) {
      boolean isPath = Set.of("scope", "files", "deny_path").contains(field.name());
      List<String> values =
          entry.values(field.name()).stream()
              .map(value -> isPath ? paths.typed(value) : value)
              .map(value -> mask.field(field.name(), value))
              .toList();
      if (field.repeats() && !values.isEmpty()) {
        lists.put(field.name(), values);
      } else if (!values.isEmpty()) {
        details.put(field.name(), values.get(0));
      }
    }
    if (details.containsKey("scope") || lists.containsKey("files")) {
      head.get().ifPresent(commit -> details.put(Fact.Logged.BASE_COMMIT, commit));
    }
    if (kind == EntryKind.CONSTRAINT) {
      details.putIfAbsent("severity", "hard");
    }
    if (Stream.of(kind.textField(), "topic", "task_id").noneMatch(details::containsKey)) {
      throw textMissing();
    }
    String name = details.getOrDefault(kind.idKey(), "");
    if (name.length() > MAX_NAME_LENGTH || !name.equals(Text.oneLine(name))) {
      throw WakeException.badInput(
          "The " + kind.idKey() + " " + Text.quoted(name) + " cannot serve as an id.",
          "Use one line of at most " + MAX_NAME_LENGTH + " characters.");
    }
  }

  /** Adds a detail that is not one of the kind's fields. */
  EntryDecider with(String name, String value) {
    details.put(name, value);
    return this;
  }

  EntryKind kind() {
    return kind;
  }

  /** What makes an import's entry the same as another, or as an item. */
  String sameness() {
    return sameness(details.getOrDefault("scope", Item.EVERYWHERE));
  }

  String sameness(String scope) {
    return sameness(
        kind.itemKind(),
        details.getOrDefault(kind.textField(), details.getOrDefault("topic", "")),
        details.getOrDefault("topic", ""),
        scope);
  }

  /** The same for an item, in each scope that it has had. */
  static Stream<String> sameness(Item item) {
    return Stream.concat(
            Stream.of(item.scope()),
            item.history().stream()
                .filter(change -> change.action().equals("rescoped"))
                .map(change -> change.note().replaceFirst("^Formerly: ", "")))
        .map(scope -> sameness(item.kind(), item.text(), item.detail("topic").orElse(""), scope));
  }

  private static String sameness(ItemKind kind, String text, String topic, String scope) {
    return kind + "\n" + Text.oneLine(text) + "\n" + Text.oneLine(topic) + "\n" + scope;
  }

  /**
   * The fact to store in the event with this id, after {@code taken} others of its kind in one
   * append.
   */
  Fact.Logged decide(ProjectStatus status, String eventId, int taken) {
    refer(status, "resolves", ItemKind.BLOCKED)
        .filter(blocker -> !blocker.isActive())
        .ifPresent(
            blocker -> {
              throw WakeException.badInput(
                  blocker.id() + " is already " + blocker.status().label() + ".",
                  "Add the note without resolving anything.");
            });
    refer(status, "supersedes", ItemKind.DECISION)
        .filter(older -> !older.isActive())
        .ifPresent(
            older -> {
              String successor =
                  older
                      .supersededBy()
                      .flatMap(status::createdBy)
                      .map(newer -> " by " + newer.id())
                      .orElse("");
              throw WakeException.badInput(
                  older.id() + " is already " + older.status().label() + successor + ".",
                  "Supersede the decision that is active now, or log this one without superseding"
                      + " any.");
            });
    String shortId =
        kind.itemKind() == ItemKind.TASK || kind.itemKind() == ItemKind.TYPE
            ? decideNamed(status, eventId)
            : ItemLookup.next(status, kind.itemKind(), taken);
    return new Fact.Logged(kind, Optional.of(shortId), details, lists, references);
  }

  /** Tasks and types are named by their writers, so an entry may be about one that exists. */
  private String decideNamed(ProjectStatus status, String eventId) {
    String given = details.remove("task_id");
    Optional<String> name = Optional.ofNullable(given != null ? given : details.get("name"));
    Optional<Item> existing =
        name.isPresent()
            ? ItemLookup.single(status, kind.itemKind(), name.get())
            : status.active(ItemKind.TASK).stream()
                .filter(
                    task ->
                        kind != EntryKind.TASK_ADD
                            && !task.isAutomatic()
                            && task.text().equalsIgnoreCase(details.get("description")))
                .findFirst();
    if (kind == EntryKind.TASK_START) {
      existing.ifPresent(task -> Tasks.requireFree(task, status, writer));
    }
    if (kind == EntryKind.TASK_ADD
        && existing
            .filter(
                task ->
                    !task.isActive()
                        || !task.text().equals(details.getOrDefault("description", task.text())))
            .isPresent()) {
      throw WakeException.badInput(
          "There is a task " + Text.quoted(existing.get().id()) + " already.",
          "Choose another id, or leave it out. To change an open task, give only its id.");
    }
    if (kind.itemKind() == ItemKind.TASK && !details.containsKey("description")) {
      details.put(
          "description",
          existing.orElseThrow(() -> ItemLookup.missing("task", name.orElse(""))).text());
    }
    // Agents name parents that they never logged, so an unknown parent stays a plain name.
    Optional.ofNullable(details.get("parent_id"))
        .flatMap(parent -> ItemLookup.single(status, ItemKind.TASK, parent))
        .ifPresent(parent -> refer(status, "parent_id", ItemKind.TASK));
    List<Item> first =
        lists.getOrDefault("depends_on", List.of()).stream()
            .map(id -> ItemLookup.require(status, ItemKind.TASK, id))
            .toList();
    existing.ifPresent(task -> Tasks.requireNoCycle(task, first, status));
    if (!first.isEmpty()) {
      lists.put("depends_on", first.stream().map(Item::shortId).toList());
      references.put("depends_on", first.stream().map(Item::eventId).toList());
    }
    references.put(Fact.Logged.SELF, List.of(existing.map(Item::eventId).orElse(eventId)));
    return existing
        .map(Item::shortId)
        .or(() -> name)
        .orElseGet(() -> ItemLookup.next(status, ItemKind.TASK, 0));
  }

  private Optional<Item> refer(ProjectStatus status, String field, ItemKind itemKind) {
    Optional<Item> named =
        Optional.ofNullable(details.get(field)).map(id -> ItemLookup.require(status, itemKind, id));
    named.ifPresent(
        item -> {
          details.put(field, item.shortId());
          references.put(field, List.of(item.eventId()));
        });
    return named;
  }

  private WakeException textMissing() {
    String help =
        kind.fields().stream()
            .filter(field -> field.name().equals(kind.textField()))
            .findFirst()
            .orElseThrow()
            .help();
    return WakeException.badInput(
        "The field " + kind.textField() + " is missing or blank.",
        "Give it a text: " + help.toLowerCase(Locale.ROOT) + ".");
  }
}
