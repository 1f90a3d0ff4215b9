package dev.wake.render;

import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.Markdown;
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
import java.util.Optional;
import java.util.function.Function;

/** The files beside the briefing. They have no budget: each holds every item of its kind, whole. */
public final class Pages {
  private static final int WHOLE = Integer.MAX_VALUE;

  /** A file, which shows one kind of item. */
  private static final class Page {
    final String name;
    final ItemKind kind;
    final Function<ProjectStatus, String> text;

    /** Its text, unless an item has a link to one of another kind. */
    final Derivation<Slots, Optional<String>> byKindAlone;

    Page(String name, ItemKind kind, Function<ProjectStatus, String> text) {
      this.name = name;
      this.kind = kind;
      this.text = text;
      byKindAlone = items -> alone(items).map(text);
    }

    Page(String name, ItemKind kind, String title) {
      this(name, kind, status -> page(title, kind, status));
    }
  }

  private static final List<Page> PAGES =
      List.of(
          new Page("decisions.md", ItemKind.DECISION, "Decisions"),
          new Page("constraints.md", ItemKind.CONSTRAINT, "Constraints"),
          new Page("blocked.md", ItemKind.BLOCKED, "Blocked on Human"),
          new Page("rejected.md", ItemKind.REJECTION, "Rejected Approaches"),
          new Page("knowledge.md", ItemKind.KNOWLEDGE, "Knowledge Map"),
          new Page("stack.json", ItemKind.TASK, StatusJson::taskStack));

  private static final List<Map.Entry<String, ItemKind>> SECTIONS =
      List.of(
          Map.entry("Latest Checkpoint", ItemKind.CHECKPOINT),
          Map.entry("Objective", ItemKind.OBJECTIVE),
          Map.entry("Constraints", ItemKind.CONSTRAINT),
          Map.entry("Blocked on Human", ItemKind.BLOCKED),
          Map.entry("Rejected Approaches", ItemKind.REJECTION),
          Map.entry("Decisions", ItemKind.DECISION),
          Map.entry("Active Tasks", ItemKind.TASK),
          Map.entry("Knowledge Map", ItemKind.KNOWLEDGE));

  private Pages() {}

  /** The text of each file, by its name. */
  public static Map<String, String> render(ProjectStatus status) {
    Map<String, String> pages = new LinkedHashMap<>();
    for (Page page : PAGES) {
      pages.put(
          page.name,
          ItemList.of(status)
              .ofKind(page.kind)
              .derived(page.byKindAlone)
              .orElseGet(() -> page.text.apply(status)));
    }
    return Collections.unmodifiableMap(pages);
  }

  /**
   * The Markdown files to commit, with a {@code projection.md} of the active items. Nothing in them
   * depends on a session, a reader or the time.
   */
  public static Map<String, String> forRepository(ProjectStatus status) {
    // A merge may have brought a forgotten item's text back into the files.
    List<Item> remembered =
        status.items().stream().filter(item -> item.status() != ItemStatus.FORGOTTEN).toList();
    Map<String, String> pages =
        new LinkedHashMap<>(
            render(ProjectStatus.builder().from(ProjectStatus.empty()).items(remembered).build()));
    pages.keySet().removeIf(name -> !name.endsWith(".md"));
    StringBuilder out =
        new StringBuilder(
            "# Project Memory\n\n"
                + "Rendered by wake from the events in this folder. Edits are overwritten.\n");
    Viewpoint anyone = Viewpoint.builder().build();
    for (Map.Entry<String, ItemKind> section : SECTIONS) {
      List<Item> items = status.active(section.getValue());
      out.append("\n## ")
          .append(section.getKey())
          .append("\n\n")
          .append(items.isEmpty() ? "_None._\n" : "");
      items.stream()
          .skip(section.getValue() == ItemKind.CHECKPOINT ? Math.max(0, items.size() - 1) : 0)
          .forEach(item -> out.append(ItemLines.longest(item, anyone)).append('\n'));
    }
    pages.put("projection.md", out.toString());
    return Collections.unmodifiableMap(pages);
  }

  /** A status of these items alone, if their links stay among them. */
  private static Optional<ProjectStatus> alone(List<Item> items) {
    ProjectStatus status = ProjectStatus.builder().from(ProjectStatus.empty()).items(items).build();
    for (Item item : items) {
      if (!isIn(item.supersedes(), status) || !isIn(item.supersededBy(), status)) {
        return Optional.empty();
      }
    }
    return Optional.of(status);
  }

  private static boolean isIn(Optional<String> link, ProjectStatus status) {
    return link.isEmpty() || status.createdBy(link.get()).isPresent();
  }

  private static String page(String title, ItemKind kind, ProjectStatus status) {
    List<Item> items = status.items(kind);
    boolean hasChains = kind == ItemKind.DECISION;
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
      inPart.forEach(item -> entry(out, item, status));
    }
    return out.toString();
  }

  private static void entry(StringBuilder out, Item item, ProjectStatus status) {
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
                    .filter(value -> !name.equals("kept_beside") && !name.equals("rivals"))
                    .forEach(value -> field(out, name, value)));
    field(
        out,
        "logged",
        Times.day(item.createdAt())
            + " by "
            + item.origin().author().map(author -> author + ", as ").orElse("")
            + item.origin().provider());
    item.supersededBy()
        .flatMap(status::createdBy)
        .ifPresent(newer -> field(out, "superseded by", newer.id()));
    // A chain is shown once, at its end, or a long one would fill the page with copies of itself.
    if (item.supersedes().isPresent() && item.supersededBy().isEmpty()) {
      field(out, "chain", chain(item, status));
    }
  }

  private static String chain(Item newest, ProjectStatus status) {
    Deque<String> ids = new ArrayDeque<>();
    // A snapshot that came with a clone may hold a cycle.
    for (Item at = newest;
        at != null && ids.size() < status.items().size();
        at = at.supersedes().flatMap(status::createdBy).orElse(null)) {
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
