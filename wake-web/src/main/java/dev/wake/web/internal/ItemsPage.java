package dev.wake.web.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Wake;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The list of items, and one item with all that it is tied to. */
final class ItemsPage {
  private static final int MAX_ROWS = 2_000;

  private ItemsPage() {}

  static JsonNode list(Visitor visitor, Query query) {
    Wake wake = visitor.wake();
    ProjectStatus status = wake.status();
    Optional<ItemKind> kind = query.given("kind").map(ItemKind::parse);
    String wanted = query.given("status").orElse("active");
    List<Item> found =
        query
            .given("q")
            .map(text -> wake.search(text, kind.map(Set::of).orElse(Set.of()), MAX_ROWS).stream())
            .orElseGet(() -> newestFirst(kind.map(status::items).orElse(status.items())))
            .filter(item -> has(item, wanted))
            .toList();
    ObjectNode json =
        Json.object().put("total", found.size()).put("any", !status.items().isEmpty());
    List<Item> shown =
        found.subList(0, Math.min(found.size(), query.number("limit", 50, 1, MAX_ROWS)));
    json.putArray("items").addAll(shown.stream().map(ItemsPage::brief).toList());
    if (kind.equals(Optional.of(ItemKind.TASK))) {
      json.set("graph", Graph.ofTasks(shown, status));
    }
    return json;
  }

  static JsonNode one(Visitor visitor, Query query) {
    ProjectStatus status = visitor.wake().status();
    Item item = named(visitor, query.text("id"));
    ObjectNode json = Json.object();
    json.set("item", new JsonViews(status).found(List.of(item)));
    Proposals.sessionOf(item).ifPresent(id -> json.withObjectProperty("item").put("session", id));
    json.set("chain", Graph.ofSupersessions(item, status));
    return json.set(
        "graph", Graph.ofTasks(item.kind() == ItemKind.TASK ? List.of(item) : List.of(), status));
  }

  /** By its event's id, which never changes, or by the id that the briefing shows. */
  static Item named(Visitor visitor, String id) {
    return visitor.wake().status().createdBy(id).orElseGet(() -> visitor.wake().get(id).get(0));
  }

  static ObjectNode brief(Item item) {
    return Json.object()
        .put("id", item.id())
        .put("event_id", item.eventId())
        .put("kind", item.kind().label())
        .put("status", item.status().label())
        .put("text", Text.head(item.text(), 300))
        .put("scope", Text.head(item.scope(), 100))
        .put("hard", item.isHardConstraint())
        .put("by", item.origin().author().orElse(item.origin().provider()))
        .put("created_at", Times.format(item.createdAt()));
  }

  static Stream<Item> newestFirst(List<Item> items) {
    return IntStream.iterate(items.size() - 1, at -> at >= 0, at -> at - 1).mapToObj(items::get);
  }

  private static boolean has(Item item, String status) {
    return switch (status) {
      case "all" -> true;
      case "retired" -> !item.isActive() && item.status() != ItemStatus.PROPOSED;
      default -> item.status().label().equals(status);
    };
  }
}
