package dev.wake.internal.ledger;

import static java.util.Objects.requireNonNull;

import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import dev.wake.store.EventStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * A store with its folded status. Every read first folds the log's new tail, so it sees what other
 * processes wrote. Thread-safe.
 */
public final class Ledger implements AutoCloseable {
  private static final int PAGE = 2_000;

  /** Bounds the tail that a new process has to fold. */
  private static final int EVENTS_BETWEEN_SNAPSHOTS = 500;

  /** The status after the event at a position. */
  public record State(ProjectStatus status, long position) {}

  private final EventStore store;
  private final Optional<SafetyCopy> safetyCopy;
  private final AtomicLong eventsInSnapshot = new AtomicLong();
  private final AtomicReference<State> folded;

  Ledger(EventStore store, Optional<Path> safetyCopy) {
    this.store = store;
    this.safetyCopy = safetyCopy.map(file -> new SafetyCopy(file, store));
    this.safetyCopy.ifPresent(SafetyCopy::sync);
    State start =
        store
            .snapshot()
            .filter(snapshot -> snapshot.reducerVersion() == Reducer.version())
            .flatMap(
                snapshot ->
                    Snapshots.decode(snapshot.body())
                        .map(status -> new State(status, snapshot.position())))
            .orElseGet(() -> new State(ProjectStatus.empty(), 0));
    eventsInSnapshot.set(start.status().eventCount());
    folded = new AtomicReference<>(start);
  }

  public EventStore store() {
    return store;
  }

  public ProjectStatus status() {
    State state = catchUp();
    if (state.status().eventCount() - eventsInSnapshot.get() >= EVENTS_BETWEEN_SNAPSHOTS) {
      try {
        saveSnapshot(state);
      } catch (WakeException e) {
        // A snapshot is a cache: a full or read-only disk must not fail a read.
      }
    }
    return state.status();
  }

  /** Appends what {@code decide} makes of the current state, while no one else can write. */
  public List<Event> append(Function<State, List<Event>> decide) {
    // Folding a long tail here keeps that work out of the write lock.
    ProjectStatus unused = status();
    return store.append(() -> decide.apply(catchUp()));
  }

  /** Brings the copy of the Smart Events in the git directory up to date. */
  public void protect() {
    safetyCopy.ifPresent(SafetyCopy::sync);
  }

  /** Makes the index and the snapshot anew from the log alone. */
  public ProjectStatus rebuild(LongConsumer progress) {
    store.reindex();
    State state = new State(ProjectStatus.empty(), 0);
    for (List<EventStore.Stored> page = store.read(0, PAGE);
        !page.isEmpty();
        page = store.read(state.position(), PAGE)) {
      state = fold(state, page);
      progress.accept(state.status().eventCount());
    }
    folded.set(state);
    saveSnapshot(state);
    return state.status();
  }

  /** The whole log, read a page at a time. */
  public Stream<Event> events() {
    return Stream.iterate(
            store.read(0, PAGE),
            page -> !page.isEmpty(),
            page -> store.read(page.get(page.size() - 1).position(), PAGE))
        .flatMap(List::stream)
        .map(EventStore.Stored::event);
  }

  private static State fold(State before, List<EventStore.Stored> page) {
    return new State(
        Reducer.reduce(before.status(), page.stream().map(EventStore.Stored::event).toList()),
        page.get(page.size() - 1).position());
  }

  public void saveSnapshot(State state) {
    eventsInSnapshot.set(state.status().eventCount());
    store.save(
        new EventStore.Snapshot(
            state.position(), Reducer.version(), Snapshots.encode(state.status())));
  }

  /** Takes no lock: two threads that fold the same tail get the same result, and the later wins. */
  public State catchUp() {
    State state = requireNonNull(folded.get());
    List<EventStore.Stored> page;
    do {
      page = store.read(state.position(), PAGE);
      if (!page.isEmpty()) {
        state = fold(state, page);
      }
    } while (page.size() == PAGE);
    return folded.accumulateAndGet(
        state, (one, other) -> one.position() >= other.position() ? one : other);
  }

  @Override
  public void close() {
    store.close();
  }
}
