package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.text.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that sum a project up, or several. */
class OverviewsTest extends InProcess {
  @Test
  void wakeAloneSaysWhatToDoNext() {
    assertThat(ok()).contains("none wired", "Next: run `wake init`");
    assertThat(project).isEmptyDirectory();
    ok("init");
    assertThat(ok()).contains("claude", "wake baseline");
    ok("log", "blocked", "Which provider?");
    assertThat(ok()).contains("1 blocker", "wake annotate --resolves BLK-001");
    assertThat(json().path("active_items").asInt()).isOne();
  }

  @Test
  void projectFoldsOnlyItsRange() {
    ok("log", "decision", "Early");
    pass(Duration.ofDays(3));
    ok("log", "decision", "Late");
    String between = Times.day(Instant.now().plus(Duration.ofDays(1)));

    assertThat(json("project", "--end", between).findValuesAsText("text")).containsExactly("Early");
    assertThat(json("project", "--start", between).findValuesAsText("text"))
        .containsExactly("Late");
    assertThat(ok("project")).isEqualTo(ok("reduce"));
    assertThat(run("project", "--start", "lately").err()).contains("Write it as 2026-03-31");
    assertThat(run("project", "--start", between, "--end", "2020-01-01").err()).contains("Swap");
  }

  @Test
  void statsSayHowMuchTheItemsCover() {
    hook("claude/PostToolUse.Edit");
    hook("codex/PostToolUse.apply_patch.multi");
    environment.put(
        "CODEX_SESSION_ID",
        Repository.payload("codex/PostToolUse.apply_patch.multi", project)
            .path("session_id")
            .asText());
    ok("log", "decision", "Use cents", "--scope", "src/");

    assertThat(ok("stats"))
        .contains("3 (2 tool calls, 1 Smart Event)", "1 of 2 logged", "2 of 3 are named");
    assertThat(json("stats").at("/active_items/decision").asInt()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"baseline,wake_log_knowledge", "backfill,git log"})
  void aPromptShowsWhatIsKnownSoThatItCanBeRunAgain(String command, String instruction) {
    assertThat(ok(command)).contains(instruction, "Already known:\n_None._");
    ok("log", "knowledge", "Rates come from one table");

    assertThat(json(command).path("prompt").asText()).contains("[k-001] Rates come from one table");
    assertThat(run(command, "src").err()).contains("does not expect \"src\"");
  }

  @Test
  void aReportHasARowForEachProjectAlsoForABrokenOne() throws IOException {
    assertThat(run("report").err()).contains("Run `wake collect`");
    ok("log", "blocked", "Which provider?");
    Files.writeString(
        Files.createDirectories(project.resolveSibling("old/app/.wake")).resolve("events.db"),
        "x".repeat(5000));

    assertThat(run("collect", "nowhere").err()).contains("There is no folder");
    assertThat(json("collect", ".", "../old", ".")).hasSize(2);
    assertThat(ok("report").lines())
        .satisfiesExactly(
            head -> assertThat(head).startsWith("PROJECT  EVENTS  ITEMS  BLOCKERS"),
            app -> assertThat(app).startsWith("app").contains("is damaged"),
            shop -> assertThat(shop).matches("shop +1 +1 +1 +0 +0 +never"));
    assertThat(json("collect", "--remove", "../old")).hasSize(1);
  }

  @Test
  void codexBridgeStoresWhatCodexPrintsOnce() {
    String stream =
        """
        {"type":"thread.started","thread_id":"t1"}
        {"type":"item.completed","item":{"id":"item_1","type":"command_execution","command":"/bin/bash -lc 'npm test'","aggregated_output":"1 failing","exit_code":1}}
        {"type":"item.completed","item":{"id":"item_2","type":"file_change","changes":[{"path":"a.js","kind":"update"}],"status":"completed"}}
        warning: not JSON
        {"type":"turn.completed"}
        """;

    assertThat(pipe(stream, "codex-bridge").err()).contains("line 4");
    pipe(stream, "codex-bridge");
    assertThat(ok("render-projection", "--print"))
        .contains("- FAILED `npm test`. Output: `1 failing`\n", "- Edited `a.js`\n");
    assertThat(events())
        .extracting(event -> event.origin().provider())
        .containsOnly("codex")
        .hasSize(3);
  }

  @Test
  void aTableFitsTheTerminalInAnyScript() {
    ok("log", "decision", "語".repeat(60));
    environment.putAll(Map.of("WAKE_COLUMNS", "40", "NO_COLOR", "1"));

    assertThat(ok("list")).isEqualTo("d-001  decision  " + "語".repeat(11) + "…\n");
    assertThat(json("list").at("/0/text").asText()).hasSize(60);
  }
}
