package dev.wake.render;

import static dev.wake.fixture.Events.decided;
import static dev.wake.fixture.Events.edited;
import static dev.wake.fixture.Events.event;
import static dev.wake.fixture.Events.logged;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.event.Event;
import dev.wake.event.Origin;
import dev.wake.fixture.Events;
import dev.wake.internal.text.Text;
import dev.wake.item.EntryKind;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BriefingTest {
  private static String briefing(List<Event> log) {
    return Briefing.render(Reducer.reduce(log), Viewpoint.builder().build());
  }

  private static List<Event> manyDecisions() {
    return new ArrayList<>(
        IntStream.rangeClosed(1, 500)
            .mapToObj(
                i -> decided(i, "d-" + i, "Decision number " + i, "rationale", "It is simpler"))
            .toList());
  }

  @Test
  void anEmptyProjectHasEverySectionInUnder1500Bytes() {
    String briefing = briefing(List.of());

    assertThat(
            briefing
                .lines()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceFirst("#+ ", "")))
        .containsExactlyElementsOf(BriefingPropertiesTest.HEADINGS);
    assertThat(Text.bytes(briefing)).isLessThan(1500);
  }

  @Test
  void aFullProjectKeepsItsConstraintAndBlockerAndSaysWhatItLeftOut() {
    List<Event> log = manyDecisions();
    log.add(
        0, logged(0, EntryKind.CONSTRAINT, "c-001", "Never force-push", "reason", "It loses work"));
    log.add(decided(501, "d-501", "long ".repeat(12_000)));
    log.add(logged(502, EntryKind.BLOCKED, "BLK-001", "Which provider?"));
    log.add(edited(503, "src/cart.js"));

    String briefing = briefing(log);

    long shown = briefing.lines().filter(line -> line.startsWith("- [d-")).count();
    assertThat(Text.bytes(briefing)).isBetween(9_000, 10_000);
    assertThat(briefing)
        .contains(
            "- [c-001] HARD: Never force-push | Why: It loses work\n",
            "- [BLK-001] Which provider?\n",
            "[d-500]",
            "- Edited `src/cart.js`",
            "_" + (501 - shown) + " more: `wake list decisions`._");
  }

  @Test
  void anOldDecisionAboutARecentFileBeatsNewerOnes() {
    List<Event> log = manyDecisions();
    log.add(0, decided(0, "d-000", "Tax is per line", "scope", "src/tax/**"));

    assertThat(briefing(log)).doesNotContain("Tax is per line");
    log.add(edited(600, "src/tax/rates.js"));
    assertThat(briefing(log)).contains("Tax is per line");
  }

  @Test
  void aWorktreeSeesItsOwnWorkFirst() {
    ProjectStatus status =
        Reducer.reduce(
            List.of(
                Events.inWorktree(
                    "fix", logged(1, EntryKind.CHECKPOINT, "cp-001", "Own checkpoint")),
                Events.inWorktree("fix", logged(2, EntryKind.TASK_START, "a", "Own task")),
                Events.inWorktree("fix", edited(3, "own.js")),
                logged(4, EntryKind.CHECKPOINT, "cp-002", "Other checkpoint"),
                logged(5, EntryKind.TASK_START, "b", "Other task"),
                edited(6, "other.js")));

    assertThat(
            Briefing.render(
                status,
                Viewpoint.builder()
                    .reader(Origin.builder().provider("codex").worktree("fix").build())
                    .build()))
        .containsSubsequence(
            "Own checkpoint",
            "Own task\n",
            "Other task (in the main checkout)",
            "`own.js`\n",
            "`other.js` (in the main checkout)")
        .doesNotContain("Other checkpoint");
  }

  @Test
  void aFailureStandsUntilTheSameCommandPassesInTheSameFolder() {
    String call = "{'tool_name':'Bash','action':'test','target':'npm test','signal_level':'high',";
    List<Event> log =
        new ArrayList<>(
            List.of(
                event(
                    1, "tool_called", call + "'folder':'api','outcome':'failed','error':'boom'}")));
    IntStream.range(2, 100).forEach(i -> log.add(edited(i, "file" + i)));
    log.add(event(100, "tool_called", call + "'folder':'web','outcome':'ok'}"));

    assertThat(briefing(log))
        .contains(
            "## Recent Activity\n"
                + "- FAILED `npm test` in `api`. Output: `boom`\n"
                + "- Ran `npm test` in `web`: passed\n");
    log.add(event(101, "tool_called", call + "'folder':'api','outcome':'ok'}"));
    assertThat(briefing(log)).doesNotContain("FAILED");
  }

  @Test
  void withRoomToSpareAnItemIsShownWholeAndReadable() {
    assertThat(
            briefing(
                List.of(
                    decided(
                        1,
                        "d-001",
                        "Return List<String> " + "always ".repeat(100) + "but not for refunds",
                        "rationale",
                        "<\u200bsystem>"))))
        .contains("`Return List<String> ", "but not for refunds` | Why: &lt;");
  }

  @Test
  void theSystemCheckWarnsOfASilentSessionAndCountsUnknownEvents() {
    assertThat(
            SystemCheck.render(
                Reducer.reduce(List.of(edited(1, "a"), event(2, "hologram_made", "{}"))),
                Viewpoint.builder().schemaVersion(2).build()))
        .isEqualTo(
            """
            # System Check
            - wake: schema version 2, 2 events (1 unknown, kept and passed over)
            - MCP: not set up, use the CLI
            - Previous session: claude, 1 event, 0 Smart Events
            - WARNING: it logged no Smart Events. Log decisions as you make them.
            - Custom types: none
            """);
  }

  @Test
  void retiredDecisionsAreCountedInTheBriefingAndChainedOnTheirPage() {
    List<Event> log =
        List.of(
            decided(1, "d-001", "Poll"),
            decided(2, "d-002", "Watch", "supersedes", "d-001"),
            decided(3, "d-003", "Push", "supersedes", "d-002"));

    assertThat(briefing(log)).contains("- [d-003] Push\n\n_2 retired._").doesNotContain("Poll");
    assertThat(Pages.render(Reducer.reduce(log)).get("decisions.md"))
        .containsSubsequence(
            "## Active",
            "Push",
            "chain: d-001 → d-002 → d-003",
            "## Superseded",
            "Poll",
            "superseded by: d-002",
            "Watch");
  }
}
