package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.command.Commands;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code wake hook} as a real process, with good input and bad. */
class HookIT extends Installed {
  private static final Captured SILENT = new Captured(0, "", "");

  @Test
  void everyRecordedPayloadGetsAReplyThatItsClientAccepts() throws IOException {
    bridge("on");
    machine.run("wake", "log", "constraint", "Never push");
    Map<String, String> told = new TreeMap<>();
    for (String name : Repository.payloadNames()) {
      Captured reply =
          Machine.finish(
              machine.process(
                  machine.project, "wake", "hook", name.substring(0, name.indexOf('/'))),
              Files.readAllBytes(
                  Repository.ROOT.resolve("tests/clients/payloads/" + name + ".json")));

      if (reply.equals(SILENT)) {
        continue;
      }
      String context = Json.parse(reply.out()).at("/hookSpecificOutput/additionalContext").asText();
      ObjectNode exact = Json.object();
      exact
          .putObject("hookSpecificOutput")
          .put("hookEventName", payload(name).path("hook_event_name").asText())
          .put("additionalContext", context);
      assertThat(reply).as(name).isEqualTo(new Captured(0, Json.compact(exact) + "\n", ""));
      told.put(name, context);
    }

    Map<Boolean, List<String>> atStart =
        told.keySet().stream()
            .collect(Collectors.partitioningBy(name -> name.contains("/SessionStart.")));
    // These conversations still hold their briefing, and nothing has happened since.
    assertThat(told).doesNotContainKeys("claude/SessionStart.resume", "codex/SessionStart.resume");
    assertThat(atStart.get(true))
        .hasSize(8)
        .map(told::get)
        .allSatisfy(
            briefing ->
                assertThat(briefing)
                    .startsWith("# System Check\n")
                    .contains("`src/cart.js`", "Never push")
                    .hasSizeLessThan(10_000));
    assertThat(atStart.get(false))
        .containsExactly(
            "claude/SubagentStart",
            "codex/SubagentStart",
            "codex/UserPromptSubmit",
            "gemini/BeforeAgent");
    // Claude Code was given the same task before them.
    assertThat(List.of("codex/UserPromptSubmit", "gemini/BeforeAgent"))
        .map(told::get)
        .allSatisfy(
            reminder -> assertThat(reminder).contains("record of the past", "`src/cart.js`"));
    assertThat(machine.json("wake", "post").path("problems")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"on", "off"})
  void badInputStoresNothingAndIsInTheNextSystemCheck(String mode) {
    bridge(mode);
    byte[] noise = new byte[3000];
    new Random(1).nextBytes(noise);
    String whole = Json.compact(payload("claude/PostToolUse.Edit"));
    List<byte[]> inputs = new ArrayList<>(List.of(noise));
    Stream.of(
            "",
            whole.substring(0, 300),
            "not JSON",
            "[]",
            "null",
            "{}",
            "{\"hook_event_name\":\"PostToolUse\"}",
            "x".repeat(20_000_000),
            whole.substring(0, whole.length() - 1) + ",\"cut\":\"" + "x".repeat(20_000_000))
        .forEach(text -> inputs.add(text.getBytes(UTF_8)));

    for (byte[] input : inputs) {
      Captured reply =
          Machine.finish(machine.process(machine.project, "wake", "hook", "claude"), input);
      assertThat(reply.status()).isZero();
      assertThat(reply.out()).isEmpty();
    }

    assertThat(eventCount()).isZero();
    assertThat(hook("codex/SessionStart.startup").out())
        .contains(
            inputs.size() + " problems",
            "A claude hook lost its event: The payload was cut off after 2000");
  }

  @ParameterizedTest
  @CsvSource({"on,50000", "on,3900000", "on,20000000", "off,20000000"})
  void aLargePayloadIsStoredAsASmallSummary(String mode, int size) throws IOException {
    bridge(mode);
    ObjectNode payload =
        payload("claude/PostToolUseFailure.Bash")
            .put("error", "Exit code 1\n" + "é\n".repeat(size / 4) + "the end");

    assertThat(machine.pipe(Json.compact(payload), "wake", "hook", "claude")).isEqualTo(SILENT);
    assertThat(machine.json("wake", "reduce").at("/recent_activity/0/error").asText())
        .endsWith("é\nthe end")
        .hasSizeLessThan(400);
  }

  @ParameterizedTest
  @ValueSource(strings = {"on", "off"})
  void aPayloadThatIsSlowOrLeftOpenIsStoredWholeAndSilenceIsGivenUpOn(String mode)
      throws Exception {
    bridge(mode);
    for (int pieces : List.of(1, 10, 0)) {
      byte[] payload =
          Json.compact(payload("claude/PostToolUse.Write").put("tool_use_id", "in " + pieces))
              .getBytes(UTF_8);
      Process hook = machine.process(machine.project, "wake", "hook", "claude").start();
      try (OutputStream in = hook.getOutputStream()) {
        for (int i = 0; i < pieces; i++) {
          in.write(
              Arrays.copyOfRange(
                  payload, payload.length * i / pieces, payload.length * (i + 1) / pieces));
          in.flush();
          Thread.sleep(120);
        }
        List<ProcessHandle> helpers = hook.descendants().toList();

        assertThat(Machine.finish(hook).status()).isZero();
        Machine.eventually(
            () -> helpers.stream().allMatch(helper -> helper.info().command().isEmpty()));
      }
    }
    assertThat(eventCount()).isEqualTo(2);
    assertThat(Json.texts(machine.json("wake", "post"), "problems"))
        .containsExactly("A claude hook lost its event: No payload came.");
  }

  @Test
  void aLongPayloadThatStallsAndIsLeftOpenIsStoredWhole() throws Exception {
    bridge("on");
    String error = "Exit code 1\n" + "é\n".repeat(50_000) + "the end";
    byte[] payload =
        Json.compact(payload("claude/PostToolUseFailure.Bash").put("error", error)).getBytes(UTF_8);
    Process hook = machine.process(machine.project, "wake", "hook", "claude").start();
    try (OutputStream in = hook.getOutputStream()) {
      in.write(payload, 0, 100_001);
      in.flush();
      Thread.sleep(600);
      in.write(payload, 100_001, payload.length - 100_001);
      in.flush();

      assertThat(Machine.finish(hook)).isEqualTo(SILENT);
    }
    assertThat(machine.json("wake", "reduce").at("/recent_activity/0/error").asText())
        .endsWith("é\nthe end");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM"})
  void utf16GetsThroughTheLauncherWhole(String charset) {
    bridge("on");
    String payload =
        Json.compact(payload("claude/PostToolUse.Write")).replace("cart.js", "größe.js");

    assertThat(
            Machine.finish(
                machine.process(machine.project, "wake", "ingest"),
                payload.getBytes(Charset.forName(charset))))
        .isEqualTo(SILENT);
    assertThat(machine.json("wake", "reduce").at("/recent_activity/0/target").asText())
        .isEqualTo("src/größe.js");
  }

  @Test
  void forATeammateWithoutWakeTheWiredHookDoesNothing() throws IOException {
    machine.run("wake", "init", "--provider", "codex");
    String command =
        Json.parse(Files.readString(machine.project.resolve(".codex/hooks.json")))
            .findValue("command")
            .asText();
    machine.environment.put("PATH", "/usr/bin:/bin");

    assertThat(machine.pipe("{}", "sh", "-c", command)).isEqualTo(SILENT);
  }

  @Test
  void withoutAWorkingJvmEveryHookCommandStillExitsZero() {
    machine.environment.putAll(Map.of("WAKE_JAVA", "/usr/bin/false", "WAKE_BRIDGE", "off"));

    assertThat(Commands.HOOK_COMMANDS)
        .map(command -> machine.pipe("{}", "wake", command))
        .allMatch(result -> result.status() == 0 && result.out().isEmpty());
    assertThat(machine.pipe("", "wake", "list").status()).isEqualTo(1);
    machine.environment.remove("WAKE_JAVA");
  }
}
