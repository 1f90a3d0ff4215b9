package dev.wake.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import dev.wake.internal.settings.Setting;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.render.StatusJson;
import dev.wake.render.SystemCheck;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The commands that show the status. Those that write files print nothing unless asked: in a hook,
 * output reaches the model.
 */
final class RenderCommands {
  private RenderCommands() {}

  @Command(
      description = "Print the project's whole status as JSON.",
      footer = "%nExample: wake reduce")
  static final class Reduce extends DataCommand {
    Reduce(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      invocation.out().print(StatusJson.render(invocation.wake().status()));
      return true;
    }
  }

  @Command(
      description = "Print the status that the events of a time range fold to, as JSON.",
      footer = "%nExample: wake project --start 2026-03-01 --end 2026-03-31")
  static final class Range extends DataCommand {
    @Option(
        names = "--start",
        paramLabel = "TIME",
        description = "An ISO 8601 date or time, in UTC unless it names a zone.")
    String start = "1970-01-01";

    @Option(
        names = "--end",
        paramLabel = "TIME",
        description = "The same. A date includes its whole day.")
    String end = "9999-01-01";

    Range(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      invocation
          .out()
          .print(
              StatusJson.render(
                  invocation
                      .wake()
                      .status(
                          Times.from(start, invocation.clock().instant()),
                          Times.through(end, invocation.clock().instant()))));
      return true;
    }
  }

  @Command(
      description = "Print the System Check: is wake working here?",
      footer = "%nExample: wake post")
  static final class Post extends DataCommand {
    Post(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake wake = invocation.wake();
      String check = wake.systemCheck();
      return print(() -> facts(wake).put("text", check), () -> check);
    }

    private static ObjectNode facts(Wake wake) {
      ProjectStatus status = wake.status();
      Viewpoint viewpoint = wake.viewpoint();
      ObjectNode json =
          Json.object()
              .put("schema_version", viewpoint.schemaVersion().orElseThrow())
              .put("events", status.eventCount())
              .put("unknown_events", status.unknownEventCount());
      json.set("mcp_clients", Json.array(viewpoint.mcpClients()));
      json.set(
          "previous_session",
          SystemCheck.previousSession(status, viewpoint.reader())
              .map(JsonViews::session)
              .orElse(null));
      json.set(
          "custom_types", Json.array(status.active(ItemKind.TYPE).stream().map(Item::id).toList()));
      return json.set("problems", Json.array(viewpoint.problems()));
    }
  }

  @Command(
      description = "Write the briefing to .wake/projection.md.",
      footer = "%nExample: wake render-projection --print")
  static final class Projection extends DataCommand {
    @Option(names = "--print", description = "Print the briefing too.")
    boolean show;

    @Option(
        names = "--budget",
        paramLabel = "BYTES",
        description = "In place of the setting briefing.budget.")
    String budget = "";

    Projection(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      if (budget.isEmpty()) {
        return render(invocation.wake());
      }
      Map<String, String> environment = new HashMap<>(invocation.environment());
      environment.put(Setting.BUDGET.variable(), Setting.BUDGET.require(budget));
      try (Wake wake = invocation.builder(invocation.folder()).environment(environment).open()) {
        return render(wake.as(invocation.wake().origin()));
      }
    }

    private boolean render(Wake wake) {
      Path file = wake.renderProjection();
      return print(
          () -> Json.object().put("file", file.toString()).put("text", wake.briefing()),
          () -> show ? wake.briefing() : "");
    }
  }

  @Command(
      description = "Write decisions.md and the other files beside the briefing.",
      footer = "%nExample: wake render-wake-dir")
  static final class WakeDir extends DataCommand {
    WakeDir(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake wake = invocation.wake();
      List<String> files =
          Stream.concat(Stream.of(wake.renderProjection()), wake.renderPages().stream())
              .map(Path::toString)
              .toList();
      return print(() -> Json.array(files), () -> "");
    }
  }
}
