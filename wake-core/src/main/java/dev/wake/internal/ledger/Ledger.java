package dev.wake.internal.ledger;

import static java.util.Objects.requireNonNull;

import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.event.HistoryEntry;
import dev.wake.event.HistoryQuery;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Shared;
import dev.wake.internal.file.Patience;
import dev.wake.internal.share.Causality;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import dev.wake.store.EventStore;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A store with its folded status. Every read first folds the log's new tail, so it sees what other
 * processes wrote. Thread-safe.
 */
public final class Ledger implements AutoCloseable {
  private static final int PAGE = 2_000;

  /** Bounds the tail that a new process has to fold. */
  private static final int EVENTS_BETWEEN_SNAPSHOTS = 500;

  /** A long-lived process saves them when it settles. A caller waits for one only after so many. */
  private static final int MOST_EVENTS_BETWEEN_SNAPSHOTS = 20_000;

  /** How many of the spool's files one write drains, and how many of its newest a read sees. */
  private static final int SPOOL_BATCH = 500;

  /** What came within this time is little enough to be folded under the write lock. */
  private static final Duration FRESH = Duration.ofMillis(500);

  /** The status after the event at a position. */
  public record State(ProjectStatus status, long position) {}

  private final EventStore store;
  private final Spool spool;
  private final Optional<SafetyCopy> safetyCopy;
  private final CallQueue calls = new CallQueue();
  private final AtomicLong eventsInSnapshot = new AtomicLong();
  private final AtomicReference<State> folded;

  private final boolean longLived;

  /** Whether Smart Events were folded that the copy has not heard of. */
  private final AtomicBoolean news = new AtomicBoolean();

  private volatile long caughtUpAt = System.nanoTime() - FRESH.toNanos();

  Ledger(EventStore store, Optional<SafetyCopy> safetyCopy, Spool spool, boolean longLived) {
    this.longLived = longLived;
    this.spool = spool;
    this.store = store;
    this.safetyCopy = safetyCopy;
    this.safetyCopy.ifPresent(SafetyCopy::sync);
    State start = startFrom(0);
    eventsInSnapshot.set(start.status().eventCount());
    folded = new AtomicReference<>(start);
  }

  public EventStore store() {
    return store;
  }

  /** The status, with the events that wait in the spool. */
  public ProjectStatus status() {
    if (store instanceof StandIn standIn) {
      standIn.requireInformed();
    }
    drainIfFree();
    return withWaiting(this::stored).status();
  }

  /** The status as this process last read it. It costs no look at the store. */
  ProjectStatus lastRead() {
    return requireNonNull(folded.get()).status();
  }

  /**
   * Appends the private events that {@code decide} makes of the current state, while no one else
   * can write. If the store does not take them promptly, they are decided again without its lock,
   * and wait in the spool.
   */
  public List<Event> append(Function<State, List<Event>> decide) {
    return Patience.briefly(() -> tryAppend(decide)).orElseGet(() -> spool(decide));
  }

  /**
   * The same for a tool call with an id, which may share its commit with those of other threads.
   */
  boolean appendCall(Function<Unstored, Optional<Event>> decide) {
    return calls.append(this, decide);
  }

  /** Appends events that must be in the store when it returns. It decides once, or fails. */
  public List<Event> commit(Function<State, List<Event>> decide) {
    drain();
    return write(decide);
  }

  /** Empty if the store did not take them within the bound patience. */
  Optional<List<Event>> tryAppend(Function<State, List<Event>> decide) {
    try {
      return drain(1) ? Optional.of(write(decide)) : Optional.empty();
    } catch (WakeException e) {
      if (!Stores.isOutage(e)) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Decides without the store's lock, and returns the new events, which then wait in the spool. */
  List<Event> spool(Function<State, List<Event>> decide) {
    List<Event> decided = decide.apply(withWaiting(this::catchUp));
    if (!decided.stream().map(Event::type).allMatch(EventTypes.PRIVATE::contains)) {
      return commit(state -> decided);
    }
    List<Event> fresh = decided.stream().filter(event -> find(event.id()).isEmpty()).toList();
    if (!fresh.isEmpty()) {
      spool.add(fresh);
    }
    return fresh;
  }

  /** Moves what waits in the spool into the store. */
  public void drain() {
    boolean unused = drain(Integer.MAX_VALUE);
  }

  /** An event that is stored, or waits. */
  Optional<Event> find(String eventId) {
    return store
        .find(eventId)
        .map(EventStore.Stored::event)
        .or(() -> newestWaiting(event -> event.id().equals(eventId)));
  }

  /** A session's latest event with a subject, stored or waiting. */
  Optional<Event> latest(String subject, String session) {
    return newestWaiting(
            event ->
                event.subject().equals(Optional.of(subject))
                    && event.origin().session().equals(Optional.of(session)))
        .or(() -> store.latest(subject, session));
  }

  /** The same in any session. */
  Optional<Event> latest(String subject) {
    return newestWaiting(event -> event.subject().equals(Optional.of(subject)))
        .or(() -> store.latest(subject));
  }

  private List<Event> write(Function<State, List<Event>> decide) {
    // Folding a long tail here keeps that work out of the write lock.
    State unused =
        System.nanoTime() - caughtUpAt < FRESH.toNanos()
            ? snapshotIfDue(requireNonNull(folded.get()))
            : stored();
    List<Event> added = store.append(() -> decide.apply(catchUp()));
    tellCopy();
    return added;
  }

  /** Says whether that was all. Files go after the commit, and an id is stored only once. */
  private boolean drain(int batches) {
    List<Path> files = spool.files();
    for (int batch = 0; batch < batches && !files.isEmpty(); batch++) {
      List<Path> oldest = files.subList(0, Math.min(files.size(), SPOOL_BATCH));
      store.append(() -> Spool.read(oldest));
      Spool.remove(oldest);
      files = files.subList(oldest.size(), files.size());
    }
    return files.isEmpty();
  }

  /** A read drains a spool that is short, if it need not wait. */
  private void drainIfFree() {
    try {
      int waiting = spool.files().size();
      boolean unused =
          waiting > 0 && waiting <= SPOOL_BATCH && Patience.none().during(() -> drain(1));
    } catch (WakeException e) {
      // They wait for the next write.
    }
  }

  private State withWaiting(Supplier<State> stored) {
    List<Event> waiting = waiting();
    State state = stored.get();
    return waiting.isEmpty()
        ? state
        : new State(
            Reducer.reduce(
                state.status(),
                waiting.stream()
                    .filter(
                        event ->
                            store
                                .find(event.id())
                                .filter(known -> known.position() <= state.position())
                                .isEmpty())
                    .toList()),
            state.position());
  }

  private Optional<Event> newestWaiting(Predicate<Event> wanted) {
    return waiting().stream().filter(wanted).reduce((older, newer) -> newer);
  }

  private List<Event> waiting() {
    List<Path> files = spool.files();
    List<Path> newest = files.subList(Math.max(0, files.size() - SPOOL_BATCH), files.size());
    return spool.cached(newest);
  }

  /** Does now what would else delay a hook. */
  void settle() {
    boolean unused = Patience.none().during(() -> drain(Integer.MAX_VALUE));
    State unusedState = snapshotAfter(catchUp(), EVENTS_BETWEEN_SNAPSHOTS);
    store.settle();
  }

  /** Leaves the next process nothing to fold. */
  void rest() {
    State unused = Patience.none().during(() -> snapshotAfter(catchUp(), 1));
  }

  private State stored() {
    State state = snapshotIfDue(catchUp());
    tellCopy();
    return state;
  }

  private void tellCopy() {
    safetyCopy.ifPresent(copy -> copy.follow(news.getAndSet(false)));
  }

  private State snapshotIfDue(State state) {
    return snapshotAfter(
        state, longLived ? MOST_EVENTS_BETWEEN_SNAPSHOTS : EVENTS_BETWEEN_SNAPSHOTS);
  }

  private State snapshotAfter(State state, int events) {
    if (state.status().eventCount() - eventsInSnapshot.get() >= events) {
      saveSnapshotIfAble(state);
    }
    return state;
  }

  void saveSnapshotIfAble(State state) {
    try {
      saveSnapshot(state);
    } catch (WakeException e) {
      // A snapshot is a cache: a full or read-only disk must not fail a read or a hook.
    }
  }

  /** Brings the copy of the Smart Events in the git directory up to date. */
  public void protect() {
    safetyCopy.ifPresent(SafetyCopy::sync);
  }

  /** Makes the index and the snapshot anew from the log alone. */
  public ProjectStatus rebuild(LongConsumer progress) {
    store.reindex();
    long erased = lastErasure(store.readSmart(0));
    State state = replay(event -> true, progress);
    if (erasedAfter(erased)) {
      return rebuild(progress);
    }
    folded.set(state);
    saveSnapshot(state);
    return state.status();
  }

  /** What some of the events fold to, without the snapshot. */
  public ProjectStatus replay(Predicate<Event> wanted) {
    drainIfFree();
    return replay(wanted, count -> {}).status();
  }

  private State replay(Predicate<Event> wanted, LongConsumer progress) {
    State state = new State(ProjectStatus.empty(), 0);
    boolean fetched = false;
    try (ReadAhead pages = new ReadAhead(store, PAGE)) {
      while (pages.hasNext()) {
        List<EventStore.Stored> page = pages.next();
        state = fold(state, page, wanted);
        fetched |= anyFetched(page);
        progress.accept(state.status().eventCount());
      }
    }
    return fetched ? inCommonOrder(state, wanted) : state;
  }

  private static boolean anyFetched(List<EventStore.Stored> page) {
    return page.stream().map(EventStore.Stored::event).anyMatch(Shared::wasFetched);
  }

  /** Each clone's log has fetched events in another order, which must not show in the items. */
  private State inCommonOrder(State state, Predicate<Event> wanted) {
    List<Event> smart =
        store.readSmart(0).stream()
            .filter(stored -> stored.position() <= state.position())
            .map(EventStore.Stored::event)
            .filter(wanted)
            .toList();
    return new State(Causality.settle(state.status(), smart), state.position());
  }

  /** Looks through the history, with what waited in the spool if the store takes it now. */
  public List<HistoryEntry> history(HistoryQuery query, Instant now) {
    drainIfFree();
    return store.history(query, now);
  }

  /** The whole log, read a page at a time. */
  public Stream<Event> events() {
    drainIfFree();
    return Stream.iterate(
            store.read(0, PAGE),
            page -> !page.isEmpty(),
            page -> store.read(page.get(page.size() - 1).position(), PAGE))
        .flatMap(List::stream)
        .map(EventStore.Stored::event);
  }

  /**
   * Whether text was erased after a position, so that what was made of the state there is stale.
   */
  boolean erasedAfter(long position) {
    return lastErasure(store.readSmart(position)) > 0;
  }

  /** The snapshot, if it is sound and reaches a position; else the start of the log. */
  private State startFrom(long position) {
    return store
        .snapshot()
        .filter(
            snapshot ->
                snapshot.reducerVersion() == Reducer.version() && snapshot.position() >= position)
        .flatMap(
            snapshot ->
                Snapshots.decode(snapshot.body())
                    .map(status -> new State(status, snapshot.position())))
        .orElseGet(() -> new State(ProjectStatus.empty(), 0));
  }

  private static long lastErasure(List<EventStore.Stored> events) {
    return events.stream()
        .filter(stored -> EventTypes.marksErasure(stored.event()))
        .mapToLong(EventStore.Stored::position)
        .max()
        .orElse(0);
  }

  private static State fold(State before, List<EventStore.Stored> page, Predicate<Event> wanted) {
    return new State(
        Reducer.reduce(
            before.status(), page.stream().map(EventStore.Stored::event).filter(wanted).toList()),
        page.get(page.size() - 1).position());
  }

  private void saveSnapshot(State state) {
    eventsInSnapshot.set(state.status().eventCount());
    store.save(
        new EventStore.Snapshot(
            state.position(), Reducer.version(), Snapshots.encode(state.status())));
  }

  /** Takes no lock: two threads that fold the same tail get the same result, and the later wins. */
  public State catchUp() {
    State state = requireNonNull(folded.get());
    long erased = 0;
    boolean more = true;
    boolean fetched = false;
    while (more) {
      List<EventStore.Stored> page = store.read(state.position(), PAGE);
      if (lastErasure(page) > erased) {
        // What has been folded so far may hold the text that is gone.
        erased = Math.max(lastErasure(page), lastErasure(store.readSmart(state.position())));
        state = startFrom(erased);
        news.set(true);
      } else {
        state = page.isEmpty() ? state : fold(state, page, event -> true);
        if (page.stream().anyMatch(stored -> !EventTypes.PRIVATE.contains(stored.event().type()))) {
          news.set(true);
        }
        fetched |= anyFetched(page);
        more = page.size() == PAGE;
      }
    }
    if (fetched) {
      state = inCommonOrder(state, event -> true);
    }
    caughtUpAt = System.nanoTime();
    return folded.accumulateAndGet(
        state, (one, other) -> one.position() >= other.position() ? one : other);
  }

  @Override
  public void close() {
    store.close();
  }
}
