package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.transcript.TranscriptImport;
import dev.wake.hooks.transcript.Transcripts;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "transcripts",
    description = "Add past sessions of Claude Code, Codex and Gemini CLI. Twice adds nothing.",
    footer = "%nExample: wake import transcripts")
final class ImportTranscripts extends DataCommand {
  @Parameters(
      paramLabel = "PATH",
      arity = "0..*",
      description = "A transcript, or a folder of them. Default: this project's own.")
  List<String> paths = new ArrayList<>();

  ImportTranscripts(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    List<Path> others = new ArrayList<>();
    List<Path> files =
        paths.isEmpty()
            ? Transcripts.found(wake.root(), invocation.environment(), this::warn)
            : paths.stream()
                .flatMap(
                    path ->
                        Transcripts.under(invocation.folder().resolve(path), others::add).stream())
                .distinct()
                .toList();
    if (!json || files.isEmpty()) {
      others.forEach(file -> warn(file + " was skipped: it does not look like a transcript."));
    }
    long bytes = files.stream().mapToLong(file -> file.toFile().length()).sum();
    TranscriptImport.Result result;
    try (Progress progress = new Progress(invocation, "Importing", bytes)) {
      result = TranscriptImport.run(wake, files, progress::watching);
    }
    List<String> warnings = result.warnings();
    if (result.files() == 0 && !paths.isEmpty()) {
      warnings.stream().skip(1).forEach(this::warn);
      throw WakeException.badInput(
          warnings.isEmpty()
              ? "There is no transcript in " + String.join(", ", paths) + "."
              : warnings.get(0),
          "Name a client's own .jsonl or .json file, or no path for this project's own.");
    }
    warnings.forEach(this::warn);
    List<Item> proposed = result.files() == 0 ? List.of() : wake.learning().extract();
    return print(
        () ->
            Json.object()
                .put("files", result.files())
                .put("sessions", result.sessions())
                .put("tool_calls", result.toolCalls())
                .put("hosted_calls", result.hostedCalls())
                .put("skipped_lines", result.skippedLines())
                .put("added", result.added())
                .put("proposed", proposed.size())
                .set("other_files", Json.array(others.stream().map(Path::toString).toList())),
        () ->
            summary(result)
                + (proposed.isEmpty() ? "" : SessionCommands.Extract.proposed(proposed)));
  }

  private static String summary(TranscriptImport.Result result) {
    if (result.files() == 0) {
      return "Found no transcript of this project. Name one with `wake import transcripts PATH`.\n";
    }
    return "Read "
        + Text.count(result.sessions(), "session")
        + " with "
        + Text.count(result.toolCalls(), "tool call")
        + ", and added "
        + Text.count(result.added(), "event")
        + ".\n";
  }

  private void warn(String warning) {
    invocation.err().print("warning: " + Text.oneLine(warning) + "\n");
  }
}
