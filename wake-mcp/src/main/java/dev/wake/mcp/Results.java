package dev.wake.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wake.event.HistoryEntry;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Conflict;
import dev.wake.item.Item;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Keeps a result under the clients' limits, and says how to get what was left out. */
final class Results {
  /** The lowest limit is about 40,000 bytes, and a client may escape the text once more. */
  static final int MAX_BYTES = 24_000;

  private static final int LISTED_TEXT_BYTES = 600;
  private static final int MIN_TEXT_BYTES = 100;
  private static final int CONFLICTS_SHOWN = 15;

  /** They mean nothing to a model, and {@code wake_get} has them. */
  private static final List<String> LONG_IDS = List.of("event_id", "session_id", "subagent_id");

  private Results() {}

  /** An array of items. If there are more, a last element says so. */
  static String page(JsonViews views, List<Item> items, int offset, int limit) {
    return page(views::item, items, offset, limit);
  }

  /** The same, with another view of an item. */
  static String page(Function<Item, ObjectNode> view, List<Item> items, int offset, int limit) {
    ArrayNode page = Json.array();
    int bytes = 0;
    int next = Math.min(offset, items.size());
    while (next < items.size() && page.size() < limit) {
      JsonNode item = shortened(view.apply(items.get(next)).remove(LONG_IDS), LISTED_TEXT_BYTES);
      bytes += size(item);
      if (bytes > MAX_BYTES && !page.isEmpty()) {
        break;
      }
      page.add(item);
      next++;
    }
    if (next < items.size()) {
      page.addObject().put("more", items.size() - next).put("next_offset", next);
    }
    return whole(page);
  }

  /** An array of entries, whose texts share the room. If there are more, a last element says so. */
  static String history(List<HistoryEntry> entries) {
    ArrayNode shown = Json.array();
    int textBytes = Math.max(LISTED_TEXT_BYTES, MAX_BYTES * 2 / 3 / Math.max(1, entries.size()));
    int bytes = 0;
    for (HistoryEntry entry : entries) {
      JsonNode json = shortened(JsonViews.entry(entry), textBytes);
      bytes += size(json);
      if (bytes > MAX_BYTES && !shown.isEmpty()) {
        shown.add(Json.object().put("more", entries.size() - shown.size()));
        break;
      }
      shown.add(json);
    }
    return whole(shown);
  }

  /** The newest conflicts. If there are more, a last element says how many. */
  static String conflicts(JsonViews views, List<Conflict> conflicts) {
    ArrayNode shown =
        views.conflicts(conflicts.subList(0, Math.min(conflicts.size(), CONFLICTS_SHOWN)));
    shown
        .findParents("event_id")
        .forEach(
            item ->
                ((ObjectNode) item)
                    .retain("id", "text", "scope", "provider", "author", "created_at"));
    if (shown.size() < conflicts.size()) {
      shown.addObject().put("more", conflicts.size() - CONFLICTS_SHOWN);
    }
    return whole(shortened(shown, LISTED_TEXT_BYTES));
  }

  /** The start of a rendered file. */
  static String text(String whole) {
    return Text.bytes(whole) <= MAX_BYTES
        ? whole
        : Text.head(whole, MAX_BYTES) + "\n\nThis is cut. wake_list pages through every item.\n";
  }

  /**
   * The status. If it is too large, the newest of each list, and under {@code omitted} how many are
   * not there.
   */
  static String state(ObjectNode status) {
    if (size(status) <= MAX_BYTES) {
      return Json.compact(status);
    }
    for (int kept = 32; ; kept /= 2) {
      ObjectNode cut = Json.object();
      ObjectNode omitted = Json.object();
      for (Map.Entry<String, JsonNode> section : status.properties()) {
        cut.set(section.getKey(), shortened(newest(section.getValue(), kept), LISTED_TEXT_BYTES));
        if (section.getValue().size() > kept) {
          omitted.put(section.getKey(), section.getValue().size() - kept);
        }
      }
      cut.set("omitted", omitted.put("hint", "wake_list pages through every item."));
      if (kept == 0 || size(cut) <= MAX_BYTES) {
        return Json.compact(cut);
      }
    }
  }

  /** A value, with its longest texts and lists cut if it is too large. */
  static String whole(JsonNode value) {
    String json = Json.compact(value);
    for (int limit = MAX_BYTES * 3 / 4;
        Text.bytes(json) >= MAX_BYTES + LISTED_TEXT_BYTES && limit >= MIN_TEXT_BYTES;
        limit /= 2) {
      json = Json.compact(shortened(value, limit));
    }
    return json;
  }

  private static JsonNode newest(JsonNode section, int kept) {
    if (!section.isArray()) {
      return section;
    }
    List<JsonNode> elements = new ArrayList<>();
    section.forEach(elements::add);
    elements.sort(
        Comparator.comparing(element -> !element.path("status").asText("active").equals("active")));
    return Json.array().addAll(elements.subList(0, Math.min(kept, elements.size())));
  }

  private static JsonNode shortened(JsonNode value, int textBytes) {
    if (value.isObject()) {
      ObjectNode copy = Json.object();
      value
          .properties()
          .forEach(field -> copy.set(field.getKey(), shortened(field.getValue(), textBytes)));
      return copy;
    }
    if (value.isArray()) {
      ArrayNode copy = Json.array();
      int kept = Math.min(value.size(), textBytes / 16);
      for (int i = 0; i < kept; i++) {
        copy.add(shortened(value.get(i), textBytes));
      }
      return kept < value.size() ? copy.add("… and " + (value.size() - kept) + " more") : copy;
    }
    return value.isTextual() ? TextNode.valueOf(Text.head(value.asText(), textBytes)) : value;
  }

  private static int size(JsonNode value) {
    return Text.bytes(Json.compact(value)) + 1;
  }
}
