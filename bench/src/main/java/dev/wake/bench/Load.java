package dev.wake.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** Many agents that write to one store as fast as their hooks can be started. */
final class Load {
  private final Bed bed;
  private final Path project;
  private final AtomicLong longestLog = new AtomicLong();

  private Load(Bed bed) throws IOException {
    this.bed = bed;
    this.project = Projects.large(bed);
  }

  static void run(Bed bed, Report report) throws IOException {
    Load load = new Load(bed);
    int calls = bed.size(1_600, 32);
    bed.startBridge();
    Series one =
        new Series(Report.count(calls) + " hooks of one agent", () -> load.write(1, calls));
    Series many = new Series("As many, of 16 agents at once", () -> load.write(16, calls / 16));
    Series.interleave(bed.size(1, 0), bed.size(3, 1), List.of(one, many));
    report.times(List.of(one, many));
    report.atLeast("16 agents' throughput ÷ one agent's, with no error", one.against(many), 1);
    report.atMost(
        "The write-ahead log's peak meanwhile, in megabytes", load.longestLog.get() / 1e6, 32);
  }

  private double write(int agents, int each) {
    long before = bed.events(project);
    ExecutorService threads = Executors.newFixedThreadPool(agents);
    long start = System.nanoTime();
    IntStream.range(0, agents)
        .mapToObj(seed -> CompletableFuture.runAsync(() -> edit(seed, each), threads))
        .toList()
        .forEach(CompletableFuture::join);
    double ms = Bed.since(start);
    threads.shutdown();
    Bed.check(bed.events(project) == before + (long) agents * each, "An event was lost.");
    return ms;
  }

  private void edit(int seed, int times) {
    Agent agent = new Agent(bed, project, seed);
    File log = new File(Projects.store(project) + "-wal");
    for (int i = 0; i < times; i++) {
      bed.hook(project, agent.afterEdit());
      longestLog.accumulateAndGet(log.length(), Math::max);
    }
  }
}
