package dev.wake.status;

import dev.wake.event.Event;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Fact;
import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Folds the changes of a client's todo list into private tasks. */
final class TodoFold {
  private TodoFold() {}

  static void apply(ItemTable table, Event event, Fact.TodoChanged fact) {
    String action =
        switch (fact.state()) {
          case PENDING -> "added";
          case STARTED -> "started";
          case DONE -> "completed";
          case DROPPED -> "withdrawn";
        };
    Optional<Item> known =
        table
            .named(fact.task(), event.time())
            .filter(Item::isAutomatic)
            .filter(item -> item.kind() == ItemKind.TASK);
    Map<String, String> details =
        new LinkedHashMap<>(known.map(Item::details).orElse(Map.of("automatic", "true")));
    if (fact.state() != ToolCall.Todo.State.DROPPED) {
      details.put("progress", action);
    }
    if (!fact.key().isEmpty()) {
      details.put("client_id", fact.key());
    }
    Item task =
        known
            .map(item -> Item.builder().from(item))
            .orElseGet(
                () ->
                    Item.builder()
                        .shortId(fact.task().shortId())
                        .eventId(event.id())
                        .kind(ItemKind.TASK)
                        .createdAt(event.time()))
            .text(fact.text())
            .details(details)
            .origin(event.origin())
            .supersededBy(Optional.empty())
            .status(
                fact.state() == ToolCall.Todo.State.DONE
                    ? ItemStatus.COMPLETED
                    : fact.state() == ToolCall.Todo.State.DROPPED
                        ? ItemStatus.WITHDRAWN
                        : ItemStatus.ACTIVE)
            .addHistory(new Change(event.id(), event.time(), event.origin().provider(), action, ""))
            .build();
    if (known.isPresent()) {
      table.replace(task);
    } else {
      table.add(task);
    }
  }
}
