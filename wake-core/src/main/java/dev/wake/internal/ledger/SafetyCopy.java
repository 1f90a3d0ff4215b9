package dev.wake.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.file.FileTail;
import dev.wake.internal.file.Patience;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import dev.wake.store.EventStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/** The Smart Events as JSON Lines in the git directory, where {@code git clean} leaves them. */
final class SafetyCopy {
  private static final int FIRST_TAIL_BYTES = 4096;

  private final Path file;
  private final EventStore store;

  SafetyCopy(Path file, EventStore store) {
    this.file = file;
    this.store = store;
  }

  /**
   * Gives the store what only the copy has, and the copy what only the store has. Usually that
   * reads one line. A copy that cannot be written, as in a sandbox, catches up at a later call.
   */
  void sync() {
    try {
      OptionalLong copied = copiedUpTo();
      if (copied.isEmpty()) {
        List<Event> events = readAll(file);
        store.append(() -> events);
        exclusively(true);
      } else if (!store.readSmart(copied.getAsLong()).isEmpty()) {
        boolean unused =
            Patience.briefly(
                () -> {
                  exclusively(false);
                  return true;
                });
      }
    } catch (IOException | UncheckedIOException e) {
      // The store has the events, and that is what was acknowledged.
    } catch (WakeException e) {
      // An empty store that could not be restored must not pass for the memory.
      if (!Stores.isOutage(e) || store.read(0, 1).isEmpty()) {
        throw e;
      }
    }
  }

  /** Writes under the store's write lock, which keeps other processes out of the copy too. */
  private void exclusively(boolean anew) {
    store.append(
        () -> {
          try {
            PrivateFiles.createFolder(PrivateFiles.parent(file));
            if (anew) {
              PrivateFiles.write(file, linesAfter(0));
            } else {
              OptionalLong copied = copiedUpTo();
              PrivateFiles.createFile(file);
              Files.writeString(
                  file,
                  copied.isPresent() ? linesAfter(copied.getAsLong()) : "",
                  StandardOpenOption.APPEND);
            }
            return List.of();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private String linesAfter(long position) {
    return store.readSmart(position).stream()
        .map(EventStore.Stored::event)
        .map(event -> Json.compact(EventJson.write(event)) + "\n")
        .collect(Collectors.joining());
  }

  /** The position of the copy's last event. Empty if that line is torn, or the store lacks it. */
  private OptionalLong copiedUpTo() throws IOException {
    if (!Files.exists(file) || Files.size(file) == 0) {
      return OptionalLong.of(0);
    }
    String line = lastLine();
    return Json.text(Json.parseOrMissing(line), "event_id")
        .filter(id -> line.endsWith("\n"))
        .flatMap(store::find)
        .map(stored -> OptionalLong.of(stored.position()))
        .orElse(OptionalLong.empty());
  }

  private String lastLine() throws IOException {
    for (int size = FIRST_TAIL_BYTES; ; size *= 16) {
      FileTail tail = FileTail.read(file, size);
      int start = tail.text().lastIndexOf('\n', tail.text().length() - 2) + 1;
      if (start > 0 || tail.whole()) {
        return tail.text().substring(start);
      }
    }
  }

  /** The events of a copy, if it can be read. */
  static Optional<List<Event>> read(Path file) {
    try {
      return Optional.of(readAll(file));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static List<Event> readAll(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8)
        .lines()
        .flatMap(line -> EventJson.read(Json.parseOrMissing(line)).stream())
        .toList();
  }
}
