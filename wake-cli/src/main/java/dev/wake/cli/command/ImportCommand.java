package dev.wake.cli.command;

import dev.wake.Upkeep;
import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.hooks.Failures;
import dev.wake.hooks.Invocation;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.input.EntryFile;
import dev.wake.internal.input.ImportInput;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Entry;
import dev.wake.item.Item;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Add decision records, rules, items or events. Twice adds nothing.",
      "Alone, it reads one object with the arrays constraints, signposts, decisions and rejections"
          + " from standard input, all or nothing."
    },
    customSynopsis = {
      "wake import [FILE]",
      "       wake import events FILE",
      "       wake import adr|rules PATH",
      "       wake import transcripts [PATH]"
    },
    footer = "%nExample: wake import events .wake/shared/dev.jsonl")
final class ImportCommand extends DataCommand {
  private static final int LINES_NAMED = 10;

  @Parameters(
      paramLabel = "[events] FILE",
      arity = "0..2",
      description = "A file, or - for standard input.")
  List<String> words = new ArrayList<>();

  ImportCommand(Invocation invocation) {
    super(invocation);
  }

  /** The command with its sub-commands, each of which is named by its own annotation. */
  static CommandLine family(Invocation invocation) {
    CommandLine family = new CommandLine(new ImportCommand(invocation));
    family.addSubcommand(new ImportTranscripts(invocation));
    family.addSubcommand(new ImportDocuments.Records(invocation));
    family.addSubcommand(new ImportDocuments.Rules(invocation));
    return family;
  }

  @Override
  boolean run() {
    boolean events = !words.isEmpty() && words.get(0).equals("events");
    if (events != (words.size() == 2)) {
      throw WakeException.badInput(
          events
              ? "`wake import events` needs a file."
              : "wake cannot import " + Text.quoted(words.get(0)) + ".",
          "Run `wake import events FILE`, with - for standard input.");
    }
    String name = words.isEmpty() ? "-" : words.get(words.size() - 1);
    Path file = invocation.folder().resolve(name);
    if (Files.isDirectory(file)) {
      throw WakeException.badInput(file + " is a folder.", "Name a file in it.");
    }
    try (InputStream in = name.equals("-") ? invocation.in() : Files.newInputStream(file)) {
      String source = name.equals("-") ? "Standard input" : name;
      long size = name.equals("-") ? 0 : Files.size(file);
      // Where standard input is a file, all of it is available.
      InputStream limited = new ImportInput(in, source, name.equals("-") ? in.available() : size);
      return events ? importEvents(limited, source, size) : importItems(limited, source);
    } catch (IOException e) {
      throw PrivateFiles.failure("read", file, e);
    }
  }

  private boolean importItems(InputStream in, String source) throws IOException {
    EntryFile file = EntryFile.read(in, source);
    List<Entry> entries = file.entries();
    Wake wake = invocation.wake();
    List<Item> added = wake.logAllNew(entries);
    int known = entries.size() - added.size();
    warnIf(file.guessedEncoding(), source);
    return print(
        () ->
            Json.object()
                .put("added", added.size())
                .put("known", known)
                .set("items", new JsonViews(wake.status()).items(added)),
        () -> "Added " + Text.count(added.size(), "item") + "; " + known + " known already.\n");
  }

  private boolean importEvents(InputStream in, String source, long size) {
    Upkeep.Imported imported;
    try (Progress progress = new Progress(invocation, "Importing", size)) {
      imported = invocation.wake().upkeep().importEvents(progress.watching(in));
    }
    List<Long> damaged = imported.damagedLines();
    warnIf(imported.guessedEncoding(), source);
    print(
        () ->
            Json.object()
                .put("added", imported.added())
                .put("known", imported.known())
                .put("skipped_lines", damaged.size()),
        () ->
            "Added "
                + Text.count(imported.added(), "event")
                + "; "
                + imported.known()
                + " known already.\n");
    if (!damaged.isEmpty()) {
      Failures.print(
          invocation,
          source
              + ": skipped "
              + Text.count(damaged.size(), "line")
              + " that did not hold an event: "
              + damaged.stream()
                  .limit(LINES_NAMED)
                  .map(line -> "line " + line)
                  .collect(Collectors.joining(", "))
              + ".",
          imported.guessedEncoding()
              ? "Save it as UTF-8, and import again."
              : "An event is a JSON object with event_id, timestamp, type and payload, nested at"
                  + " most 200 deep and within 64 MB."
                  + (imported.added() + imported.known() == 0
                      ? " For an object of items, run `wake import FILE`."
                      : " Correct those lines, and import again."));
    }
    return damaged.isEmpty();
  }

  private void warnIf(boolean guessedEncoding, String source) {
    if (guessedEncoding) {
      invocation
          .err()
          .print(
              "warning: "
                  + Text.oneLine(source)
                  + " is not UTF-8, and was read as Windows-1252.\n");
    }
  }
}
