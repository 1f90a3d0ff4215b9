package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Machine;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code wake-mcp} as a real process. */
class McpIT extends Installed {
  private static final String HELLO =
      "{\"jsonrpc\":\"2.0\",\"id\":0,\"method\":\"initialize\",\"params\":{\"protocolVersion\":\"2025-06-18\",\"capabilities\":{},\"clientInfo\":{\"name\":\"codex-mcp-client\",\"version\":\"1\"}}}\n";

  private static String decide(int id, String text) {
    return "{\"jsonrpc\":\"2.0\",\"id\":"
        + id
        + ",\"method\":\"tools/call\",\"params\":{\"name\":\"wake_log_decision\",\"arguments\":{\"decision\":\""
        + text
        + "\"}}}\n";
  }

  private static String idIn(JsonNode reply) {
    return Json.parse(reply.at("/result/content/0/text").asText()).path("id").asText();
  }

  private static JsonNode ask(Process server, String line) throws IOException {
    server.getOutputStream().write(line.getBytes(UTF_8));
    server.getOutputStream().flush();
    return Json.parse(server.inputReader(UTF_8).readLine());
  }

  @ParameterizedTest
  @ValueSource(strings = {"on", "off"})
  void everyRequestOfABurstGetsItsReplyAlsoAfterAMalformedLine(String mode) {
    machine.environment.put("WAKE_BRIDGE", mode);
    String burst =
        HELLO
            + "{\"jsonrpc\":\"2.0\",\"method\":\"notifications/initialized\"}\r\n"
            + IntStream.rangeClosed(1, 200)
                .mapToObj(i -> decide(i, "größe " + i) + (i == 100 ? "{\"malformed\n\n" : ""))
                .collect(Collectors.joining());

    Captured result = machine.pipe(burst.stripTrailing(), "wake-mcp");

    List<JsonNode> replies = new ArrayList<>(result.out().lines().map(Json::parse).toList());
    assertThat(result.err()).isEmpty();
    assertThat(replies.remove(101).at("/error/code").asInt()).isEqualTo(-32700);
    assertThat(replies)
        .extracting(reply -> reply.path("id").asInt())
        .containsExactlyElementsOf(IntStream.rangeClosed(0, 200).boxed().toList());
    assertThat(replies.stream().skip(1).map(McpIT::idIn)).hasSize(200).doesNotHaveDuplicates();
    assertThat(machine.json("wake", "list"))
        .hasSize(200)
        .allMatch(
            item ->
                item.path("provider").asText().equals("codex")
                    && item.path("text").asText().startsWith("größe"));
  }

  @Test
  void eachCallOfABatchIsStored() {
    String batch = "[" + decide(1, "One").strip() + "," + decide(2, "Two").strip() + "]";

    assertThat(Json.parse(machine.pipe(batch, "wake-mcp").out()))
        .map(McpIT::idIn)
        .containsExactly("d-001", "d-002");
  }

  @Test
  void theHandshakeNeedsNoJvmAndIsWhatTheServerItselfSays() {
    bridge("off");
    String handshake =
        "{\"id\":\"a\",\"method\":\"server/discover\"}\n"
            + HELLO
            + "{\"method\":\"tools/list\",\"jsonrpc\":\"2.0\",\"id\":1}\n";
    List<String> live =
        machine.pipe("\n{\"method\":\"x\"}\n" + handshake, "wake", "mcp").out().lines().toList();

    Captured recorded = machine.pipe(handshake, "env", "WAKE_JAVA=/usr/bin/false", "wake-mcp");

    assertThat(recorded.out().lines()).hasSize(3).containsExactlyElementsOf(live);
  }

  @Test
  void aSessionOutlivesTheBridgeAndStartsNoJvmOfItsOwn() throws IOException {
    Process server = machine.process(machine.project, "wake-mcp").start();
    ask(server, HELLO);
    assertThat(idIn(ask(server, decide(1, "Before")))).isEqualTo("d-001");

    machine.bridges().forEach(ProcessHandle::destroyForcibly);

    assertThat(idIn(ask(server, decide(2, "After")))).isEqualTo("d-002");
    assertThat(server.info().command().orElseThrow())
        .endsWith(Machine.BASH.isEmpty() ? "bash" : Machine.BASH.get().toRealPath().toString());
    assertThat(ask(server, "{" + "x".repeat(600_000) + "\n").at("/error/code").asInt())
        .isEqualTo(-32700);
    assertThat(idIn(ask(server, decide(4, "Still here")))).isEqualTo("d-003");
    server.getOutputStream().close();
    assertThat(Machine.finish(server)).isEqualTo(new Captured(0, "", ""));
    assertThat(machine.json("wake", "list").findValuesAsText("provider")).containsOnly("codex");
  }

  @Test
  void tenSessionsOfSearchesFitInOneBridgesCappedHeap() throws Exception {
    bridge("on");
    List<ProcessHandle> bridge = machine.bridges();
    machine.pipe(
        IntStream.range(0, 50)
            .mapToObj(i -> decide(i, "Cache page " + i))
            .collect(Collectors.joining()),
        "wake-mcp");
    int searches = Integer.getInteger("wake.searches", 50);
    String search =
        """
        {"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":"wake_search","arguments":{"query":"cache"}}}
        """;

    for (Captured session :
        together(10, i -> machine.pipe(HELLO + search.repeat(searches), "wake-mcp"))) {
      assertThat(session.out().lines().skip(1))
          .hasSize(searches)
          .allMatch(reply -> reply.contains("Cache page"));
    }
    assertThat(machine.bridges()).isEqualTo(bridge);
    assertThat(bridge.get(0).info().commandLine().orElseThrow()).contains("-Xmx256m");
  }

  @ParameterizedTest
  @ValueSource(strings = {"on", "off"})
  void itEndsWithItsInputAndWithItsParent(String mode) throws Exception {
    bridge(mode);
    assertThat(machine.pipe("", "wake-mcp")).isEqualTo(new Captured(0, "", ""));
    // The server's input is a named pipe that it holds open itself, so it never ends.
    Process parent =
        machine
            .process(
                machine.project,
                "bash",
                "-c",
                "mkfifo ../in; wake-mcp <>../in & read -r line; echo \"$line\" >../in; wait")
            .start();
    ask(parent, decide(1, "x"));
    List<ProcessHandle> server =
        parent.descendants().filter(process -> !machine.bridges().contains(process)).toList();

    parent.destroyForcibly();

    assertThat(server).isNotEmpty();
    Machine.eventually(
        () -> server.stream().allMatch(process -> process.info().command().isEmpty()));
  }
}
