package dev.wake.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The first hook, while no bridge is running. */
final class ColdStart {
  private ColdStart() {}

  static void run(Bed bed, Report report) throws IOException {
    Path large = Projects.large(bed);
    Agent agent = new Agent(bed, large, 1);
    String classes = bed.repository.resolve("bench/target/classes").toString();
    bed.stopBridge();
    Series jvm =
        new Series(
            "An empty JVM",
            () ->
                Bed.time(bed.command(large, bed.java, "-cp", classes, Empty.class.getName()), "")
                    .ms());
    List<Series> hooks =
        List.of(
            new Series(
                "The first hook, before a command", () -> first(bed, large, agent.beforeCommand())),
            new Series("The first hook, after an edit", () -> first(bed, large, agent.afterEdit())),
            new Series(
                "The first hook, a session's start",
                () -> first(bed, large, new Agent(bed, large, 1).start())));
    List<Series> all = Stream.concat(Stream.of(jvm), hooks.stream()).toList();
    Series.interleave(bed.size(1, 0), bed.size(15, 1), all);
    report.times(all);
    hooks.forEach(hook -> report.atMost(hook.name + " ÷ an empty JVM", hook.against(jvm), 5));
  }

  /** The hook starts a bridge for next time, which has to be there before it can be stopped. */
  private static double first(Bed bed, Path project, String payload) {
    double ms = bed.hook(project, payload).ms();
    bed.startBridge();
    bed.stopBridge();
    return ms;
  }
}
