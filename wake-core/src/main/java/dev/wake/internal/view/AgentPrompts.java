package dev.wake.internal.view;

import dev.wake.item.ItemKind;
import dev.wake.render.Reminder;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import java.util.Set;

/**
 * The prompts that have an agent fill a project's memory. Each shows what is known, so it can be
 * run again.
 */
public final class AgentPrompts {
  private static final String BASELINE =
      """
      Explore this codebase, and leave signposts for the agents who come after you.

      1. Read the list below. Skip what it covers.
      2. Find the entry points, the main modules, how data flows between them, how to build and test, and anything surprising.
      3. Log each as a signpost: a topic, a summary of about 30 words, and its key files. Point to the code; do not retell it.
         Use `wake_log_knowledge`, or `wake log knowledge --topic "…" --summary "…" --files a,b`.
      4. Stop at about 25. Change no file.

      """;
  private static final String BACKFILL =
      """
      Mine this repository's git history for what a newcomer would otherwise learn the hard way.

      1. Read the list below. Skip what it covers, and use `wake search` when in doubt.
      2. Go through `git log`, and read the large, the reverted and the well-explained commits.
      3. Log only what the history shows, and cite the commit in the reason:
         - decisions that still hold, with their rationale: `wake_log_decision`, or `wake log decision`
         - rules that the project enforces: `wake_log_constraint`, or `wake log constraint`
         - approaches that were tried and reverted: `wake_log_rejection`, or `wake log rejection`
         - work that was begun and not finished: `wake log task-add`
         - important dependencies, and why they were chosen: `wake_log_knowledge`, or `wake log knowledge`
      4. Change no file.

      """;

  private AgentPrompts() {}

  public static String baseline(ProjectStatus status, Viewpoint viewpoint) {
    return BASELINE + known(status, viewpoint, Set.of(ItemKind.KNOWLEDGE));
  }

  public static String backfill(ProjectStatus status, Viewpoint viewpoint) {
    return BACKFILL
        + known(
            status,
            viewpoint,
            Set.of(
                ItemKind.DECISION,
                ItemKind.CONSTRAINT,
                ItemKind.REJECTION,
                ItemKind.TASK,
                ItemKind.KNOWLEDGE));
  }

  private static String known(ProjectStatus status, Viewpoint viewpoint, Set<ItemKind> kinds) {
    return Reminder.render(
            "Already known:",
            status.items().stream()
                .filter(item -> item.isActive() && kinds.contains(item.kind()))
                .toList(),
            viewpoint)
        .text();
  }
}
