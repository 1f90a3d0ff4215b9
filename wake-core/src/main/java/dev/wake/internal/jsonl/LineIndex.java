package dev.wake.internal.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.text.Json;
import dev.wake.store.EventStore;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Where each event of a JSON Lines file is. It follows the file as it grows. Not thread-safe. */
final class LineIndex {
  private record Line(long offset, int length) {}

  final Map<String, Integer> byId = new HashMap<>();
  final Map<String, Map<String, Integer>> bySubject = new HashMap<>();
  final List<Integer> smart = new ArrayList<>();

  private final Path file;
  private final List<Line> lines = new ArrayList<>();
  private final List<Long> damaged = new ArrayList<>();
  private long consumed;
  private long lineNumber = 1;
  private boolean tornTail;

  LineIndex(Path file) {
    this.file = file;
  }

  int size() {
    return lines.size();
  }

  /** The numbers of the lines that are not events. */
  List<Long> damaged() {
    return tornTail ? Stream.concat(damaged.stream(), Stream.of(lineNumber)).toList() : damaged;
  }

  void follow(FileChannel channel) throws IOException {
    if (channel.size() < consumed) {
      throw new WakeException(
          WakeException.Problem.STORE_DAMAGED,
          file + " has shrunk while it was open.",
          "Run `wake bridge stop`, and try again.");
    }
    InputStream in = new BufferedInputStream(Channels.newInputStream(channel.position(consumed)));
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next >= 0; next = in.read()) {
      line.write(next);
      if (next == '\n') {
        if (!take(line) && !line.toString(UTF_8).isBlank()) {
          damaged.add(lineNumber);
        }
        consumed += line.size();
        lineNumber++;
        line.reset();
      }
    }
    // A last line without its end is whole if it parses. Otherwise it is torn, or still being
    // written.
    boolean whole = line.size() > 0 && take(line);
    consumed += whole ? line.size() : 0;
    tornTail = !whole && !line.toString(UTF_8).isBlank();
  }

  /** The event at a position, counted from 1. */
  EventStore.Stored read(FileChannel channel, int position) throws IOException {
    Line line = lines.get(position - 1);
    byte[] bytes =
        Channels.newInputStream(channel.position(line.offset())).readNBytes(line.length());
    return new EventStore.Stored(
        position,
        parse(new String(bytes, UTF_8))
            .orElseThrow(() -> new IOException("it was changed while it was open")));
  }

  static Optional<Event> parse(String line) {
    return line.isBlank()
        ? Optional.empty()
        : EventJson.read(Json.parseOrMissing(line.startsWith("\uFEFF") ? line.substring(1) : line));
  }

  private boolean take(ByteArrayOutputStream line) {
    Optional<Event> parsed = parse(line.toString(UTF_8));
    parsed
        .filter(event -> !byId.containsKey(event.id()))
        .ifPresent(
            event -> {
              lines.add(new Line(consumed, line.size()));
              byId.put(event.id(), lines.size());
              event
                  .subject()
                  .ifPresent(
                      subject ->
                          bySubject
                              .computeIfAbsent(subject, key -> new HashMap<>())
                              .put(event.origin().session().orElse(""), lines.size()));
              if (!EventTypes.PRIVATE.contains(event.type())) {
                smart.add(lines.size());
              }
            });
    return parsed.isPresent();
  }
}
