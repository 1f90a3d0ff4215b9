package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Machine;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code wake claude} and {@code wake codex}, with scripts in place of the clients. */
class LaunchIT extends Installed {
  private static final String PRINT_ARGUMENTS = "printf '%s\\n' \"$@\"";
  private static final String FAILED_COMMAND =
      """
      {"type":"thread.started","thread_id":"t1"}
      {"type":"item.completed","item":{"id":"item_0","type":"command_execution","command":"bash -lc 'make test'","aggregated_output":"no rule","exit_code":2}}
      """;

  @BeforeEach
  void logADecision() {
    bridge("on");
    machine.run("wake", "log", "decision", "Keep \"größe\" in cents");
  }

  private void standIn(String client, String body) throws IOException {
    machine.environment.put(
        "PATH", machine.script(client, body) + ":" + machine.environment.get("PATH"));
  }

  /** Whether any process has the project as its folder, as all that the launcher starts do. */
  private boolean anythingRuns() {
    return ProcessHandle.allProcesses()
        .anyMatch(
            process -> {
              try {
                return Files.isSameFile(
                    Path.of("/proc/" + process.pid() + "/cwd"), machine.project);
              } catch (IOException e) {
                return false;
              }
            });
  }

  @Test
  void claudeGetsItsArgumentsInputAndSurroundingsAndGivesItsStatus() throws IOException {
    standIn(
        "claude",
        PRINT_ARGUMENTS
            + "; cat; echo \"$LC_ALL $POSIXLY_CORRECT\"; cat .wake/projection.md >&2; exit 7");
    machine.environment.putAll(Map.of("LC_ALL", "POSIX", "POSIXLY_CORRECT", "1"));

    Captured result = machine.pipe("typed\n", "wake", "claude", "-p", "a b", "", "*", "--json");

    assertThat(result.status()).isEqualTo(7);
    assertThat(result.out()).isEqualTo("-p\na b\n\n*\n--json\ntyped\nPOSIX 1\n");
    assertThat(result.err()).contains("in cents");
  }

  @ParameterizedTest
  @ValueSource(strings = {"on", "off"})
  void codexGetsTheBriefingBeforeItsArgumentsAndGivesItsStatus(String mode) throws IOException {
    machine.environment.put("WAKE_BRIDGE", mode);
    standIn("codex", PRINT_ARGUMENTS + "; exit 3");

    Captured result = machine.pipe("", "wake", "codex", "exec", "a b");

    List<String> arguments = result.out().lines().toList();
    assertThat(result.status()).isEqualTo(3);
    assertThat(arguments).hasSize(4).startsWith("-c").endsWith("exec", "a b");
    assertThat(Json.parse(arguments.get(1).replace("developer_instructions=", "")).asText())
        .startsWith("# System Check\n")
        .contains("Keep \"größe\" in cents");
  }

  @Test
  void theUsersOwnInstructionsLeaveTheBriefingToTheHook() throws IOException {
    standIn("codex", PRINT_ARGUMENTS + "; wake hook codex");
    String start = Json.compact(payload("codex/SessionStart.startup"));

    assertThat(machine.pipe(start, "wake", "codex", "-c", "developer_instructions=Be brief").out())
        .startsWith("-c\ndeveloper_instructions=Be brief\n{")
        .containsOnlyOnce("# System Check");
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude", "codex"})
  void aMissingClientIsNamed(String client) {
    machine.environment.put("PATH", machine.prefix.resolve("bin").toString());

    Captured result = machine.pipe("", "wake", client);

    machine.environment.put("PATH", "/usr/bin:/bin");
    assertThat(result)
        .isEqualTo(
            new Captured(
                1,
                "",
                "error: "
                    + client
                    + " is not on PATH.\nhint: Install it, or add its folder to PATH.\n"));
  }

  @Test
  void aDamagedStoreDoesNotKeepTheClientFromStarting() throws IOException {
    standIn("codex", PRINT_ARGUMENTS);
    Path store = Files.writeString(machine.top.resolve("broken.db"), "x".repeat(5000));
    machine.environment.put("WAKE_STORE", store.toString());

    Captured result = machine.pipe("", "wake", "codex", "exec");

    assertThat(result.status()).isZero();
    assertThat(result.out()).isEqualTo("exec\n");
    assertThat(result.err()).contains("is damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "trap '' TERM; "})
  @EnabledOnOs(value = OS.LINUX, disabledReason = "It looks for what is left running in /proc.")
  void theEventSourceIsFollowedWhileCodexRunsAndThenEnded(String stubborn) throws IOException {
    Files.writeString(machine.project.resolve("events.jsonl"), FAILED_COMMAND);
    machine.environment.put(
        "WAKE_CODEX_EVENT_CMD", stubborn + "cat events.jsonl; sleep 100; touch outlived");
    standIn("codex", "until wake reduce | grep -q 'make test'; do sleep 0.1; done; cat; exit 5");

    assertThat(machine.pipe("typed", "wake", "codex")).isEqualTo(new Captured(5, "typed", ""));

    assertThat(machine.project.resolve("outlived")).doesNotExist();
    assertThat(machine.run("wake", "render-projection", "--print")).contains("FAILED `make test`");
    Machine.eventually(() -> !anythingRuns());
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "KILL"})
  @EnabledOnOs(value = OS.LINUX, disabledReason = "It looks for what is left running in /proc.")
  void endingWakeCodexEndsCodexAndTheEventSource(String signal) throws IOException {
    machine.environment.put("WAKE_CODEX_EVENT_CMD", "touch following; exec sleep 100");
    standIn("codex", "touch running; exec sleep 100");
    Process launcher = machine.process(machine.project, "wake", "codex").start();
    Machine.eventually(
        () ->
            Stream.of("following", "running")
                .map(machine.project::resolve)
                .allMatch(Files::exists));

    machine.run("bash", "-c", "kill -" + signal + " " + launcher.pid());

    Machine.eventually(() -> !anythingRuns());
  }
}
