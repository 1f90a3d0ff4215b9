package dev.wake.render;

import dev.wake.internal.fact.Fact;
import dev.wake.internal.items.ItemList;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Which proposed items a briefing shows, and which rules its reader has from a file of its own. */
final class Unconfirmed {
  private static final int SHOWN = 3;

  /** The files that a client reads whole at its start, by provider. */
  private static final Map<String, Pattern> OWN_FILES =
      Map.of(
          "claude",
              Pattern.compile("(?i)(?:\\.claude/)?claude(?:\\.local)?\\.md|\\.claude/rules/.*"),
          "codex", Pattern.compile("(?i)agents(?:\\.override)?\\.md"),
          "gemini", Pattern.compile("(?i)gemini\\.md"));

  private Unconfirmed() {}

  static boolean isReadAlready(Item item, Viewpoint viewpoint) {
    Pattern own = OWN_FILES.get(viewpoint.reader().provider());
    return own != null
        && item.kind() == ItemKind.CONSTRAINT
        && item.detail(Fact.Logged.SOURCE)
            .filter(
                source ->
                    viewpoint
                        .loadedFiles()
                        .map(files -> files.contains(source))
                        .orElseGet(() -> own.matcher(source).matches()))
            .isPresent();
  }

  /** The newest few. */
  static List<Item> worthShowing(ProjectStatus status, Viewpoint viewpoint) {
    List<Item> proposed =
        new ArrayList<>(ItemList.of(status).where(slot -> slot.status() == ItemStatus.PROPOSED));
    proposed.removeIf(item -> isReadAlready(item, viewpoint));
    Collections.reverse(proposed);
    return proposed.subList(0, Math.min(SHOWN, proposed.size()));
  }

  static String line(Item item) {
    return "- "
        + Markdown.id(item)
        + " (proposed, unconfirmed) "
        + Markdown.text(item.text(), 160)
        + item.detail(Fact.Logged.SOURCE)
            .map(source -> " | From: " + Markdown.text(source, 60))
            .orElse("");
  }
}
