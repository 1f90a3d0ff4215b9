package dev.wake.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.text.Json;
import dev.wake.item.Entry;
import dev.wake.item.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code wake-mcp} beside the reference memory server, and the memory of ten sessions. */
final class McpTimes {
  private McpTimes() {}

  static void run(Bed bed, Report report) throws IOException {
    Path large = Projects.large(bed);
    ProcessBuilder wake = bed.command(large, bed.wake + "-mcp");
    if (!bed.quick) {
      ProcessBuilder peer = new Peers(bed).memoryServer(entities(bed));
      starts(bed, report, wake, peer);
      calls(report, wake, peer);
      bed.stopBridge();
    }
    double atMedium = tenSessions(bed, Projects.medium(bed));
    bed.stopBridge();
    double atLarge = tenSessions(bed, large);
    report.atMost("Ten sessions at work: megabytes resident", atLarge, 250);
    report.atMost("Ten times the events: that memory's growth", atLarge / atMedium, 1.2);
  }

  private static void starts(Bed bed, Report report, ProcessBuilder wake, ProcessBuilder peer) {
    Series theirs =
        new Series("server-memory, spawn to `tools/list`", () -> McpSession.untilReady(peer));
    Series warm =
        new Series("`wake-mcp`, spawn to `tools/list`, warm", () -> McpSession.untilReady(wake));
    Series cold =
        new Series(
            "`wake-mcp`, spawn to `tools/list`, cold",
            2,
            () -> {
              bed.stopBridge();
              double ms = McpSession.untilReady(wake);
              bed.startBridge();
              return ms;
            });
    bed.startBridge();
    Series.interleave(2, 30, List.of(theirs, warm, cold));
    report.times(List.of(theirs, warm, cold));
    report.atMost(warm.name + " ÷ server-memory", warm.against(theirs), 0.3);
    report.atMost(cold.name + " ÷ server-memory", cold.against(theirs), 2);
  }

  private static void calls(Report report, ProcessBuilder wake, ProcessBuilder peer) {
    Prose prose = new Prose(System.nanoTime());
    try (McpSession ours = new McpSession(wake);
        McpSession theirs = new McpSession(peer)) {
      Series write =
          new Series(
              "An MCP write",
              () ->
                  ours.call(
                      "wake_log_decision",
                      Json.object()
                          .put("decision", prose.sentence(10))
                          .put("rationale", prose.sentence(18))));
      Series theirWrite =
          new Series(
              "server-memory, a write",
              () -> {
                ObjectNode arguments = Json.object();
                arguments
                    .putArray("entities")
                    .add(entity(new Memory(prose.below(1 << 30)).decision()));
                return theirs.call("create_entities", arguments);
              });
      Series search =
          new Series(
              "An MCP search",
              () -> ours.call("wake_search", Json.object().put("query", prose.word())));
      Series theirSearch =
          new Series(
              "server-memory, a search",
              () -> theirs.call("search_nodes", Json.object().put("query", prose.word())));
      List<Series> all = List.of(write, theirWrite, search, theirSearch);
      Series.interleave(100, 200, all);
      report.times(all);
      report.atLeast("server-memory's write ÷ an MCP write", theirWrite.against(write), 10);
      report.atLeast("server-memory's search ÷ an MCP search", theirSearch.against(search), 10);
    }
  }

  /** The same items, in server-memory's file. */
  private static Path entities(Bed bed) throws IOException {
    Memory memory = new Memory(1);
    return Files.write(
        bed.scratch.resolve("memory.jsonl"),
        Stream.generate(memory::next)
            .limit(Projects.items(bed))
            .map(entry -> Json.compact(entity(entry).put("type", "entity")))
            .toList());
  }

  private static ObjectNode entity(Entry entry) {
    String name = entry.kind().textField();
    return Json.object()
        .put("name", entry.values(name).get(0))
        .put("entityType", entry.kind().label())
        .set(
            "observations",
            Json.array(
                entry.kind().fields().stream()
                    .map(Field::name)
                    .filter(field -> !field.equals(name))
                    .flatMap(field -> entry.values(field).stream())
                    .toList()));
  }

  /** In megabytes, after each has started, prompted, searched, edited and answered many times. */
  private static double tenSessions(Bed bed, Path project) throws IOException {
    bed.startBridge();
    Prose prose = new Prose(1);
    List<McpSession> sessions = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      McpSession session = new McpSession(bed.command(project, bed.wake + "-mcp"));
      sessions.add(session);
      Agent agent = new Agent(bed, project, i);
      bed.hook(project, agent.start());
      for (int turn = 0; turn < bed.size(20, 1); turn++) {
        bed.hook(project, agent.prompt());
        session.call("wake_search", Json.object().put("query", prose.word()));
        bed.hook(project, agent.beforeEdit());
        bed.hook(project, agent.afterEdit());
        bed.hook(project, agent.answer());
      }
      session.call("wake_log_decision", Json.object().put("decision", prose.sentence(10)));
    }
    long kilobytes = Bed.status(bed.bridgePid(), "VmRSS");
    for (McpSession session : sessions) {
      kilobytes += Bed.status(session.process.pid(), "VmRSS");
      session.close();
    }
    return kilobytes * 1024 / 1e6;
  }
}
