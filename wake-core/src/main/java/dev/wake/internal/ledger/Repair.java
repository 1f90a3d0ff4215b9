package dev.wake.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wake.Upkeep;
import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.jsonl.Lines;
import dev.wake.internal.jsonl.WriteLock;
import dev.wake.internal.redact.EventMask;
import dev.wake.internal.sqlite.Salvage;
import dev.wake.internal.sqlite.SqliteStore;
import dev.wake.store.EventStore;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts a new store, with every event that can be read, in the place of a damaged one. */
public final class Repair {
  private static final int BATCH = 2_000;

  /** Stands in the store's place meanwhile. Hooks take it for damage, and spool. */
  private static final String PLACEHOLDER =
      "This store is being repaired. If no repair is running, run `wake doctor --repair`.\n";

  private final Workspace space;
  private final Path store;
  private final Set<String> onlyInCopy = new HashSet<>();

  public Repair(Workspace space) {
    this.space = space;
    this.store = space.project().store();
  }

  /** Empty if the store is not damaged. */
  public Optional<Upkeep.Repaired> run() {
    if (!isDamaged()) {
      space.read(ledger -> ledger.commit(state -> List.of()), List.of());
      return Optional.empty();
    }
    if (Files.isSymbolicLink(store)) {
      throw WakeException.badInput(
          store + " is a link, and a repair would replace it.",
          "Set WAKE_STORE to the file that it leads to.");
    }
    try {
      return WriteLock.holding(store, () -> isDamaged() ? Optional.of(repair()) : Optional.empty());
    } catch (IOException e) {
      throw PrivateFiles.failure("repair", store, e);
    } catch (UncheckedIOException e) {
      throw PrivateFiles.failure("repair", store, requireNonNull(e.getCause()));
    }
  }

  private boolean isDamaged() {
    try {
      return !space.read(ledger -> ledger.store().damage(true), List.of()).isEmpty();
    } catch (WakeException e) {
      if (e.problem() != WakeException.Problem.STORE_DAMAGED) {
        throw e;
      }
      return true;
    }
  }

  private Upkeep.Repaired repair() throws IOException {
    long waiting = Spool.read(new Spool(space.project()).files()).size();
    Path kept = Stores.isJsonLines(store) ? replaceLines() : replaceDatabase();
    long all =
        space.read(
            ledger -> {
              ledger.drain();
              return ledger.status().eventCount();
            },
            0L);
    return new Upkeep.Repaired(all, onlyInCopy.size(), waiting, kept);
  }

  /** The lock that is held keeps its writers out. */
  private Path replaceLines() throws IOException {
    Path kept = Stores.freePath(store, Stores.DAMAGED);
    keep(store, kept);
    PrivateFiles.replace(
        store,
        out -> {
          Writer lines = new OutputStreamWriter(out, UTF_8);
          Lines.salvage(
              kept,
              event -> {
                try {
                  lines.write(Lines.of(event) + "\n");
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
          lines.flush();
        });
    return kept;
  }

  private Path replaceDatabase() throws IOException {
    Path kept = setAside();
    Path draft = Path.of(store + Stores.DAMAGED + ".part");
    Files.deleteIfExists(draft);
    deleteLog(draft);
    try (EventStore fresh = SqliteStore.open(draft, false)) {
      List<Event> batch = new ArrayList<>();
      merge(
          kept,
          event -> {
            batch.add(event);
            if (batch.size() == BATCH) {
              fresh.append(() -> batch);
              batch.clear();
            }
          });
      fresh.append(() -> batch);
    }
    if (Files.exists(Path.of(draft + "-wal"))) {
      throw new IOException("the new store could not be finished");
    }
    deleteLog(store);
    Files.move(draft, store, StandardCopyOption.ATOMIC_MOVE);
    return kept;
  }

  /**
   * A damaged database cannot be locked. So it is taken from its name before it is read, and a
   * writer that has it open acknowledges nothing once that has happened.
   */
  private Path setAside() throws IOException {
    byte[] placeholder = PLACEHOLDER.getBytes(UTF_8);
    if (Files.size(store) == placeholder.length
        && Arrays.equals(Files.readAllBytes(store), placeholder)) {
      Optional<Path> earlier =
          Stream.iterate(1, number -> number + 1)
              .map(number -> Path.of(store + Stores.DAMAGED + (number == 1 ? "" : number)))
              .takeWhile(Files::exists)
              .reduce((older, newer) -> newer);
      if (earlier.isPresent()) {
        return earlier.get();
      }
    }
    Path kept = Stores.freePath(store, Stores.DAMAGED);
    keep(store, kept);
    if (Files.exists(Path.of(store + "-wal"))) {
      keep(Path.of(store + "-wal"), Path.of(kept + "-wal"));
    }
    PrivateFiles.write(store, placeholder);
    deleteLog(store);
    return kept;
  }

  /** What only the copy has goes where it belongs, so that no change comes before its item. */
  private void merge(Path damaged, Consumer<Event> events) throws IOException {
    Deque<Event> copy =
        new ArrayDeque<>(space.project().safetyCopy().flatMap(SafetyCopy::read).orElse(List.of()));
    Set<String> ahead = copy.stream().map(Event::id).collect(Collectors.toCollection(HashSet::new));
    onlyInCopy.addAll(ahead);
    Salvage.read(damaged, event -> onlyInCopy.remove(event.id()));
    EventMask mask = new EventMask(space.redactor());
    Salvage.read(
        damaged,
        event -> {
          while (!copy.isEmpty()
              && (ahead.contains(event.id())
                  || (onlyInCopy.contains(copy.getFirst().id())
                      && copy.getFirst().time().isBefore(event.time())))) {
            ahead.remove(copy.getFirst().id());
            events.accept(copy.removeFirst());
          }
          // The Python tool's events have extra fields, and may be from before their migration.
          events.accept(event.extra().isPresent() ? mask.event(event) : event);
        });
    copy.forEach(events);
  }

  private static void keep(Path file, Path kept) throws IOException {
    try {
      // A second name takes no room, and also gets a write that is still on its way.
      Files.createLink(kept, file);
    } catch (IOException | UnsupportedOperationException e) {
      PrivateFiles.replace(kept, out -> Files.copy(file, out));
    }
    PrivateFiles.restrict(kept);
  }

  private static void deleteLog(Path database) throws IOException {
    Files.deleteIfExists(Path.of(database + "-wal"));
    Files.deleteIfExists(Path.of(database + "-shm"));
  }
}
