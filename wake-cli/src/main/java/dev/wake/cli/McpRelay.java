package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.hooks.Invocation;
import dev.wake.hooks.client.Clients;
import dev.wake.mcp.Caller;
import dev.wake.mcp.WakeMcp;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;

/** Answers one MCP line that the launcher has relayed to the bridge. */
final class McpRelay {
  /** Its one argument is the session's {@code initialize} line. */
  static final String COMMAND = "--mcp-line";

  private McpRelay() {}

  static void answer(Invocation invocation, String hello) {
    try {
      String line = new String(invocation.in().readAllBytes(), UTF_8);
      AtomicLong calls = new AtomicLong(); // A batch has several, and each needs its own key.
      Caller caller =
          () ->
              invocation
                  .wake(invocation.folder(), calls.getAndIncrement())
                  .as(Clients.callerOf(invocation.environment()));
      WakeMcp.shared()
          .answer(line, hello, caller)
          .ifPresent(reply -> invocation.out().print(reply + "\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
