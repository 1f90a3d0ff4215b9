package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Colour, width, progress and questions, on a real terminal and off it. */
class TerminalIT extends Installed {
  private static final String ESCAPE = "\u001b";
  private static final String QUESTION = "[Y/n]";
  private static final String LONG = "Keep every total in whole cents, ".repeat(5).strip();

  /** What a terminal of 50 columns shows. */
  private String onTerminal(String line) {
    return machine
        .run("script", "--quiet", "--return", "--command", "stty cols 50; " + line, "/dev/null")
        .replace("\r\n", "\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"on", "off"})
  void onlyATerminalGetsColourAndLinesThatFit(String mode) {
    bridge(mode);
    machine.environment.put("TERM", "xterm");
    machine.run("wake", "log", "decision", LONG);

    String coloured = onTerminal("wake list");
    String plain = onTerminal("NO_COLOR=1 wake list");

    assertThat(coloured).contains(ESCAPE + "[36md-001");
    assertThat(plain)
        .isEqualTo(coloured.replaceAll(ESCAPE + "\\[\\d+m", ""))
        .endsWith("…\n")
        .hasSize(50 + 1);
    assertThat(onTerminal("TERM=dumb wake list")).isEqualTo(plain);
    assertThat(onTerminal("wake list | cat"))
        .isEqualTo(machine.run("wake", "list"))
        .contains(LONG)
        .doesNotContain(ESCAPE);
    assertThat(Json.parse(onTerminal("wake list --json")).at("/0/text").asText()).isEqualTo(LONG);
  }

  @Test
  void noCommandWaitsForJsonToBeTyped() {
    machine.environment.put("WAKE_BRIDGE", "off");
    // The line that is typed is left for `read`.
    String line =
        "wake import; wake codex-bridge; wake ingest; read -r typed; echo \"left: $typed\"";

    assertThat(
            machine
                .pipe("ls\n", "script", "--quiet", "--return", "--command", line, "/dev/null")
                .out())
        .contains("wake import adr|rules PATH", "left: ls");
  }

  /** Gives the project a past session of Claude Code, and types an answer ahead of a command. */
  private String afterASession(String typed, String line) throws IOException {
    Path folder =
        Files.createDirectories(
            machine
                .top
                .resolve("home/.claude/projects")
                .resolve(machine.project.toString().replaceAll("[^A-Za-z0-9]", "-")));
    ObjectNode prompt =
        Json.object()
            .put("type", "user")
            .put("uuid", "u1")
            .put("sessionId", "past")
            .put("cwd", machine.project.toString())
            .put("timestamp", "2026-01-05T10:00:00Z");
    prompt
        .putObject("message")
        .put("role", "user")
        .put("content", "Add a coupon field to the checkout form");
    Files.writeString(folder.resolve("past.jsonl"), Json.compact(prompt) + "\n");
    machine.environment.put("WAKE_BRIDGE", "off");
    Captured result =
        machine.pipe(typed, "script", "--quiet", "--return", "--command", line, "/dev/null");
    assertThat(result.status()).as(result.out()).isZero();
    return result.out();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", " Yes\n"})
  void initImportsTheTranscriptsIfAskedTo(String typed) throws IOException {
    assertThat(afterASession(typed, "wake init"))
        .containsSubsequence(
            "Still to approve", "1 transcript", QUESTION, "Read 1 session", "`wake sessions`")
        .doesNotContain("wake import transcripts");
    assertThat(machine.run("wake", "sessions")).contains("Add a coupon field");
  }

  @ParameterizedTest
  @ValueSource(strings = {"n\n", "what?\n", "\u0004"})
  void initLeavesTheHintAfterAnyOtherAnswer(String typed) throws IOException {
    assertThat(afterASession(typed, "wake init"))
        .containsSubsequence(QUESTION, "wake import transcripts");
    assertThat(machine.json("wake", "sessions")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wake init --json",
        "wake init --dry-run",
        "wake init | cat",
        "WAKE_ASKING=1 wake init </dev/null",
        "CI=true wake init",
        "CLAUDECODE=1 wake init",
        "CODEX_THREAD_ID=t wake init",
        "GEMINI_CLI=1 wake init",
        "CURSOR_AGENT=1 wake init"
      })
  void initAsksOnlyAPersonAtATerminal(String line) throws IOException {
    assertThat(afterASession("y\n", line + "; read -r typed; echo \"left: $typed\""))
        .contains("wake import transcripts", "left: y")
        .doesNotContain(QUESTION);
  }

  @Test
  void initAsksNothingWithoutTranscripts() {
    assertThat(onTerminal("wake init")).contains("Still to approve").doesNotContain(QUESTION);
  }

  @Test
  void onlyATerminalGetsAProgressBar() {
    machine.environment.put("WAKE_BRIDGE", "off");
    machine.run("bash", "-c", "wake log decision Cents && wake export >events.jsonl");

    assertThat(onTerminal("wake import events events.jsonl")).contains("#] 100%");
    assertThat(machine.pipe("", "wake", "import", "events", "events.jsonl").err()).isEmpty();
  }
}
