package dev.wake.internal.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.event.HistoryEntry;
import dev.wake.event.HistoryQuery;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.file.Patience;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.ledger.Stores;
import dev.wake.internal.project.RealPaths;
import dev.wake.internal.redact.EventMask;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.search.Ranking;
import dev.wake.internal.sqlite.MemoryIndex;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.store.EventStore;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The log as one JSON object a line. Opening it reads the whole file, and its indexes live in
 * memory.
 */
public final class JsonLinesStore implements EventStore {
  private static final int HEADER_BYTES = Long.BYTES + 2 * Integer.BYTES;

  private interface Reading<T> {
    T from(FileChannel channel) throws IOException;
  }

  private final Path file;
  private final Path snapshotFile;
  private volatile LineIndex index;
  private @Nullable MemoryIndex search;

  private JsonLinesStore(Path file) {
    this.file = file;
    this.snapshotFile = snapshotOf(file);
    this.index = new LineIndex(file);
  }

  /**
   * Opens a store, and makes it if it is missing. The Python tool's is backed up, and its secrets
   * are masked.
   */
  public static JsonLinesStore open(Path file) {
    return open(file, Redactor.BUILT_IN);
  }

  /** The same, with what masks the events of the Python tool's file. */
  public static JsonLinesStore open(Path file, Redactor redactor) {
    try {
      PrivateFiles.createFolder(PrivateFiles.parent(file));
      if (!PrivateFiles.createFile(file) && peek(file) == 1) {
        boolean unused =
            WriteLock.holding(
                file,
                () -> {
                  if (peek(file) == 1) {
                    PrivateFiles.write(Stores.freeBackupPath(file), Files.readAllBytes(file));
                    mask(file, new EventMask(redactor));
                    PrivateFiles.restrict(file);
                    PrivateFiles.createFile(snapshotOf(file));
                  }
                  return true;
                });
      }
      return new JsonLinesStore(file);
    } catch (IOException e) {
      throw PrivateFiles.failure("open", file, e);
    }
  }

  /** 1 for a file of the Python tool's that this wake has not yet taken over, else 0. */
  public static int peek(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(1024), UTF_8);
      // Zeros after the first line are what a power cut leaves, and cost only their own line.
      int zero = start.indexOf(0);
      if (zero >= 0 && (zero < 4 || start.lastIndexOf('\n', zero) < 0)) {
        throw new WakeException(
            WakeException.Problem.STORE_FORMAT,
            file + " is not UTF-8 text, and was left untouched.",
            "Set WAKE_STORE to a new file, and read this one with `wake import events`.");
      }
      return start.contains("\"agent_id\"") && !Files.exists(snapshotOf(file)) ? 1 : 0;
    } catch (IOException e) {
      throw PrivateFiles.failure("read", file, e);
    }
  }

  /** The Smart Events of a file, which is left as it is. */
  public static List<Event> smartEvents(Path file) {
    try (JsonLinesStore store = new JsonLinesStore(file)) {
      return store.readSmart(0).stream().map(Stored::event).toList();
    }
  }

  @Override
  public List<Event> append(Supplier<List<Event>> decide) {
    try {
      return WriteLock.holding(
          file,
          () -> {
            List<Event> decided = decide.get();
            Set<String> seen = new HashSet<>();
            List<Event> added =
                reading(
                    channel ->
                        decided.stream()
                            .filter(
                                event ->
                                    !index.byId.containsKey(event.id()) && seen.add(event.id()))
                            .toList());
            if (!added.isEmpty()) {
              PrivateFiles.createFile(snapshotFile);
              write(
                  added.stream()
                      .map(event -> Json.compact(EventJson.write(event)) + "\n")
                      .collect(Collectors.joining()));
            }
            return added;
          });
    } catch (IOException e) {
      throw PrivateFiles.failure("write", file, e);
    }
  }

  @Override
  public List<Stored> read(long after, int limit) {
    return reading(
        channel ->
            at(
                channel,
                IntStream.rangeClosed((int) Math.max(0, after) + 1, index.size())
                    .limit(limit)
                    .boxed()));
  }

  @Override
  public List<Stored> readSmart(long after) {
    return reading(
        channel -> at(channel, index.smart.stream().filter(position -> position > after)));
  }

  @Override
  public Optional<Stored> find(String eventId) {
    return reading(channel -> at(channel, Stream.ofNullable(index.byId.get(eventId)))).stream()
        .findFirst();
  }

  @Override
  public boolean hasSubject(String subject) {
    return reading(channel -> index.bySubject.containsKey(subject));
  }

  @Override
  public Optional<Event> latest(String subject) {
    return reading(
            channel ->
                at(
                    channel,
                    index.bySubject.getOrDefault(subject, Map.of()).values().stream()
                        .max(Comparator.naturalOrder())
                        .stream()))
        .stream()
        .findFirst()
        .map(Stored::event);
  }

  @Override
  public Optional<Event> latest(String subject, String session) {
    return reading(
            channel ->
                at(
                    channel,
                    Stream.ofNullable(
                        index.bySubject.getOrDefault(subject, Map.of()).get(session))))
        .stream()
        .findFirst()
        .map(Stored::event);
  }

  @Override
  public synchronized List<String> search(String query, int limit) {
    return memoryIndex().search(query, limit);
  }

  @Override
  public synchronized List<HistoryEntry> history(HistoryQuery query, Instant now) {
    return memoryIndex().history(query, now).stream().map(Ranking.Scored::entry).toList();
  }

  @Override
  public Optional<Snapshot> snapshot() {
    try {
      ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(snapshotFile));
      if (bytes.remaining() < HEADER_BYTES) {
        return Optional.empty();
      }
      Snapshot snapshot =
          new Snapshot(
              bytes.getLong(),
              bytes.getInt(),
              Arrays.copyOfRange(bytes.array(), HEADER_BYTES, bytes.limit()));
      // The file is plain text, so it may have been edited or replaced since.
      return bytes.getInt() == fingerprint(snapshot.position())
          ? Optional.of(snapshot)
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  @Override
  public void save(Snapshot snapshot) {
    try {
      boolean unused = Patience.none().during(() -> saveUnlessErased(snapshot));
    } catch (WakeException e) {
      if (e.problem() != WakeException.Problem.STORE_BUSY) {
        throw e;
      }
    }
  }

  @Override
  public void erase(Supplier<Erasure> decide) {
    try {
      boolean unused =
          WriteLock.holding(
              file,
              () -> {
                Erasure erasure = decide.get();
                PrivateFiles.write(snapshotFile, "");
                PrivateFiles.deleteDrafts(snapshotFile);
                PrivateFiles.deleteDrafts(file);
                synchronized (this) {
                  Lines.erase(RealPaths.of(file), erasure, erasure::finish);
                  index = new LineIndex(file);
                  close();
                }
                return true;
              });
    } catch (IOException e) {
      throw PrivateFiles.failure("write", file, e);
    }
  }

  @Override
  public void reindex() {
    close();
  }

  @Override
  public List<String> damage(boolean thorough) {
    List<Long> lines = reading(channel -> List.copyOf(index.damaged()));
    return lines.isEmpty()
        ? List.of()
        : List.of(
            "Passed over "
                + Text.count(lines.size(), "torn or damaged line")
                + ", the first at line "
                + lines.get(0)
                + " of "
                + file
                + ". Run `wake doctor --repair`.");
  }

  @Override
  public boolean isOutdated() {
    try (FileChannel channel = FileChannel.open(file)) {
      return !index.fits(channel);
    } catch (IOException e) {
      return true;
    }
  }

  @Override
  public synchronized void close() {
    if (search != null) {
      search.close();
    }
    search = null;
  }

  private MemoryIndex memoryIndex() {
    search = search == null ? new MemoryIndex(file, this, 0) : search;
    return search;
  }

  /** Rewrites the lines that hold a secret. The others keep their bytes. */
  private static void mask(Path file, EventMask mask) throws IOException {
    String[] lines = Files.readString(file, StandardCharsets.ISO_8859_1).split("\n", -1);
    boolean changed = false;
    for (int i = 0; i < lines.length; i++) {
      String line = new String(lines[i].getBytes(StandardCharsets.ISO_8859_1), UTF_8);
      Optional<Event> event = EventJson.read(Json.parseOrMissing(line));
      Optional<Event> masked = event.map(mask::event);
      if (!masked.equals(event)) {
        lines[i] =
            new String(
                Json.compact(EventJson.write(masked.orElseThrow())).getBytes(UTF_8),
                StandardCharsets.ISO_8859_1);
        changed = true;
      }
    }
    if (changed) {
      PrivateFiles.write(
          RealPaths.of(file), String.join("\n", lines).getBytes(StandardCharsets.ISO_8859_1));
    }
  }

  /** Even when empty, this file marks a store as wake's own, whoever wrote its first event. */
  private static Path snapshotOf(Path file) {
    return Path.of(file + ".snapshot");
  }

  private boolean saveUnlessErased(Snapshot snapshot) {
    try {
      return WriteLock.holding(
          file,
          () -> {
            if (readSmart(snapshot.position()).stream()
                .map(Stored::event)
                .anyMatch(EventTypes::marksErasure)) {
              return false;
            }
            PrivateFiles.write(
                snapshotFile,
                ByteBuffer.allocate(HEADER_BYTES + snapshot.body().length)
                    .putLong(snapshot.position())
                    .putInt(snapshot.reducerVersion())
                    .putInt(fingerprint(snapshot.position()))
                    .put(snapshot.body())
                    .array());
            return true;
          });
    } catch (IOException e) {
      throw PrivateFiles.failure("write", snapshotFile, e);
    }
  }

  private int fingerprint(long position) {
    return reading(channel -> index.fingerprint(position));
  }

  /** A torn last line stays as it is, and gets an end so that it does not swallow the next. */
  private void write(String lines) throws IOException {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      long size = channel.size();
      ByteBuffer last = ByteBuffer.allocate(1);
      boolean ended = size == 0 || (channel.read(last, size - 1) == 1 && last.get(0) == '\n');
      ByteBuffer bytes = ByteBuffer.wrap((ended ? lines : "\n" + lines).getBytes(UTF_8));
      try {
        while (bytes.hasRemaining()) {
          channel.write(bytes, size + bytes.position());
        }
      } catch (IOException e) {
        channel.truncate(size);
        throw e;
      }
    }
  }

  private List<Stored> at(FileChannel channel, Stream<Integer> positions) throws IOException {
    List<Stored> events = new ArrayList<>();
    for (int position : positions.toList()) {
      events.add(index.read(channel, position));
    }
    return events;
  }

  private synchronized <T> T reading(Reading<T> reading) {
    try (FileChannel channel = FileChannel.open(file)) {
      index.follow(channel);
      return reading.from(channel);
    } catch (IOException e) {
      throw PrivateFiles.failure("read", file, e);
    }
  }
}
