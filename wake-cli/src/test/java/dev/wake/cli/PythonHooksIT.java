package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The hook lines that the Python tool wrote, run as Claude Code runs them. */
class PythonHooksIT extends Installed {
  private static final String EXPORT =
      "export WAKE_STORE=\"$CLAUDE_PROJECT_DIR/.wake/events.db\""
          + " WAKE_OUTPUT_DIR=\"$CLAUDE_PROJECT_DIR\"; ";

  /** The lines of its other releases, which the sample lacks: event, matcher and command. */
  private static final String OTHER_LINES =
      """
      UserPromptSubmit * claude-prompt-whisper
      PreToolUse Edit guard-check
      PreToolUse Bash guard-check
      PreToolUse Bash commit-check
      PreToolUse Edit edit-check
      PreToolUse ExitPlanMode plan-exit-check
      PostToolUse * ingest
      PostToolUse * claude-posttool
      PostToolUse Read read-context
      PreCompact * claude-precompact
      PostCompact * claude-postcompact
      SubagentStop * reintegrate-hook
      Stop * claude-stop
      """;

  private ObjectNode settings;

  @BeforeEach
  void readSettings() throws IOException {
    settings =
        (ObjectNode)
            Json.parse(
                Files.readString(Repository.data("python-wake").resolve("claude-settings.json")));
  }

  private void addHook(String event, String matcher, String command) {
    settings
        .withObjectProperty("hooks")
        .withArrayProperty(event)
        .addObject()
        .put("matcher", matcher)
        .putArray("hooks")
        .addObject()
        .put("type", "command")
        .put("command", command);
  }

  private void addOtherLines() {
    OTHER_LINES
        .lines()
        .map(line -> line.split(" ", -1))
        .forEach(words -> addHook(words[0], words[1], EXPORT + "wake " + words[2]));
  }

  private String fire(String name) throws Exception {
    return fire(payload(name));
  }

  /** Runs the matching lines at the same time, and returns all that they print. */
  private String fire(ObjectNode payload) throws Exception {
    String input = Json.compact(payload.put("session_id", "one"));
    List<String> lines =
        settings
            .path("hooks")
            .path(payload.path("hook_event_name").asText())
            .valueStream()
            .filter(
                group ->
                    List.of("*", payload.path("tool_name").asText())
                        .contains(group.path("matcher").asText("*")))
            .flatMap(group -> group.findValuesAsText("command").stream())
            .filter(line -> !line.endsWith(".sh"))
            .toList();
    List<Captured> replies =
        together(
            lines.size(),
            i ->
                machine.pipe(
                    input,
                    "env",
                    "CLAUDE_PROJECT_DIR=" + machine.project,
                    "CLAUDE_CODE_SESSION_ID=one",
                    "sh",
                    "-c",
                    lines.get(i)));
    assertThat(replies)
        .isNotEmpty()
        .allMatch(reply -> reply.status() == 0 && reply.err().isEmpty());
    return replies.stream().map(Captured::out).collect(Collectors.joining());
  }

  private static String context(String reply) {
    return Json.parse(reply).at("/hookSpecificOutput/additionalContext").asText();
  }

  private List<String> types() {
    return machine
        .run("wake", "export")
        .lines()
        .map(line -> Json.parse(line).path("type").asText())
        .toList();
  }

  @Test
  void theSampleBriefsTheSessionAndStoresItsCallsOverSeveralTurns() throws Exception {
    machine.environment.put("WAKE_BRIDGE", "off");
    machine.run("wake", "log", "decision", "Keep totals in cents");
    machine.environment.put("WAKE_BRIDGE", "on");

    assertThat(fire("claude/SessionStart.startup"))
        .startsWith("# System Check\n")
        .contains("Keep totals in cents");
    assertThat(context(fire(payload("claude/PreToolUse.Bash").put("tool_name", "EnterPlanMode"))))
        .contains("Keep totals in cents");
    assertThat(fire("claude/PostToolUse.Edit") + fire("claude/Stop")).isEmpty();
    assertThat(fire("claude/PostToolUse.Bash") + fire("claude/Stop")).isEmpty();

    assertThat(types()).filteredOn("tool_called"::equals).hasSize(2);
    assertThat(machine.json("wake", "reduce").path("session_log").findValuesAsText("provider"))
        .containsExactly("claude");
    assertThat(machine.project.resolve(".wake/projection.md"))
        .content()
        .contains("Edited `src/cart.js`");
    assertThat(machine.project.resolve(".wake/decisions.md")).content().contains("in cents");
    assertThat(machine.json("wake", "post").path("problems")).isEmpty();
    assertThat(machine.bridges()).hasSize(1);
  }

  @Test
  void withEveryLineAtOnceEachCallIsStoredOnceAndEachReminderGivenOnce() throws Exception {
    addOtherLines();
    bridge("on");
    machine.run(
        "wake",
        "log",
        "knowledge",
        "--topic",
        "Rounding",
        "--summary",
        "Only here",
        "--files",
        "src/cart.js");
    ObjectNode commit = payload("claude/PreToolUse.Bash");
    commit.putObject("tool_input").put("command", "git commit -m Cart");

    assertThat(fire("claude/SessionStart.startup")).containsOnlyOnce("# System Check\n");
    assertThat(fire(payload("claude/UserPromptSubmit").put("prompt", "Add refunds."))).isEmpty();
    assertThat(fire("claude/PostToolUse.Read")).containsOnlyOnce("Only here");
    assertThat(
            fire("claude/PreToolUse.Edit")
                + fire("claude/PostToolUse.Edit")
                + fire("claude/PreToolUse.Bash"))
        .isEmpty();
    assertThat(context(fire(commit))).contains("no Smart Event");
    assertThat(fire("claude/SubagentStop") + fire("claude/PreCompact.auto")).isEmpty();
    assertThat(fire("claude/SessionStart.compact"))
        .contains("Working on this request: Add refunds.");
    assertThat(fire("claude/PostCompact.auto") + fire("claude/Stop")).isEmpty();

    assertThat(types()).filteredOn("tool_called"::equals).hasSize(2);
    assertThat(machine.json("wake", "post").path("problems")).isEmpty();
  }

  @Test
  void initReplacesThemAndKeepsTheUsersOwnEntries() throws IOException {
    addOtherLines();
    addHook("PostToolUse", "Edit", "make lint");
    addHook("Stop", "*", "wake snapshot && make backup");
    settings.withObjectProperty("mcpServers").putObject("notes").put("command", "notes");
    settings.put("model", "opus");
    Path file = Files.createDirectory(machine.project.resolve(".claude")).resolve("settings.json");
    Files.writeString(file, Json.pretty(settings));
    Path agents = machine.project.resolve("AGENTS.md");
    Files.writeString(
        agents,
        "# Ours\n\n"
            + Files.readString(Repository.data("python-wake").resolve("rules.agents.txt")));

    machine.run("wake", "init", "--provider", "both");

    JsonNode wired = Json.parse(Files.readString(file));
    assertThat(wired.path("hooks").findValuesAsText("command"))
        .containsOnly(
            "command -v wake >/dev/null 2>&1 && wake hook claude || true",
            "make lint",
            "wake snapshot && make backup",
            "$CLAUDE_PROJECT_DIR/.claude/hooks/session-start.sh",
            "$CLAUDE_PROJECT_DIR/.claude/hooks/session-stop.sh");
    assertThat(wired.path("mcpServers").fieldNames()).toIterable().containsExactly("notes");
    assertThat(wired.path("model").asText()).isEqualTo("opus");
    assertThat(agents)
        .content()
        .startsWith("# Ours\n")
        .containsOnlyOnce("wake:codex:start")
        .contains("# System Check");
    assertThat(machine.json("wake", "init", "--provider", "both").findValuesAsText("outcome"))
        .containsOnly("unchanged");
  }
}
