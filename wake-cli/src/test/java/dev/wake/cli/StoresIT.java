package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.PythonData;
import dev.wake.internal.text.Json;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several real processes on one store. */
class StoresIT extends Installed {
  private static String decide(int server, int id) {
    return "{'jsonrpc':'2.0','id':%d,'method':'tools/call','params':{'name':'wake_log_decision','arguments':{'decision':'s%dn%d'}}}\n"
        .formatted(id, server, id)
        .replace('\'', '"');
  }

  private Path use(String name) {
    machine.environment.put("WAKE_BRIDGE", "off");
    machine.environment.put("WAKE_STORE", ".wake/" + name);
    return machine.project.resolve(".wake").resolve(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void twoServersLoseNoWriteAndShareNoId(String name) throws Exception {
    use(name);

    List<Captured> servers =
        together(
            2,
            server ->
                machine.pipe(
                    IntStream.range(0, 20)
                        .mapToObj(id -> decide(server, id))
                        .collect(Collectors.joining()),
                    "wake-mcp"));

    Map<String, String> promised = new HashMap<>();
    for (int server = 0; server < servers.size(); server++) {
      for (JsonNode reply : servers.get(server).out().lines().map(Json::parse).toList()) {
        promised.put(
            Json.parse(reply.at("/result/content/0/text").asText()).path("id").asText(),
            "s" + server + "n" + reply.path("id"));
      }
    }
    Map<String, String> stored = new HashMap<>();
    machine
        .json("wake", "list")
        .forEach(item -> stored.put(item.path("id").asText(), item.path("text").asText()));
    assertThat(stored).hasSize(40).isEqualTo(promised);
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void eightHooksAtOnceMigrateThePythonToolsStoreOnce(String name) throws Exception {
    Path store = PythonData.store(use(name));

    List<Captured> hooks =
        together(
            8,
            i ->
                machine.pipe(
                    Json.compact(payload("claude/SessionStart.startup").put("session_id", "s" + i)),
                    "wake",
                    "hook",
                    "claude"));

    assertThat(hooks)
        .allSatisfy(
            hook -> {
              assertThat(hook.err()).isEmpty();
              assertThat(hook.out()).contains("[d-002] Use cents");
            });
    assertThat(PythonData.backups(store)).hasSize(1);
    String export = machine.run("wake", "export");
    PythonData.assertKept(PythonData.RECORDS, export);
    assertThat(export.lines().filter(line -> line.contains("session_started"))).hasSize(8);
  }
}
