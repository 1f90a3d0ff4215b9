package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.Wake;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Machine;
import dev.wake.hooks.wiring.FileEdit;
import dev.wake.internal.fact.ShortIds;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import dev.wake.item.Entry;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher and the bridge, as real processes. */
class BridgeIT extends Installed {
  private Path addressFile() throws IOException {
    return PrivateFiles.children(Path.of(machine.environment.get("WAKE_HOME"), "bridge")).stream()
        .filter(file -> file.toString().endsWith(".address"))
        .findFirst()
        .orElseThrow();
  }

  /** Leaves the address of a dead bridge, and listens there. */
  private ServerSocket takeOverAddress() throws IOException {
    bridge("on");
    String[] address = Files.readString(addressFile()).split(" ", -1);
    machine.bridges().forEach(ProcessHandle::destroyForcibly);
    Machine.eventually(() -> machine.bridges().isEmpty());
    ServerSocket stranger = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    address[0] = Integer.toString(stranger.getLocalPort());
    address[4] = "0"; // As on a system without /proc, where only the greeting tells.
    Files.writeString(addressFile(), String.join(" ", address));
    return stranger;
  }

  @Test
  void eightWritersThroughTheBridgeGet400Ids() throws Exception {
    assertEightWritersGetTheirOwnIds("on", 50);
  }

  @Test
  @Timeout(900)
  void eightWritersInJvmsOfTheirOwnRaceToCreateTheStoreAndGetTheirOwnIds() throws Exception {
    assertEightWritersGetTheirOwnIds("off", Integer.getInteger("wake.writes", 2));
  }

  private void assertEightWritersGetTheirOwnIds(String mode, int each) throws Exception {
    bridge(mode);
    Map<String, String> textById = new ConcurrentHashMap<>();

    together(
        8,
        writer -> {
          for (int i = 0; i < each; i++) {
            String text = "Writer " + writer + ", decision " + i;
            textById.put(
                machine.json("wake", "log", "decision", "--decision", text).path("id").asText(),
                text);
          }
          return writer;
        });

    Map<String, String> stored = new HashMap<>();
    machine
        .json("wake", "list")
        .forEach(item -> stored.put(item.path("id").asText(), item.path("text").asText()));
    assertThat(stored)
        .hasSize(8 * each)
        .isEqualTo(textById)
        .containsKeys("d-001", ShortIds.of(ItemKind.DECISION, 8L * each));
    assertThat(Files.readAllLines(machine.project.resolve(".git/wake/smart-events.jsonl")))
        .hasSize(8 * each);
  }

  @Test
  void theFirstHookStartsABridgeThatHoldsNoneOfItsPipesAndThenNoJvmStarts() {
    Captured first =
        machine.pipe(
            Json.compact(payload("claude/SessionStart.startup")),
            "bash",
            "-c",
            "wake hook claude 5>&1 | cat");
    assertThat(first.out()).contains("# System Check");
    Machine.eventually(() -> machine.json("wake", "bridge", "status").path("running").asBoolean());

    machine.environment.putAll(Map.of("WAKE_JAVA", "/usr/bin/false", "PATH", "/nowhere"));
    assertThat(hook("claude/PostToolUse.Edit")).isEqualTo(new Captured(0, "", ""));
    assertThat(eventCount()).isEqualTo(2);
    machine.environment.remove("WAKE_JAVA");
  }

  @Test
  void aCommandGivesTheSameResultWithTheBridgeAndWithout() {
    bridge("on");
    machine.run("wake", "log", "decision", "café 日本語 'x' \"y\" $(z) \\n\n%s", "--rationale", "");
    Supplier<List<Captured>> results =
        () ->
            Stream.of(
                    "list --json",
                    "get d-1",
                    "get d-9",
                    "search 日本",
                    "reduce",
                    "log",
                    "--version",
                    "post")
                .map(command -> machine.pipe("", ("wake " + command).split(" ", -1)))
                .toList();
    List<Captured> bridged = results.get();

    machine.environment.put("WAKE_BRIDGE", "off");
    assertThat(results.get()).isEqualTo(bridged);
    assertThat(Json.parse(bridged.get(0).out()).at("/0/text").asText())
        .isEqualTo("café 日本語 'x' \"y\" $(z) \\n\n%s");
    machine.run("wake", "log", "decision", "größe, written beside the bridge");
    machine.environment.put("WAKE_BRIDGE", "on");
    assertThat(machine.run("wake", "list")).contains("größe, written beside the bridge");
  }

  @Test
  void racingStartsLeaveOneBridgeAndADeadOnesFilesBlockNothing() throws Exception {
    together(10, i -> machine.run("wake", "bridge", "start"));
    Machine.eventually(() -> machine.bridges().size() == 1);

    machine.bridges().forEach(ProcessHandle::destroyForcibly);
    Machine.eventually(() -> machine.bridges().isEmpty());
    assertThat(machine.run("wake", "bridge", "start")).isEqualTo("The bridge is running.\n");

    assertThat(machine.run("wake", "bridge", "stop")).isEqualTo("Stopped 1 bridge.\n");
    assertThat(machine.bridges()).isEmpty();
    assertThat(Path.of(machine.environment.get("WAKE_HOME"), "bridge").toFile().list())
        .containsExactly("lock");
  }

  @Test
  void aStrangerAtADeadBridgesAddressGetsNoPayloadAndInjectsNothing() throws Exception {
    try (ServerSocket stranger = takeOverAddress()) {
      Future<String> heard =
          Machine.inBackground(
              () -> {
                try (Socket socket = stranger.accept()) {
                  socket.getOutputStream().write("hello\n".getBytes(UTF_8));
                  return new String(socket.getInputStream().readAllBytes(), UTF_8);
                }
              });

      assertThat(hook("claude/SessionStart.startup").out())
          .contains("# System Check")
          .doesNotContain("hello");
      assertThat(heard.get()).matches("[0-9a-f]{32} [0-9]+\n");
    }
  }

  @Test
  void whenTheBridgeDiesBeforeItsReplyTheCommandIsRunAgainAndStoredOnce() throws Exception {
    try (ServerSocket dying = takeOverAddress()) {
      String greeting = Files.readString(addressFile()).split(" ", -1)[2];
      String key = UUID.randomUUID().toString();
      Future<Item> committed =
          Machine.inBackground(
              () -> {
                try (Socket socket = dying.accept();
                    Wake wake =
                        Wake.builder(machine.project).environment(machine.environment).open()) {
                  socket.getOutputStream().write((greeting + " " + key + "\n").getBytes(UTF_8));
                  socket.getInputStream().skipNBytes(100);
                  return wake.forRequest(key + "/0").log(Entry.decision("Use cents"));
                }
              });

      assertThat(machine.json("wake", "log", "decision", "Use cents").path("event_id").asText())
          .isEqualTo(committed.get().eventId());
      assertThat(eventCount()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSIXLY_CORRECT", "UNRELATED"})
  void anAddressWhereNobodyListensLosesNeitherArgumentsNorInput(String variable) throws Exception {
    takeOverAddress().close();
    machine.environment.put(variable, "1");

    assertThat(hook("claude/SessionStart.startup").out()).contains("# System Check");
    bridge("on");
    assertThat(machine.run("wake", "log", "decision", "x")).isEqualTo("Logged d-001: x\n");
  }

  @Test
  void aLongPayloadAndALongReplyNeedNoJvm() {
    bridge("on");
    machine.environment.put("WAKE_JAVA", "/usr/bin/false");
    String text = "größe * \\ %s.".repeat(2000);
    String error = "Exit code 1\n" + "x\u007f\n".repeat(50_000) + "the end.";

    machine.run("wake", "log", "decision", text);
    machine.pipe(
        Json.compact(payload("claude/PostToolUseFailure.Bash").put("error", error)),
        "wake",
        "hook",
        "claude");

    assertThat(machine.run("wake", "list", "--json")).endsWith("]\n");
    assertThat(machine.json("wake", "get", "d-001").path("text").asText()).isEqualTo(text);
    assertThat(machine.json("wake", "reduce").at("/recent_activity/0/error").asText())
        .endsWith("the end.");
    machine.environment.remove("WAKE_JAVA");
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 200_000})
  void aLongPayloadSurvivesABridgeThatDiesWhileTakingIt(int taken) throws Exception {
    try (ServerSocket dying = takeOverAddress()) {
      String greeting = Files.readString(addressFile()).split(" ", -1)[2];
      Future<byte[]> heard =
          Machine.inBackground(
              () -> {
                try (Socket socket = dying.accept()) {
                  socket
                      .getOutputStream()
                      .write((greeting + " " + UUID.randomUUID() + "\n").getBytes(UTF_8));
                  return socket.getInputStream().readNBytes(taken);
                }
              });
      String error = "Exit code 1\n" + "é\n".repeat(50_000) + "the end";

      machine.pipe(
          Json.compact(payload("claude/PostToolUseFailure.Bash").put("error", error)),
          "wake",
          "hook",
          "claude");

      assertThat(heard.get()).hasSize(taken);
    }
    assertThat(machine.json("wake", "reduce").at("/recent_activity/0/error").asText())
        .endsWith("é\nthe end");
  }

  @Test
  void whereNoBridgeCanStartEverythingStillWorks() throws IOException {
    machine.environment.put(
        "WAKE_HOME", Files.createFile(machine.top.resolve("a file")).resolve("state").toString());

    assertThat(machine.pipe("", "wake", "log", "decision", "x"))
        .isEqualTo(new Captured(0, "Logged d-001: x\n", ""));
    assertThat(machine.pipe("", "wake", "bridge", "start").err())
        .startsWith("The bridge was not started");
  }

  @Test
  void theStoresMainFileIsWholeSoonAfterAWrite() {
    bridge("on");
    machine.run("wake", "log", "decision", "Use cents");

    Machine.eventually(
        () ->
            FileEdit.textOrEmpty(machine.project.resolve(".wake/events.db")).contains("Use cents"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"on", "off"})
  @EnabledOnOs(value = OS.LINUX, disabledReason = "Only Linux has /dev/full.")
  void aFullDiskFailsAndAClosedPipeDoesNot(String mode) {
    machine.environment.put("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC");
    bridge(mode);

    assertThat(machine.pipe("", "bash", "-c", "wake reduce >/dev/full"))
        .isEqualTo(new Captured(1, "", "error: The output could not be written.\n"));
    assertThat(machine.pipe("", "bash", "-o", "pipefail", "-c", "(sleep 0.2; wake reduce) | true"))
        .isEqualTo(new Captured(0, "", ""));
  }

  @Test
  void aHookCannotStopTheBridgeThatOthersShare() {
    bridge("on");
    machine.run("env", "CLAUDE_PROJECT_DIR=" + machine.project, "wake", "bridge", "stop");

    assertThat(machine.bridges()).hasSize(1);
  }

  @Test
  void theLauncherWorksThroughALinkAndLeavesInputThatIsNotItsOwn() throws IOException {
    bridge("on");
    Path link =
        Files.createSymbolicLink(machine.top.resolve("linked"), machine.prefix.resolve("bin/wake"));

    assertThat(
            machine
                .pipe(
                    "a\nb\n",
                    "bash",
                    "-c",
                    "while read -r text; do \"$0\" log decision \"$text\"; done",
                    link.toString())
                .out())
        .isEqualTo("Logged d-001: a\nLogged d-002: b\n");
  }
}
