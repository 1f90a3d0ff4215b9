package dev.wake.cli.command;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.error.WakeException;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.bridge.Bridges;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Start, stop or show the resident process that makes wake quick.",
    footer = "%nExample: wake bridge status")
final class BridgeCommand extends DataCommand {
  @Parameters(
      paramLabel = "start|stop|status",
      description =
          "It starts by itself when needed, and exits when idle. stop ends all of this user's"
              + " bridges.")
  String action = "";

  BridgeCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    return switch (action) {
      case "start" -> confirmStart();
      case "stop" -> stop();
      case "status" -> status();
      default ->
          throw WakeException.badInput(
              "`wake bridge` cannot " + Text.quoted(action) + ".", "Use start, stop or status.");
    };
  }

  /**
   * The launcher starts the bridge and sends it this command, so running anywhere else means that
   * it failed.
   */
  private boolean confirmStart() {
    if (!invocation.inBridge()) {
      boolean off = invocation.variable("WAKE_BRIDGE").filter("off"::equals).isPresent();
      invocation
          .err()
          .print(
              "The bridge was not started: "
                  + (off
                      ? "WAKE_BRIDGE is off"
                      : "it needs a loopback socket and a writable WAKE_HOME")
                  + ". wake works without it, only more slowly.\n");
    }
    return print(
        () -> Json.object().put("running", invocation.inBridge()),
        () -> invocation.inBridge() && !invocation.inHook() ? "The bridge is running.\n" : "");
  }

  private boolean stop() {
    // The Python tool's Stop hook calls this at every turn's end, and other sessions share the
    // bridge.
    int stopped = invocation.inHook() ? 0 : bridges().stop();
    return print(
        () -> Json.object().put("stopped", stopped),
        () ->
            invocation.inHook()
                ? ""
                : stopped == 0
                    ? "No bridge is running.\n"
                    : "Stopped " + Text.count(stopped, "bridge") + ".\n");
  }

  private boolean status() {
    List<Bridges.Running> all = bridges().list();
    ObjectNode data =
        Json.object().put("running", all.stream().anyMatch(Bridges.Running::reachable));
    ArrayNode list = data.putArray("bridges");
    StringBuilder text =
        new StringBuilder(
            all.isEmpty() ? "No bridge is running. The next command starts one.\n" : "");
    for (Bridges.Running bridge : all) {
      list.addObject()
          .put("pid", bridge.pid())
          .put("build", bridge.build())
          .put("started_at", Times.format(bridge.startedAt()))
          .put("reachable", bridge.reachable());
      text.append("Bridge running as process ")
          .append(bridge.pid())
          .append(" since ")
          .append(Times.minute(bridge.startedAt()))
          .append(bridge.reachable() ? "" : ", out of reach from here")
          .append(".\n");
    }
    return print(() -> data, text::toString);
  }

  private Bridges bridges() {
    if (invocation.inBridge()) {
      // Looking at the lock file from inside a bridge would drop that bridge's own lock.
      throw WakeException.badInput(
          "The action must come first.", "Run `wake bridge " + action + "`.");
    }
    Installation installation = Installation.current();
    return new Bridges(installation.bridges(), installation.build());
  }
}
