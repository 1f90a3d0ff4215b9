package dev.wake.bench;

import dev.wake.Wake;
import dev.wake.event.Event;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.sqlite.SqliteStore;
import dev.wake.item.Verdict;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import dev.wake.store.EventStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The reducer, the guard and redaction under JMH, with the bridge's compiler and collector. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class Micro {
  private static final String PROJECT = "wake.bench.project";

  private final Path project = Path.of(System.getProperty(PROJECT));
  private final Prose prose = new Prose(1);
  private final Wake wake =
      Wake.builder(project).environment(Map.of("HOME", project + "/../../home")).open();
  private final ProjectStatus status = wake.status();
  private final List<Event> events = toolCalls();
  private final String output =
      prose.code(100).substring(0, 4_000) + "\nDB_PASSWORD=" + prose.word() + "7\n";
  private final ToolCall command =
      ToolCall.builder()
          .tool("Bash")
          .kind(ToolCall.Kind.SHELL)
          .target("npm test && git commit -am 'Round once' | tail -3")
          .build();
  private final ToolCall edit =
      ToolCall.builder()
          .tool("Write")
          .kind(ToolCall.Kind.EDIT)
          .addFiles("src/cart/total.js")
          .addEdits(new ToolCall.Edit("src/cart/total.js", Optional.empty(), output))
          .build();

  /** JMH makes one for each benchmark. */
  public Micro() {}

  static void run(Bed bed, Report report) throws IOException, RunnerException {
    System.setProperty(PROJECT, Projects.medium(bed).toString());
    TimeValue iteration = TimeValue.milliseconds(bed.size(1_000, 20));
    report.table("JMH", "Microseconds", "Error, 99.9%");
    for (RunResult result :
        new Runner(
                new OptionsBuilder()
                    .include(Micro.class.getName())
                    .forks(bed.size(1, 0))
                    .jvmArgsAppend("-D" + PROJECT + "=" + System.getProperty(PROJECT))
                    .warmupIterations(bed.size(2, 0))
                    .warmupTime(iteration)
                    .measurementIterations(bed.size(5, 3))
                    .measurementTime(iteration)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run()) {
      report.line(
          "`" + result.getPrimaryResult().getLabel() + "`",
          Report.round(result.getPrimaryResult().getScore()),
          "± " + Report.round(result.getPrimaryResult().getScoreError()));
    }
  }

  @Benchmark
  public ProjectStatus reduceOneCall() {
    return Reducer.reduce(status, events.subList(0, 1));
  }

  @Benchmark
  public ProjectStatus reduce500Calls() {
    return Reducer.reduce(status, events);
  }

  @Benchmark
  public Verdict guardCommand() {
    return wake.guard().check(command);
  }

  @Benchmark
  public Verdict guard4KbEdit() {
    return wake.guard().check(edit);
  }

  @Benchmark
  public String redact4Kb() {
    return Redactor.BUILT_IN.mask(output);
  }

  @TearDown
  public void close() {
    wake.close();
  }

  private List<Event> toolCalls() {
    try (EventStore store = SqliteStore.open(Projects.store(project), false)) {
      return store.read(0, 2_000).stream()
          .map(EventStore.Stored::event)
          .filter(event -> event.type().equals(EventTypes.TOOL_CALLED))
          .limit(500)
          .toList();
    }
  }
}
