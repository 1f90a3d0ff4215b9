package dev.wake.render;

import dev.wake.internal.text.Times;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The files beside the briefing. They have no budget: each holds every item of its kind, whole. */
public final class Pages {
  private static final int WHOLE = Integer.MAX_VALUE;

  private Pages() {}

  /** The text of each file, by its name. */
  public static Map<String, String> render(ProjectStatus status) {
    Map<String, Item> byEvent =
        status.items().stream().collect(Collectors.toMap(Item::eventId, item -> item));
    Map<String, String> pages = new LinkedHashMap<>();
    pages.put("decisions.md", page("Decisions", status.items(ItemKind.DECISION), byEvent, true));
    pages.put(
        "constraints.md", page("Constraints", status.items(ItemKind.CONSTRAINT), byEvent, false));
    pages.put(
        "blocked.md", page("Blocked on Human", status.items(ItemKind.BLOCKED), byEvent, false));
    pages.put(
        "rejected.md",
        page("Rejected Approaches", status.items(ItemKind.REJECTION), byEvent, false));
    pages.put(
        "knowledge.md", page("Knowledge Map", status.items(ItemKind.KNOWLEDGE), byEvent, false));
    pages.put("stack.json", StatusJson.taskStack(status));
    return Collections.unmodifiableMap(pages);
  }

  private static String page(
      String title, List<Item> items, Map<String, Item> byEvent, boolean hasChains) {
    StringBuilder out = new StringBuilder("# " + title + "\n");
    for (ItemStatus part : ItemStatus.values()) {
      List<Item> inPart = items.stream().filter(item -> item.status() == part).toList();
      if (inPart.isEmpty()
          && part != ItemStatus.ACTIVE
          && !(hasChains && part == ItemStatus.SUPERSEDED)) {
        continue;
      }
      out.append("\n## ")
          .append(part.name().charAt(0))
          .append(part.label().substring(1))
          .append("\n\n");
      out.append(inPart.isEmpty() ? "_None._\n" : "");
      inPart.forEach(item -> entry(out, item, byEvent));
    }
    return out.toString();
  }

  private static void entry(StringBuilder out, Item item, Map<String, Item> byEvent) {
    out.append(ItemLines.head(item, WHOLE)).append('\n');
    item.details()
        .forEach(
            (name, value) -> {
              if (!name.equals("severity") && !name.equals("topic") && !name.startsWith("base_")) {
                field(out, name, value);
              }
            });
    item.lists()
        .forEach(
            (name, values) ->
                values.stream()
                    .filter(value -> !name.equals("kept_beside"))
                    .forEach(value -> field(out, name, value)));
    field(out, "logged", Times.day(item.createdAt()) + " by " + item.origin().provider());
    item.supersededBy()
        .map(byEvent::get)
        .ifPresent(newer -> field(out, "superseded by", newer.id()));
    // A chain is shown once, at its end, or a long one would fill the page with copies of itself.
    if (item.supersedes().isPresent() && item.supersededBy().isEmpty()) {
      field(out, "chain", chain(item, byEvent));
    }
  }

  private static String chain(Item newest, Map<String, Item> byEvent) {
    Deque<String> ids = new ArrayDeque<>();
    for (Item at = newest; at != null; at = at.supersedes().map(byEvent::get).orElse(null)) {
      ids.addFirst(at.id());
    }
    return String.join(" → ", ids);
  }

  private static void field(StringBuilder out, String name, String value) {
    out.append("  - ")
        .append(name.replace('_', ' '))
        .append(": ")
        .append(Markdown.text(value, WHOLE))
        .append('\n');
  }
}
