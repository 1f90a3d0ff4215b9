package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.hooks.Invocation;
import dev.wake.mcp.WakeMcp;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Answers one MCP line that the launcher has relayed to the bridge. */
final class McpRelay {
  /** Its one argument is the session's {@code initialize} line. */
  static final String COMMAND = "--mcp-line";

  private McpRelay() {}

  static void answer(Invocation invocation, String hello) {
    try {
      String line = new String(invocation.in().readAllBytes(), UTF_8);
      WakeMcp.shared()
          .answer(line, hello, invocation::wake)
          .ifPresent(reply -> invocation.out().print(reply + "\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
