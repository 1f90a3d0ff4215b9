package dev.wake.bench.memory;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code bench/memory} starts. */
@Command(name = "bench/memory", description = "Measure what wake tells the next session.")
public final class Main implements Callable<Integer> {
  @Option(names = "--scratch", required = true, hidden = true)
  private Path scratch = Path.of("");

  @Option(
      names = "--data",
      paramLabel = "DIR",
      defaultValue = "${sys:wake.sessions:-../shared/data/sessions}",
      description = "The folder that holds PROJECT/transcripts/*.jsonl.")
  private Path data = Path.of("");

  @Option(names = "--dump", paramLabel = "DIR", description = "Write the evidence here.")
  private Optional<Path> dump = Optional.empty();

  @Option(names = "--seed", paramLabel = "N", description = "Draw other samples for the dump.")
  private long seed = 1;

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  @SuppressWarnings("unused")
  private boolean help;

  @Parameters(paramLabel = "PROJECT", description = "The projects to replay; by default all.")
  private List<String> chosen = new ArrayList<>();

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Main()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    List<String> names = projects();
    if (names.isEmpty()) {
      return refuse(
          "There are no sessions in " + data + ".",
          "Give --data a folder that holds PROJECT/transcripts/*.jsonl, or set WAKE_TEST_DATA.");
    }
    for (String name : chosen) {
      if (!names.contains(name)) {
        return refuse("There is no project " + name + ".", "Choose from " + names + ".");
      }
    }
    List<Corpus> corpora = new ArrayList<>();
    for (String name : names) {
      Path folder = Files.createTempDirectory(scratch.toRealPath(), "");
      corpora.add(Corpus.read(data.resolve(name), folder.resolve(name)));
    }

    List<Run> runs = new ArrayList<>();
    Map<String, List<Sample>> samples = new LinkedHashMap<>();
    for (Corpus corpus : corpora) {
      if (chosen.isEmpty() || chosen.contains(corpus.name())) {
        System.err.printf("Replaying %d sessions of %s%n", corpus.sessions().size(), corpus.name());
        Run run = Run.of(corpus, foreignPrompts(corpus, corpora));
        List<Sample> scores = Scores.of(run);
        runs.add(run);
        samples.put(corpus.name(), scores);
        if (dump.isPresent()) {
          new Dump(dump.get(), seed).project(run, scores);
        }
      }
    }
    System.out.print(Table.of(samples));
    if (dump.isPresent()) {
      new Dump(dump.get(), seed).samples(runs);
    }
    return 0;
  }

  private List<String> projects() throws IOException {
    if (!Files.isDirectory(data)) {
      return List.of();
    }
    try (Stream<Path> folders = Files.list(data)) {
      return folders
          .filter(folder -> Files.isDirectory(folder.resolve("transcripts")))
          .map(folder -> folder.getFileName().toString())
          .sorted()
          .toList();
    }
  }

  private static List<Hook> foreignPrompts(Corpus own, List<Corpus> corpora) {
    return corpora.stream()
        .filter(other -> !other.name().equals(own.name()))
        .flatMap(other -> other.sessions().stream())
        .flatMap(session -> session.prompts().limit(1))
        .toList();
  }

  private static int refuse(String error, String hint) {
    System.err.println("error: " + error + "\nhint: " + hint);
    return 1;
  }
}
