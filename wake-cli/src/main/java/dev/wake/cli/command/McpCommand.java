package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.WakePool;
import dev.wake.event.Origin;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.client.Clients;
import dev.wake.mcp.StdioSession;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;

/** The server in a JVM of its own. Where there is a bridge, the launcher relays to that instead. */
@Command(
    description = "Serve MCP on standard input and output. The same as wake-mcp.",
    footer = "%nExample: wake mcp")
final class McpCommand extends WakeCommand {
  McpCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    if (!invocation.inBridge()) {
      endWithParent();
    }
    try (WakePool pool = new WakePool()) {
      Origin caller = Clients.callerOf(invocation.environment());
      // Numbered as the bridge numbers them, since it may have tried the launcher's last line
      // already.
      AtomicLong calls = new AtomicLong();
      StdioSession.serve(
          invocation.in(),
          invocation.out(),
          invocation.variable("WAKE_MCP_HELLO").orElse(""),
          () -> {
            Wake wake = invocation.builder(invocation.folder()).pool(pool).open().as(caller);
            return invocation
                .requestKey(calls.getAndIncrement())
                .map(wake::forRequest)
                .orElse(wake);
          });
    } catch (IOException e) {
      // The client has gone.
    }
    return true;
  }

  /**
   * Someone else may hold the input open after the client has died. The launcher may have left a
   * process that feeds it.
   */
  private static void endWithParent() {
    ProcessHandle self = ProcessHandle.current();
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> self.children().forEach(ProcessHandle::destroy)));
    self.parent()
        .ifPresent(
            parent -> {
              Thread watch =
                  new Thread(
                      () -> {
                        while (self.parent().filter(now -> now.pid() == parent.pid()).isPresent()) {
                          LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
                        }
                        Runtime.getRuntime().exit(0);
                      },
                      "wake-parent");
              watch.setDaemon(true);
              watch.start();
            });
  }
}
