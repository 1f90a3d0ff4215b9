package dev.wake.bench;

import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Hooks and short commands with a warm bridge, beside their baselines and the peers. */
final class HookTimes {
  private final Bed bed;
  private final List<Series> all = new ArrayList<>();
  private final List<Runnable> checks = new ArrayList<>();

  private HookTimes(Bed bed) {
    this.bed = bed;
  }

  static void run(Bed bed, Report report) throws IOException {
    try (Sink sink = new Sink(bed)) {
      new HookTimes(bed).measure(sink, report);
    }
  }

  private void measure(Sink sink, Report report) throws IOException {
    Path empty = Projects.empty(bed, "empty");
    Path medium = Projects.medium(bed);
    Path large = Projects.large(bed);
    String atMedium = ", " + Report.count(Projects.largeSize(bed) / 10) + " events";
    String atLarge = ", " + Report.count(Projects.largeSize(bed)) + " events";
    bed.startBridge();

    Agent agent = new Agent(bed, empty, 1);
    Series node = add("`node -e 0`", () -> Bed.time(bed.command(empty, bed.node, "-e", "0"), ""));
    Series socket =
        add(
            "A script that only hands the payload to a socket",
            () -> Bed.time(bed.inHook(empty, sink.script.toString()), agent.afterEdit()));
    List<Series> ofEmpty = toolHooks(empty, ", empty store");
    String command =
        Json.parse(Files.readString(empty.resolve(".claude/settings.json")))
            .at("/hooks/PostToolUse/0/hooks/0/command")
            .asText();
    Path other = Projects.empty(bed, "wired");
    Agent wiredAgent = new Agent(bed, other, 1);
    Series wired =
        add(
            "After a 50 KB edit, as `init` wires it",
            () ->
                Bed.time(
                    bed.inHook(other, "/bin/sh", "-c", command), wiredAgent.afterEdit(50_000)));
    checks.add(
        () -> Bed.check(bed.toolCalls(other) >= wired.runs(), "A large edit was not stored."));
    List<Series> ofMedium = new ArrayList<>(toolHooks(medium, atMedium));
    ofMedium.addAll(others(medium, atMedium));
    List<Series> ofLarge = new ArrayList<>(toolHooks(large, atLarge));
    ofLarge.addAll(others(large, atLarge));
    Optional<Peers> peers = bed.quick ? Optional.empty() : Optional.of(new Peers(bed));
    List<Series> ofPeers = new ArrayList<>(peers.map(Peers::beforeTool).orElse(List.of()));
    ofPeers.addAll(peers.map(Peers::afterTool).orElse(List.of()));
    all.addAll(ofPeers);

    Series.interleave(bed.size(100, 1), bed.size(400, 2), all);
    checks.forEach(Runnable::run);
    if (peers.isPresent()) {
      peers.get().stop();
    }

    report.times(all);
    for (Series hook : ofEmpty) {
      report.atMost(hook.name + " ÷ `node -e 0`", hook.against(node), 0.25);
      ofPeers.stream()
          .min(Comparator.comparingDouble(Series::median))
          .ifPresent(
              peer -> report.atLeast("The fastest peer's hook ÷ the same", peer.against(hook), 7));
      report.atMost("The same ÷ the socket script", hook.against(socket), 1.4);
    }
    report.atMost(wired.name + " ÷ `node -e 0`", wired.against(node), 0.4);
    double growth = 0;
    for (int i = 0; i < ofLarge.size(); i++) {
      Series hook = ofLarge.get(i);
      if (i < ofEmpty.size()) {
        report.atMost(hook.name + " ÷ `node -e 0`", hook.against(node), 0.25);
        report.atMost("The same ÷ an empty store", hook.against(ofEmpty.get(i)), 1.2);
        report.atMost("Its 99th percentile ÷ its median", hook.percentile(0.99) / hook.median(), 3);
      } else {
        report.atMost(hook.name + " ÷ `node -e 0`", hook.against(node), 0.5);
      }
      growth = Math.max(growth, hook.against(ofMedium.get(i)));
    }
    report.atMost("Ten times the events: the most that any of these grows", growth, 1.2);
  }

  private List<Series> toolHooks(Path project, String where) {
    Agent agent = new Agent(bed, project, 2);
    Bed.check(
        bed.hook(project, agent.beforeCommand(Memory.FORBIDDEN)).out().contains("\"deny\""),
        "The guard is off.");
    bed.hook(project, agent.afterEdit());
    long before = bed.toolCalls(project);
    AtomicLong edits = new AtomicLong();
    checks.add(
        () -> Bed.check(bed.toolCalls(project) == before + edits.get(), "An edit was not stored."));
    return List.of(
        add("Before a command" + where, () -> bed.hook(project, agent.beforeCommand())),
        add("Before an edit" + where, () -> bed.hook(project, agent.beforeEdit())),
        add(
            "After an edit" + where,
            () -> {
              edits.incrementAndGet();
              return bed.hook(project, agent.afterEdit());
            }));
  }

  /** An item is logged every fourth round, so the others also pay for what that outdates. */
  private List<Series> others(Path project, String where) {
    Agent agent = new Agent(bed, project, 3);
    Prose prose = new Prose(System.nanoTime());
    Series log =
        new Series(
            "`wake log`" + where,
            4,
            () ->
                bed.wake(
                        project,
                        "log",
                        "decision",
                        prose.sentence(10),
                        "--rationale",
                        prose.sentence(18))
                    .ms());
    List<Series> series =
        List.of(
            add(
                "Session start" + where,
                () -> bed.hook(project, new Agent(bed, project, 4).start())),
            add("Prompt hook" + where, () -> bed.hook(project, agent.prompt())),
            add("`wake search`" + where, () -> bed.wake(project, "search", prose.sentence(2))),
            log);
    all.add(log);
    return series;
  }

  private Series add(String name, Supplier<Bed.Timed> take) {
    Series series = new Series(name, () -> take.get().ms());
    all.add(series);
    return series;
  }
}
