package dev.wake.cli.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.Repository;
import dev.wake.hooks.wiring.FileEdit;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Drives a real client against the scripted model, in a network namespace of its own. */
final class Rig {
  /**
   * What one run did: the rig's result, and each request that the model got, as {@code kind} and
   * JSON text.
   */
  record Run(JsonNode result, List<Map.Entry<String, String>> requests) {
    String firstRequest() {
      return requestsOf("main").get(0);
    }

    List<String> requestsOf(String kind) {
      return requests.stream()
          .filter(request -> request.getKey().equals(kind))
          .map(Map.Entry::getValue)
          .toList();
    }

    List<String> requestsAfterCompactions() {
      return IntStream.range(1, requests.size())
          .filter(
              i ->
                  requests.get(i - 1).getKey().equals("compact")
                      && requests.get(i).getKey().equals("main"))
          .mapToObj(i -> requests.get(i).getValue())
          .toList();
    }
  }

  static final String PROMPT = "Tidy the shop.";

  private Rig() {}

  /** Single quotes in the turns stand for double ones. */
  static Run drive(
      Machine machine, String client, Path folder, String turns, String... clientArguments)
      throws IOException {
    return run(machine, client, folder, turns, new ProcessBuilder(), List.of(clientArguments));
  }

  /**
   * Runs a shell script that starts clients itself, and returns the rig's result. Single quotes in
   * their scripts stand for double ones.
   */
  static JsonNode runCommand(Machine machine, String scripts, String shell) throws IOException {
    Path out = Files.createTempDirectory(machine.top, "run");
    Path script =
        Files.writeString(
            out.resolve("script.json"), ("{'clients':[" + scripts + "]}").replace('\'', '"'));
    List<String> command = commandFor(machine, "run", machine.project, script, out);
    command.addAll(List.of("--", "bash", "-euc", shell));
    return resultOf(new ProcessBuilder(command), out);
  }

  static Run resume(Machine machine, Run earlier, String turns) throws IOException {
    return run(
        machine,
        earlier.result().path("client").asText(),
        machine.project,
        turns,
        new ProcessBuilder("--resume", earlier.result().path("sessionId").asText()),
        List.of());
  }

  /**
   * Starts Codex by {@code wake codex}. The rig is given a client that is that command, and the
   * only {@code codex} that it can find is a script that runs the rig's own.
   */
  static Run driveWakeCodex(Machine machine, String turns, String... clientArguments)
      throws IOException {
    String program = "node_modules/@openai/codex/bin/codex.js";
    Map<String, String> outer = System.getenv();
    Path cache = Path.of(outer.getOrDefault("XDG_CACHE_HOME", outer.get("HOME") + "/.cache"));
    Path real =
        Path.of(outer.getOrDefault("CLIENTS_DIR", cache + "/wake-clients"), program)
            .toAbsolutePath();
    Path clients = machine.top.resolve("clients");
    Path bin = machine.script("codex", "exec node '" + real + "' \"$@\"");
    Files.createDirectories(PrivateFiles.parent(clients.resolve(program)));
    Files.writeString(
        clients.resolve(program),
        """
        const { spawnSync } = require('node:child_process');
        process.exit(spawnSync('wake', ['codex', ...process.argv.slice(2)], { stdio: 'inherit' }).status);
        """);
    ProcessBuilder rig = new ProcessBuilder("--path", bin + ":" + machine.prefix.resolve("bin"));
    rig.environment().put("CLIENTS_DIR", clients.toString());
    return run(machine, "codex", machine.project, turns, rig, List.of(clientArguments));
  }

  /** {@code rig} has the rig's own environment, and options that go after the usual ones. */
  private static Run run(
      Machine machine,
      String client,
      Path folder,
      String turns,
      ProcessBuilder rig,
      List<String> clientArguments)
      throws IOException {

    Path out = Files.createTempDirectory(machine.top, client);
    Path script =
        Files.writeString(
            out.resolve("script.json"),
            ("{'prompt':'" + PROMPT + "','turns':[" + turns + "]}").replace('\'', '"'));
    List<String> command = commandFor(machine, client, folder, script, out);
    command.addAll(rig.command());
    command.add("--");
    if (client.equals("codex")) {
      // A user trusts the repository. The rig by itself trusts only the folder that it starts in.
      String trusted =
          Stream.of(folder, machine.project)
              .distinct()
              .map(path -> '"' + path.toString() + "\"={trust_level=\"trusted\"}")
              .collect(Collectors.joining(","));
      command.addAll(List.of("-c", "projects={" + trusted + "}"));
    }
    command.addAll(clientArguments);

    return new Run(
        resultOf(rig.command(command), out),
        Files.readAllLines(out.resolve("requests.jsonl")).stream()
            .map(Json::parse)
            .map(
                request ->
                    Map.entry(request.path("kind").asText(), Json.compact(request.path("body"))))
            .toList());
  }

  private static List<String> commandFor(
      Machine machine, String client, Path folder, Path script, Path out) throws IOException {
    // Codex runs commands in a login shell, which sets PATH anew. This is the line that install.sh
    // suggests.
    Files.writeString(
        Path.of(machine.environment.get("HOME"), ".profile"),
        "export PATH='" + machine.prefix.resolve("bin") + "':\"$PATH\"\n");
    List<String> command =
        new ArrayList<>(
            List.of(
                Repository.ROOT.resolve("tests/clients/drive").toString(),
                client,
                "--cwd",
                folder.toString(),
                "--script",
                script.toString(),
                "--out",
                out.toString(),
                "--home",
                machine.environment.get("HOME"),
                "--path",
                machine.prefix.resolve("bin").toString(),
                "--env",
                "WAKE_HOME=" + machine.environment.get("WAKE_HOME")));
    Optional.ofNullable(machine.environment.get("WAKE_STORE"))
        .ifPresent(store -> command.addAll(List.of("--env", "WAKE_STORE=" + store)));
    return command;
  }

  private static JsonNode resultOf(ProcessBuilder rig, Path out) throws IOException {
    Captured driven = Machine.finish(rig, new byte[0]);
    assertThat(driven.status())
        .as("%s %s", driven.err(), FileEdit.textOrEmpty(out.resolve("stderr")))
        .isZero();
    JsonNode result = Json.parse(Files.readString(out.resolve("result.json")));
    assertThat(result.path("unplayedTurns").asInt()).isZero();
    return result;
  }
}
