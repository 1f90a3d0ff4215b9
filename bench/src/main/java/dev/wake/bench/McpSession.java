package dev.wake.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.text.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;

/** A client of an MCP server on standard input and output. */
final class McpSession implements AutoCloseable {
  final Process process;

  /** From spawn to the reply to {@code tools/list}. */
  final double readyMs;

  private final BufferedReader replies;
  private int id;

  McpSession(ProcessBuilder server) {
    try {
      long start = System.nanoTime();
      process = server.redirectError(ProcessBuilder.Redirect.DISCARD).start();
      replies = process.inputReader(UTF_8);
      ObjectNode hello = Json.object().put("protocolVersion", "2025-06-18");
      hello.putObject("capabilities");
      hello.putObject("clientInfo").put("name", "claude-code").put("version", "1");
      ask("initialize", hello);
      send("{\"jsonrpc\":\"2.0\",\"method\":\"notifications/initialized\"}");
      ask("tools/list", Json.object());
      readyMs = Bed.since(start);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double untilReady(ProcessBuilder server) {
    try (McpSession session = new McpSession(server)) {
      return session.readyMs;
    }
  }

  double call(String tool, ObjectNode arguments) {
    try {
      return ask("tools/call", Json.object().put("name", tool).set("arguments", arguments));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private double ask(String method, ObjectNode params) throws IOException {
    String request =
        Json.compact(
            Json.object()
                .put("jsonrpc", "2.0")
                .put("id", ++id)
                .put("method", method)
                .set("params", params));
    long start = System.nanoTime();
    send(request);
    String reply = String.valueOf(replies.readLine());
    double ms = Bed.since(start);
    JsonNode result = Json.parse(reply).path("result");
    Bed.check(result.isObject() && !result.path("isError").asBoolean(), reply);
    return ms;
  }

  private void send(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
