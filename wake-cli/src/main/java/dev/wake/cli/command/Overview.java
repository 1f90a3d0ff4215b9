package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.event.Origin;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.render.SystemCheck;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** {@code wake} alone: the project's state in a few lines, and what to do next. */
final class Overview extends DataCommand {
  Overview(Invocation invocation, boolean json) {
    super(invocation);
    this.json = json;
  }

  static String counts(Map<ItemKind, Integer> byKind) {
    return byKind.isEmpty()
        ? "none"
        : new TreeMap<>(byKind)
            .entrySet().stream()
                .map(kind -> Text.count(kind.getValue(), kind.getKey().noun()))
                .collect(Collectors.joining(", "));
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    ProjectStatus status = wake.status();
    Viewpoint viewpoint = wake.viewpoint();
    Map<ItemKind, Integer> byKind =
        wake.list(Set.of(), false).stream()
            .collect(Collectors.toMap(Item::kind, item -> 1, Integer::sum));
    String last =
        SystemCheck.previousSession(status, Origin.of(Origin.HUMAN))
            .map(session -> session.origin().provider() + ", " + Times.minute(session.startedAt()))
            .orElse("none yet");
    String next = next(wake, status, viewpoint);
    List<List<String>> rows =
        List.of(
            List.of("Project", wake.root().toString()),
            List.of(
                "Clients",
                viewpoint.mcpClients().isEmpty()
                    ? "none wired"
                    : String.join(", ", viewpoint.mcpClients())),
            List.of("Memory", counts(byKind)),
            List.of("Last session", last));
    return print(
        () ->
            Json.object()
                .put("root", wake.root().toString())
                .put("events", status.eventCount())
                .put("active_items", byKind.values().stream().mapToInt(count -> count).sum())
                .put("next", next)
                .set("clients", Json.array(viewpoint.mcpClients())),
        () ->
            new Terminal(invocation).table(rows)
                + "\nNext: "
                + Text.oneLine(next)
                + "\n`wake --help` lists the commands.\n");
  }

  private static String next(Wake wake, ProjectStatus status, Viewpoint viewpoint) {
    List<Item> blockers = status.active(ItemKind.BLOCKED);
    if (!blockers.isEmpty()) {
      return "answer "
          + Text.quoted(blockers.get(0).text())
          + " with `wake annotate --resolves "
          + blockers.get(0).id()
          + " --text …`.";
    } else if (!wake.upkeep().hooksEnabled()) {
      return "the hooks are off; `wake init` turns them back on.";
    } else if (viewpoint.mcpClients().isEmpty()) {
      return "run `wake init` to wire this project, or `wake demo` to see what wake does.";
    } else if (!viewpoint.problems().isEmpty()) {
      return "something went wrong lately; run `wake doctor`.";
    } else if (status.items().isEmpty()) {
      return "start your agent. To seed the memory, give it the prompt that `wake baseline`"
          + " prints.";
    }
    return wake.curation().conflicts().isEmpty()
        ? "`wake render-projection --print` shows what the next session is told."
        : "settle what `wake conflicts` lists.";
  }
}
