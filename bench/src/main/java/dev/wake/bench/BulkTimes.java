package dev.wake.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** What goes through a whole log: a replay, an ingest, and the size on disk. */
final class BulkTimes {
  private BulkTimes() {}

  static void run(Bed bed, Report report) throws IOException {
    replay(bed, report);
    ingest(bed, report);
    Path large = Projects.large(bed);
    double bytes = bytesIn(large.resolve(".wake")) + bytesIn(large.resolve(".git/wake"));
    report.atMost(
        "Bytes of all of wake's files for each tool call", bytes / bed.toolCalls(large), 700);
  }

  private static double bytesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.mapToDouble(file -> (double) file.toFile().length()).sum();
    }
  }

  /** {@code wake project} folds every event, and takes nothing from a snapshot. */
  private static void replay(Bed bed, Report report) throws IOException {
    Path large = Projects.large(bed);
    Path medium = Projects.medium(bed);
    Path capped =
        Files.writeString(
            bed.scratch.resolve("capped-java"),
            "#!/bin/sh\nexec '" + bed.java + "' -Xmx256m \"$@\"\n");
    Bed.check(capped.toFile().setExecutable(true), "The script cannot be made executable.");
    Function<Path, Double> replay =
        project ->
            Bed.time(
                    Bed.with(
                        Bed.with(bed.command(project, bed.wake, "project"), "WAKE_BRIDGE", "off"),
                        "WAKE_JAVA",
                        capped.toString()),
                    "")
                .ms();
    Series shell =
        new Series(
            "`sqlite3` reading one JSON field of every row",
            () ->
                bed.sqlite(large, "SELECT count(json_extract(payload, '$.tool_name')) FROM events")
                    .ms());
    Series whole = new Series("A full replay under a 256 MB heap", () -> replay.apply(large));
    Series tenth = new Series("The same, of a tenth of the events", () -> replay.apply(medium));
    Series.interleave(0, bed.size(5, 1), List.of(shell, whole, tenth));
    report.times(List.of(shell, whole, tenth));
    report.atMost(whole.name + " ÷ `sqlite3`", whole.against(shell), 3);
    report.atMost("Ten times the events: its growth", whole.against(tenth), 10);
  }

  private static void ingest(Bed bed, Report report) throws IOException {
    int lines = bed.size(100_000, 500);
    Path project = Projects.bare(bed, "ingest");
    Path stream = bed.scratch.resolve("stream.jsonl");
    try (Writer out = Files.newBufferedWriter(stream)) {
      for (int session = 0; session < lines / 500; session++) {
        Agent agent = new Agent(bed, project, session);
        for (int i = 0; i < 500; i++) {
          out.write(agent.afterAnyTool() + "\n");
        }
      }
    }
    Series plain =
        new Series(
            "A plain JDBC batch insert of " + Report.count(lines) + " lines",
            () ->
                anew(
                        bed,
                        stream,
                        bed.java,
                        "-cp",
                        System.getProperty("java.class.path"),
                        PlainInsert.class.getName())
                    .ms());
    Series ingest =
        new Series(
            "`wake ingest` of the same lines",
            () -> {
              Bed.Timed timed = anew(bed, stream, bed.wake, "ingest", "--json");
              JsonNode tally = Json.parse(timed.out());
              Bed.check(
                  tally.path("payloads").asInt() == lines && tally.path("failed").asInt() == 0,
                  timed.out());
              return timed.ms();
            });
    Series.interleave(0, bed.size(3, 1), List.of(plain, ingest));
    report.times(List.of(plain, ingest));
    report.atMost("`wake ingest` ÷ a plain JDBC batch insert", ingest.against(plain), 4);
  }

  private static Bed.Timed anew(Bed bed, Path input, String... words) {
    try {
      return Bed.time(
          bed.command(Projects.bare(bed, "ingest"), words).redirectInput(input.toFile()), "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
