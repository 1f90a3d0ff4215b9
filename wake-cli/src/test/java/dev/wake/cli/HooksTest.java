package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.event.Event;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HooksTest extends InProcess {
  private List<String> calls(String... fields) {
    return events().stream()
        .filter(event -> event.type().equals("tool_called"))
        .map(event -> Json.parse(event.payload()))
        .map(
            call ->
                Stream.of(fields)
                    .flatMap(field -> Json.texts(call, field).stream())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "claude/PostToolUse.Edit|high edit ok src/cart.js",
        "claude/PostToolUse.Write|high edit ok src/cart.js",
        "claude/PostToolUse.Read|medium read ok src/cart.js",
        "claude/PostToolUse.Grep|low search ok",
        "claude/PostToolUse.Bash|low run ok",
        "claude/PostToolUseFailure.Bash|high run failed 2",
        "claude/PostToolUseFailure.Read|high read failed missing.txt",
        "claude/PostToolUseFailure.mcp__notes__note|high call failed",
        "codex/PostToolUse.apply_patch.multi|high edit ok src/cart.js src/basket.js README.md",
        "codex/PostToolUse.Bash.failing|high run failed 2",
        "codex/PostToolUse.Bash|low run ok 0",
        "codex/PostToolUse.update_plan|low call ok"
      })
  void aToolCallIsStoredOnceAsASummary(String name, String expected) {
    ObjectNode payload =
        Repository.payload(name, project)
            .put(
                "transcript_path",
                Repository.ROOT.resolve("tests/clients/transcripts/codex.jsonl").toString());
    String client = name.substring(0, name.indexOf('/'));

    assertThat(List.of(hook(client, payload), hook(client, payload)))
        .containsOnly(new Captured(0, "", ""));
    assertThat(calls("signal_level", "action", "outcome", "files", "exit_code"))
        .containsExactly(expected);
    assertThat(events().get(0).payload()).doesNotContain("export function", project.toString());
  }

  @Test
  void aFileThatAPatchDeletedOrMovedIsNotCalledEdited() {
    hook("codex/PostToolUse.apply_patch.multi");

    assertThat(ok("render-projection", "--print"))
        .contains("Removed `README.md`", "Edited `src/basket.js`", "Removed `src/cart.js`");
  }

  @Test
  void aCommandsOwnChangeOfFolderCountsOnce() throws IOException {
    environment.put("CLAUDE_PROJECT_DIR", project.toString());
    Files.createDirectory(project.resolve(".wake"));
    ObjectNode payload =
        Repository.payload(
            "claude/PostToolUse.Bash", Files.createDirectory(project.resolve("lib")));
    payload.putObject("tool_input").put("command", "cd lib && cat a.js");
    hook("claude", payload);

    assertThat(calls("folder", "files")).containsExactly("lib/a.js");
  }

  @Test
  void withoutItsTranscriptACodexCommandHasNoKnownOutcome() {
    hook("codex/PostToolUse.Bash.failing");

    assertThat(calls("outcome")).containsExactly("unknown");
  }

  @Test
  void aSearchThatFoundNothingIsWorthALine() {
    ObjectNode payload = Repository.payload("claude/PostToolUse.Grep", project);
    payload.putObject("tool_response").put("numFiles", 0);
    hook("claude", payload);

    assertThat(hook("codex/SessionStart.startup").out()).contains("Found nothing for: `total`");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mcp__wake__wake_log_decision",
        "mcp__plugin_wake_wake__wake_note",
        "mcp__memory__wake_search"
      })
  void wakeDoesNotWatchItself(String tool) {
    hook(
        "claude",
        Repository.payload("claude/PostToolUse.mcp__notes__note", project).put("tool_name", tool));

    assertThat(events()).isEmpty();
  }

  @Test
  void aTurnsEndRefreshesTheFilesAndLeavesTheSessionOpen() {
    hook("claude/SessionStart.startup");
    hook("claude/UserPromptSubmit");
    hook("claude/PostToolUse.Edit");
    hook("claude/Stop");

    assertThat(project.resolve(".wake/projection.md")).content().contains("Edited `src/cart.js`");
    assertThat(json("reduce").at("/session_log/0/ended_at").isNull()).isTrue();
    hook("claude", Repository.payload("claude/Stop", project).put("hook_event_name", "SessionEnd"));
    assertThat(events())
        .extracting(Event::type)
        .containsExactly(
            "session_started",
            "message_sent",
            "tool_called",
            "message_sent",
            "session_ended",
            "snapshot");
  }

  @Test
  void everyCompactionIsBriefedAgain() {
    ok("log", "decision", "Use cents");

    assertThat(List.of(hook("claude/SessionStart.compact"), hook("claude/SessionStart.compact")))
        .allMatch(reply -> reply.out().contains("Use cents"));
  }

  @Test
  void aSessionStaysWithItsProjectWhenTheAgentChangesFolder() throws IOException {
    Path elsewhere = Files.createDirectory(project.resolveSibling("elsewhere"));
    environment.put("CLAUDE_PROJECT_DIR", project.toString());
    hook("claude", Repository.payload("claude/PostToolUse.Edit", elsewhere));

    assertThat(calls("files")).containsExactly(elsewhere + "/src/cart.js");
    assertThat(elsewhere).isEmptyDirectory();
  }

  @Test
  void aLoneSurrogateIsRepaired() {
    pipe(
        "{\"hook_event_name\":\"PostToolUseFailure\",\"tool_name\":\"Bash\",\"tool_input\":{\"command\":\"x\\ud83d\"},\"error\":\""
            + "😀".repeat(5000)
            + "\"}",
        "hook",
        "claude");

    assertThat(hook("claude/SessionStart.startup").out())
        .contains("FAILED `x\uFFFD`. Output: `…😀")
        .doesNotContain("?");
  }

  @Test
  void aDamagedStoreIsKeptAndTheSessionIsTold() throws IOException {
    Path store =
        Files.writeString(
            Files.createDirectory(project.resolve(".wake")).resolve("events.db"), "x".repeat(5000));

    Captured reply = hook("claude/SessionStart.startup");

    assertThat(reply.status()).isZero();
    assertThat(Json.parse(reply.out()).at("/hookSpecificOutput/additionalContext").asText())
        .startsWith("# System Check")
        .contains("is damaged");
    assertThat(store).hasContent("x".repeat(5000));
    assertThat(run("list").status()).isEqualTo(1);
  }

  @Test
  void ingestTakesAStreamFromEitherClientAndNamesTheLineThatItLost() {
    String bare = "{\"tool_name\":\"Write\",\"tool_input\":{\"file_path\":\"a.js\"}}\n";
    String stream =
        Json.compact(Repository.payload("codex/PostToolUse.apply_patch.add", project))
            + "\n{\"cut\n"
            + bare
            + bare
            + Json.pretty(Repository.payload("claude/SessionStart.startup", project));

    Captured result = pipe(stream, "ingest", "--json");

    assertThat(Json.compact(Json.parse(result.out())))
        .isEqualTo("{\"payloads\":5,\"stored\":3,\"failed\":1}");
    assertThat(result.err()).contains("line 2");
    assertThat(events())
        .extracting(event -> event.origin().provider())
        .containsExactly("codex", "claude", "claude");
    assertThat(pipe(stream, "bridge-send").out()).isEmpty();
  }
}
