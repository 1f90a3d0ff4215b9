package dev.wake.hooks.transcript;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.Wake;
import dev.wake.event.PastEvent;
import dev.wake.hooks.client.Clients;
import dev.wake.internal.file.ForgivingReader;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.input.Payloads;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Streams transcripts into a project's store. What is in a file tells which client wrote it. */
public final class TranscriptImport {
  /** How far into a file its client must show. */
  private static final int MAX_STRANGE_LINES = 1_000;

  /**
   * The outcome of an import.
   *
   * @param files those that were transcripts
   * @param toolCalls all that were read, stored or not
   * @param hostedCalls those that the model's provider ran, which are not among the others
   * @param added the messages and calls that were new
   */
  public record Result(
      long files,
      long sessions,
      long toolCalls,
      long hostedCalls,
      long skippedLines,
      long added,
      List<String> warnings) {}

  private final Path root;
  private final Tally tally = new Tally();

  private TranscriptImport(Path root) {
    this.root = root;
  }

  /** Imports the files. Each one's stream goes through {@code watch}, to show the progress. */
  public static Result run(Wake wake, List<Path> files, UnaryOperator<InputStream> watch) {
    TranscriptImport reader = new TranscriptImport(wake.root());
    long added =
        wake.upkeep()
            .importPast(out -> parentsFirst(files).forEach(file -> reader.read(file, watch, out)));
    Tally tally = reader.tally;
    return new Result(
        tally.files,
        tally.sessions.size(),
        tally.toolCalls,
        tally.hostedCalls,
        tally.skippedLines,
        added,
        List.copyOf(tally.warnings));
  }

  /** A fork has lost the times of what it repeats, and its parent may have been used after it. */
  private static List<Path> parentsFirst(List<Path> files) {
    return files.stream()
        .map(
            file ->
                Map.entry(
                    Files.isRegularFile(file) ? Lineage.forkedAt(Transcripts.head(file)) : "",
                    file))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .toList();
  }

  private void read(Path file, UnaryOperator<InputStream> watch, Consumer<PastEvent> out) {
    try (InputStream in = Files.newInputStream(file);
        Unpacked content = Unpacked.of(watch.apply(in));
        Payloads lines = Payloads.from(content, Optional.empty())) {
      long before = tally.files + tally.warnings.size();
      read(file, lines, out);
      if (content.damage().isPresent()) {
        tally.warnings.add(file + " could not be read to its end: " + content.damage().get() + ".");
      } else if (before == tally.files + tally.warnings.size()) {
        tally.warnings.add(file + " is empty.");
      }
    } catch (IOException e) {
      tally.warnings.add(PrivateFiles.failure("read", file, e).getMessage());
    }
  }

  private void read(Path file, Payloads lines, Consumer<PastEvent> out) throws IOException {
    Optional<Reading> reading = Optional.empty();
    long strange = 0;
    long skipped = 0;
    long lastSkipped = 0;
    String firstFault = "";
    for (Optional<Payloads.Frame> next = lines.next();
        next.isPresent() && strange < MAX_STRANGE_LINES;
        next = lines.next()) {
      Payloads.Frame frame = next.get();
      JsonNode line = Json.parseOrMissing(frame.text());
      boolean garbled = lines.guessedEncoding() && ForgivingReader.looksGarbled(frame.text());
      if (!line.isObject() || garbled) {
        String why =
            garbled
                ? "It is not UTF-8."
                : frame.fault().isEmpty()
                    ? "It is not a JSON object."
                    : frame.fault().replace("payload", "line");
        firstFault = skipped > 0 ? firstFault : frame.line() + ". " + why;
        skipped += frame.line() == lastSkipped ? 0 : 1;
        lastSkipped = frame.line();
      } else {
        reading = reading.isPresent() ? reading : recognise(file, line, out);
        reading.ifPresent(known -> known.take(line, frame.text().length()));
      }
      strange += reading.isEmpty() ? 1 : 0;
    }
    if (reading.isEmpty()) {
      if (strange > 0) {
        tally.warnings.add(
            (file
                    + " is not a transcript of Claude Code, Codex or Gemini CLI."
                    + (skipped > 0 ? " See line " + firstFault : ""))
                .strip());
      }
      return;
    }
    reading.get().format().finish();
    tally.files++;
    tally.skippedLines += skipped;
    if (skipped > 0) {
      tally.warnings.add(
          (file + ": skipped " + Text.count(skipped, "line") + ", from line " + firstFault)
              .strip());
    }
    if (lines.guessedEncoding()) {
      tally.warnings.add(file + " is not UTF-8, and was read as Windows-1252.");
    }
  }

  private record Reading(Replay replay, Format format) {
    void take(JsonNode line, int size) {
      replay.nextLine(size);
      format.read(line);
    }
  }

  private Optional<Reading> recognise(Path file, JsonNode line, Consumer<PastEvent> out)
      throws IOException {
    if (GeminiFormat.wrote(line)) {
      Replay replay = replay("gemini", file, out);
      return Optional.of(new Reading(replay, new GeminiFormat(replay, file)));
    }
    if (ClaudeFormat.wrote(line)) {
      Replay replay = replay("claude", file, out);
      return Optional.of(new Reading(replay, new ClaudeFormat(replay)));
    }
    if (CodexFormat.wrote(line)) {
      Replay replay = replay("codex", file, out);
      return Optional.of(new Reading(replay, new CodexFormat(replay, tally.codexPrompts)));
    }
    return Optional.empty();
  }

  private Replay replay(String client, Path file, Consumer<PastEvent> out) throws IOException {
    return new Replay(
        Clients.require(client),
        root,
        file.getFileName().toString().replaceFirst("\\.[^.]*(?:\\.zstd?|\\.gz)?$", ""),
        Files.getLastModifiedTime(file).toInstant(),
        out,
        tally);
  }
}
