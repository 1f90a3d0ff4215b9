package dev.wake.internal.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.event.Event;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import dev.wake.store.EventStore;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Goes through files of lines that may be damaged, a line at a time. */
public final class Lines {
  private static final Pattern EVENT_START = Pattern.compile("(?=\\{\\s*\"event_id\")|\\x00+");

  private Lines() {}

  /** Hands over every whole event, also one that shares its line with a torn one. */
  public static void salvage(Path file, Consumer<Event> events) throws IOException {
    try (BufferedReader in = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
      for (String raw = in.readLine(); raw != null; raw = in.readLine()) {
        String line = decoded(raw);
        LineIndex.parse(line)
            .ifPresentOrElse(
                events,
                () ->
                    EVENT_START
                        .splitAsStream(line)
                        .flatMap(part -> LineIndex.parse(part).stream())
                        .forEach(events));
      }
    }
  }

  /** Erases from a file of events or of plain text, atomically. Other lines keep their bytes. */
  public static void erase(Path file, EventStore.Erasure erasure) throws IOException {
    erase(file, erasure, List::of);
  }

  static void erase(Path file, EventStore.Erasure erasure, Supplier<List<Event>> more)
      throws IOException {
    PrivateFiles.replace(
        file,
        out -> {
          try (BufferedReader in = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
            for (String raw = in.readLine(); raw != null; raw = in.readLine()) {
              String line = decoded(raw);
              Optional<Event> event = LineIndex.parse(line);
              String after =
                  event.isEmpty()
                      ? erasure.text(line)
                      : event
                          .map(erasure::event)
                          .filter(erased -> !erased.equals(event.get()))
                          .map(Lines::of)
                          .orElse(line);
              out.write(
                  after.equals(line)
                      ? raw.getBytes(StandardCharsets.ISO_8859_1)
                      : after.getBytes(UTF_8));
              out.write('\n');
            }
          }
          for (Event event : more.get()) {
            out.write((of(event) + "\n").getBytes(UTF_8));
          }
        });
  }

  public static String of(Event event) {
    return Json.compact(EventJson.write(event));
  }

  private static String decoded(String raw) {
    return new String(raw.getBytes(StandardCharsets.ISO_8859_1), UTF_8);
  }
}
