package dev.wake.render;

import dev.wake.event.Origin;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.EpisodeLines;
import dev.wake.internal.view.Markdown;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An item as one line of the briefing. */
final class ItemLines {
  private static final int SHORT_BYTES = 160;
  private static final int TEXT_BYTES = 400;
  private static final int ESSENTIAL_TEXT_BYTES = 1200;
  private static final int DETAIL_BYTES = 240;
  private static final int LONGEST_BYTES = 2000;

  /** The details worth their bytes, in the order shown. */
  private static final List<Map.Entry<String, String>> LABELS =
      List.of(
          Map.entry("description", "Records"),
          Map.entry("when_to_log", "When"),
          Map.entry("rationale", "Why"),
          Map.entry("reason", "Why"),
          Map.entry("deny_command", "Do not run"),
          Map.entry("deny_path", "Do not change"),
          Map.entry("deny_content", "Do not write"),
          Map.entry("rejected", "Rejected"),
          Map.entry("context", "Context"),
          Map.entry("details", "Details"),
          Map.entry("next_steps", "Next"),
          Map.entry("priority", "Priority"),
          Map.entry("depends_on", "After"),
          Map.entry("parent_id", "Part of"),
          Map.entry("files", "Files"));

  private ItemLines() {}

  /** Only what it says, for when the full lines of the essential items do not fit. */
  static String brief(Item item) {
    return head(item, SHORT_BYTES);
  }

  static String full(Item item, Viewpoint viewpoint) {
    boolean essential =
        item.isHardConstraint()
            || item.kind() == ItemKind.CHECKPOINT
            || item.kind() == ItemKind.BLOCKED;
    return line(item, viewpoint, essential ? ESSENTIAL_TEXT_BYTES : TEXT_BYTES, DETAIL_BYTES);
  }

  /** For room that is left when everything else is in. */
  static String longest(Item item, Viewpoint viewpoint) {
    return line(item, viewpoint, LONGEST_BYTES, LONGEST_BYTES);
  }

  private static String line(Item item, Viewpoint viewpoint, int textBytes, int detailBytes) {
    StringBuilder line = new StringBuilder(head(item, textBytes));
    for (Map.Entry<String, String> label : LABELS) {
      String key = label.getKey();
      String value =
          item.detail(key)
              .orElseGet(() -> String.join(key.equals("rejected") ? "; " : ", ", item.list(key)));
      if (!value.isBlank()) {
        line.append(" | ")
            .append(label.getValue())
            .append(": ")
            .append(Markdown.text(value, detailBytes));
      }
    }
    if (item.kind() == ItemKind.TASK && !item.lastChange().note().isEmpty() && !item.isActive()) {
      line.append(" | Outcome: ").append(Markdown.text(item.lastChange().note(), detailBytes));
    }
    if (item.detail("review").filter("revisit"::equals).isPresent()) {
      line.append(" | IN DOUBT: ")
          .append(
              Markdown.text(
                  item.detail("review_note").orElse("check before relying on it"), detailBytes));
    }
    if (item.kind() == ItemKind.CHECKPOINT) {
      line.append(item.isAutomatic() ? " | Saved before a compaction: " : " | Saved: ")
          .append(Times.minute(item.createdAt()));
    }
    if (item.kind() == ItemKind.TASK || item.kind() == ItemKind.CHECKPOINT) {
      line.append(elsewhere(item.origin(), viewpoint)).append(whose(item.origin(), viewpoint));
    }
    item.origin()
        .author()
        .ifPresent(author -> line.append(" | By: ").append(Markdown.text(author, 60)));
    return line.toString();
  }

  /** Names the session and the branch, where they are not the reader's. */
  private static String whose(Origin origin, Viewpoint viewpoint) {
    Origin reader = viewpoint.reader();
    String names =
        Stream.concat(
                origin
                    .session()
                    .filter(id -> reader.session().filter(own -> !own.equals(id)).isPresent())
                    .map(id -> "session " + EpisodeLines.handle(id))
                    .stream(),
                origin
                    .branch()
                    .filter(name -> !origin.branch().equals(reader.branch()))
                    .map(name -> "branch " + Markdown.code(name, 60))
                    .stream())
            .collect(Collectors.joining(", "));
    return names.isEmpty() ? "" : " | From " + names;
  }

  /** Says where something happened, if not in the reader's own worktree. */
  static String elsewhere(Origin origin, Viewpoint viewpoint) {
    if (origin.worktree().equals(viewpoint.reader().worktree())) {
      return "";
    }
    return origin
        .worktree()
        .map(name -> " (in worktree " + Markdown.text(name, 60) + ")")
        .orElse(" (in the main checkout)");
  }

  static String head(Item item, int textBytes) {
    String lead =
        item.detail("topic")
            .or(() -> item.detail("type"))
            .filter(name -> !name.equals(item.text()))
            .map(name -> Markdown.text(name, SHORT_BYTES) + ": ")
            .orElse("");
    String mark =
        item.kind() == ItemKind.CONSTRAINT
            ? (item.isHardConstraint() ? " HARD:" : " soft:")
            : item.detail("progress").filter("added"::equals).isPresent() ? " not started:" : "";

    String text =
        item.kind() == ItemKind.TYPE ? "" : " " + lead + Markdown.text(item.text(), textBytes);
    String scope =
        item.scope().equals(Item.EVERYWHERE)
            ? ""
            : " | Scope: " + Markdown.text(item.scope(), SHORT_BYTES);
    return "- " + Markdown.id(item) + mark + text + scope;
  }
}
