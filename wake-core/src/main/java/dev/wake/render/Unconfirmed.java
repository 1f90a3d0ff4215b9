package dev.wake.render;

import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.internal.view.Markdown;
import dev.wake.internal.view.Recollection;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import java.util.ArrayList;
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

  private static final Derivation<Item, Boolean> IS_FINDING = Proposals::isFinding;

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

  /**
   * The newest few that wait, and the last session's latest finding. Other findings come when a
   * prompt or a file calls for them.
   */
  static List<Item> worthShowing(ProjectStatus status, Viewpoint viewpoint, Handoff handoff) {
    Slots proposed = ItemList.of(status).where(slot -> slot.status() == ItemStatus.PROPOSED);
    List<Item> shown = new ArrayList<>();
    boolean found = false;
    for (int place = proposed.size() - 1; place >= 0 && shown.size() < SHOWN; place--) {
      Item item = proposed.get(place);
      boolean finding =
          item.kind() != ItemKind.CONSTRAINT && proposed.slot(place).derived(IS_FINDING);
      if (finding ? !found && handoff.omits(item) : !isReadAlready(item, viewpoint)) {
        shown.add(item);
        found |= finding;
      }
    }
    return shown;
  }

  static String line(Item item) {
    if (Proposals.isFinding(item)) {
      return Recollection.finding(item, 220);
    }
    return "- "
        + Markdown.id(item)
        + " (proposed, unconfirmed) "
        + Markdown.text(item.text(), 160)
        + item.detail(Fact.Logged.SOURCE)
            .map(source -> " | From: " + Markdown.text(source, 60))
            .orElse("");
  }
}
