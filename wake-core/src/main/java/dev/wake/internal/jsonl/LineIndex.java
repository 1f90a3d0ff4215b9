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
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Where each event of a JSON Lines file is. It follows the file as it grows. Not thread-safe. */
final class LineIndex {
  /** The hash covers this line and every event before it. */
  private record Line(long offset, int length, int hash) {}

  @SuppressWarnings("ArrayRecordComponent") // never compared as a whole
  private record Tail(long offset, byte[] bytes) {}

  final Map<String, Integer> byId = new HashMap<>();
  final Map<String, Map<String, Integer>> bySubject = new HashMap<>();
  final List<Integer> smart = new ArrayList<>();

  private final Path file;
  private final List<Line> lines = new ArrayList<>();
  private final List<Long> damaged = new ArrayList<>();
  private final AtomicLong consumed = new AtomicLong();
  private long lineNumber = 1;
  private boolean tornTail;
  private volatile Tail lastConsumed = new Tail(0, new byte[0]);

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

  /** A hash of the events up to a position. */
  int fingerprint(long position) {
    return position < 1 || position > lines.size() ? 0 : lines.get((int) position - 1).hash();
  }

  /** Whether the last line that was read is still in its place. Any thread may ask. */
  boolean fits(FileChannel channel) throws IOException {
    Tail tail = lastConsumed;
    return consumed.get() <= channel.size()
        && Arrays.equals(tail.bytes(), bytes(channel, tail.offset(), tail.bytes().length));
  }

  void follow(FileChannel channel) throws IOException {
    if (!fits(channel)) {
      throw new WakeException(
          WakeException.Problem.STORE_BUSY,
          file + " was rewritten while it was open.",
          "Try again.");
    }
    if (channel.size() == consumed.get()) {
      tornTail = false;
      return;
    }
    InputStream in =
        new BufferedInputStream(Channels.newInputStream(channel.position(consumed.get())));
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next >= 0; next = in.read()) {
      line.write(next);
      if (next == '\n') {
        if (!take(line) && !line.toString(UTF_8).isBlank()) {
          damaged.add(lineNumber);
        }
        consume(line);
        lineNumber++;
        line.reset();
      }
    }
    // A last line without its end is whole if it parses. Otherwise it is torn, or still being
    // written.
    boolean whole = line.size() > 0 && take(line);
    if (whole) {
      consume(line);
    }
    tornTail = !whole && !line.toString(UTF_8).isBlank();
  }

  /** The event at a position, counted from 1. */
  EventStore.Stored read(FileChannel channel, int position) throws IOException {
    Line line = lines.get(position - 1);
    byte[] bytes = bytes(channel, line.offset(), line.length());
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

  private static byte[] bytes(FileChannel channel, long offset, int length) throws IOException {
    return Channels.newInputStream(channel.position(offset)).readNBytes(length);
  }

  private void consume(ByteArrayOutputStream line) {
    if (line.size() > "\r\n".length()) {
      lastConsumed = new Tail(consumed.get(), line.toByteArray());
    }
    consumed.addAndGet(line.size());
  }

  private boolean take(ByteArrayOutputStream line) {
    String text = line.toString(UTF_8).strip();
    Optional<Event> parsed = parse(text);
    parsed
        .filter(event -> !byId.containsKey(event.id()))
        .ifPresent(
            event -> {
              lines.add(
                  new Line(
                      consumed.get(),
                      line.size(),
                      31 * fingerprint(lines.size()) + text.hashCode()));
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
