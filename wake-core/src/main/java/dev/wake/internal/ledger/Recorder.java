package dev.wake.internal.ledger;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Text;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.item.Verdict;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import dev.wake.status.Session;
import dev.wake.store.EventStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Decides which events a caller's action becomes, and appends them. */
public final class Recorder {
  private static final Duration DUPLICATE_WINDOW = Duration.ofSeconds(2);

  private static final Duration ABANDONED_AFTER = Duration.ofHours(12);
  static final String READ = "read:";

  /** The subject of the events at which a session was given a briefing. */
  static final String BRIEFED = "briefed";

  private final Ledger ledger;
  private final Stamp stamp;
  private final BiFunction<ProjectStatus, List<Event>, List<Event>> timed;

  Recorder(Ledger ledger, Stamp stamp, BiFunction<ProjectStatus, List<Event>, List<Event>> timed) {
    this.timed = timed;
    this.ledger = ledger;
    this.stamp = stamp;
  }

  /** Returns the item that the entry created or changed. */
  public Item log(EntryDecider entry) {
    EntryKind kind = entry.kind();
    String id = stamp.idFor(kind.eventType());
    commit(
        state -> {
          if (ledger.store().find(id).isPresent()) {
            return List.of();
          }
          Fact fact = entry.decide(state.status(), id, 0);
          return List.of(smartEvent(id, fact, state.status()));
        });
    ledger.protect();
    ProjectStatus after = ledger.status();
    return after
        .createdBy(id)
        .or(
            () ->
                after.items(kind.itemKind()).stream()
                    .filter(
                        item ->
                            item.history().stream().anyMatch(change -> change.eventId().equals(id)))
                    .findFirst())
        .orElseThrow();
  }

  /**
   * Logs all of the entries or none, but for those that say what an item says already. Returns the
   * new items.
   */
  public List<Item> logAllNew(List<EntryDecider> entries) {
    Set<String> added =
        commit(
                state -> {
                  Set<String> known =
                      state.status().items().stream()
                          .flatMap(item -> EntryDecider.sameness(item))
                          .collect(Collectors.toCollection(HashSet::new));
                  Map<EntryKind, Integer> taken = new EnumMap<>(EntryKind.class);

                  List<Event> events = new ArrayList<>();
                  for (EntryDecider entry : entries) {
                    if (known.add(entry.sameness())) {
                      String id = UUID.randomUUID().toString();
                      Fact fact =
                          entry.decide(
                              state.status(), id, taken.merge(entry.kind(), 1, Integer::sum) - 1);
                      events.add(smartEvent(id, fact, state.status()));
                    }
                  }
                  return events;
                })
            .stream()
            .map(Event::id)
            .collect(Collectors.toSet());
    ledger.protect();
    return ledger.status().items().stream().filter(item -> added.contains(item.eventId())).toList();
  }

  /**
   * Stores the changes that {@code decide} makes of the current status, all or none, and returns
   * the status after them.
   */
  public ProjectStatus change(Function<ProjectStatus, List<Fact.Changed>> decide) {
    String first = stamp.idFor("change");
    commit(
        state -> {
          List<Event> events = new ArrayList<>();
          if (ledger.store().find(first).isEmpty()) {
            for (Fact.Changed fact : decide.apply(state.status())) {
              String id = events.isEmpty() ? first : UUID.randomUUID().toString();
              events.add(smartEvent(id, fact, state.status()));
            }
          }
          return events;
        });
    ledger.protect();
    return ledger.status();
  }

  private Event smartEvent(String id, Fact fact, ProjectStatus status) {
    return stamp.event(FactWriter.write(fact), stamp.sessionOfEntry(status)).id(id).build();
  }

  private List<Event> commit(Function<Ledger.State, List<Event>> decide) {
    return ledger.commit(state -> timed.apply(state.status(), decide.apply(state)));
  }

  /** Returns how many were stored: one is not if it is routine, or a duplicate. */
  public int toolCalls(List<ToolCall> calls, ProjectPaths paths) {
    Optional<String> session = stamp.origin().session();
    if (calls.size() == 1 && calls.get(0).canBeBatched() && session.isPresent()) {
      return ledger.appendCall(
              log -> new CallDecider(log, stamp, paths, session).decide(calls.get(0)))
          ? 1
          : 0;
    }
    return ledger
        .append(
            state -> {
              CallDecider decider =
                  new CallDecider(
                      new Unstored(ledger, state.status()),
                      stamp,
                      paths,
                      stamp.session(state.status()));
              List<Event> events = new ArrayList<>();
              for (ToolCall call : calls) {
                decider
                    .decide(call)
                    .ifPresent(
                        event ->
                            events.addAll(
                                call.callId().isPresent()
                                    ? List.of(event)
                                    : unlessRepeated(event, state)));
              }
              return events;
            })
        .size();
  }

  /** Brings the private tasks in step with a call of a client's todo tool. */
  public void todos(ToolCall call) {
    ledger.append(state -> new TodoList(state.status(), stamp).changesBy(call));
  }

  /** Returns whether the denial was stored: it is not if it is a duplicate. */
  public boolean denial(ToolCall call, ProjectPaths paths, Verdict verdict) {
    String target =
        call.kind() == ToolCall.Kind.SHELL
            ? call.target()
            : "edit "
                + call.files().stream()
                    .limit(10)
                    .map(call.folder().map(paths::from).orElse(paths)::file)
                    .collect(Collectors.joining(", "));
    Fact fact =
        new Fact.Denied(
            stamp.redactor().head(call.tool(), 100),
            Text.oneLine(paths.within(stamp.redactor().head(target, 600))),
            verdict.items().stream().limit(20).map(Fact.Reference::to).toList(),
            verdict.reasons());
    return !ledger
        .append(
            state -> {
              Event event = stamp.eventOf(fact, stamp.session(state.status()));
              return call.callId()
                  .map(
                      id ->
                          List.<Event>of(
                              Event.builder()
                                  .from(event)
                                  .id(
                                      Stamp.derivedId(
                                          event.type(), stamp.origin().session().orElse(""), id))
                                  .build()))
                  .orElseGet(() -> unlessRepeated(event, state));
            })
        .isEmpty();
  }

  /** Commits a program's own entry, which belongs to no session. */
  public boolean journal(String subject, ObjectNode payload) {
    Event event =
        stamp
            .event(new FactWriter.Written(EventTypes.JOURNAL, payload), Optional.empty())
            .id(UUID.randomUUID().toString())
            .subject(subject)
            .build();
    return !ledger.commit(state -> List.of(event)).isEmpty();
  }

  /** Returns whether the message was stored. */
  public boolean message(Message message, ProjectPaths paths) {
    Fact.MessageSent fact = Messages.factOf(message, stamp.redactor(), paths);
    String subject = Messages.subjectOf(fact);
    if (fact.kind() == Message.Kind.PROMPT || fact.kind() == Message.Kind.ANSWER) {
      return !ledger
          .append(
              state ->
                  unlessRepeated(
                      Event.builder()
                          .from(stamp.eventOf(fact, stamp.session(state.status())))
                          .subject(subject)
                          .build(),
                      state))
          .isEmpty();
    }
    // Several hooks may read the same words from a transcript.
    Optional<String> session = stamp.session(ledger.status());
    String id = Stamp.derivedId(session.orElse(""), fact.kind().name(), fact.text(), fact.about());
    return ledger.find(id).isEmpty()
        && !ledger
            .append(
                state ->
                    List.of(
                        stamp
                            .event(FactWriter.write(fact), session)
                            .id(id)
                            .subject(subject)
                            .build()))
            .isEmpty();
  }

  /**
   * Returns the session's id. Starting one that is open records nothing, unless it was resumed or
   * compacted.
   */
  public String startSession(String source) {
    AtomicReference<String> started = new AtomicReference<>();
    List<Event> stored =
        ledger.append(
            state -> {
              String id =
                  stamp
                      .origin()
                      .session()
                      .or(() -> stamp.ownAnonymousSession(state.status()))
                      .orElseGet(() -> UUID.randomUUID().toString());
              started.set(id);
              boolean again = source.equals("resume") || source.equals("compact");
              if (!again && state.status().session(id).filter(Session::open).isPresent()) {
                return List.of();
              }
              Fact fact =
                  new Fact.SessionStarted(
                      Redactor.BUILT_IN.head(source, 40), stamp.origin().session().isEmpty());
              List<Event> events = abandoned(state.status(), stamp, id);
              Event start =
                  Event.builder()
                      .from(stamp.eventOf(fact, Optional.of(id)))
                      .subject(Optional.of(BRIEFED).filter(any -> !source.equals("resume")))
                      .build();
              events.addAll(unlessRepeated(start, state, source.equals("compact")));
              return events;
            });
    if (stored.stream().anyMatch(event -> event.type().equals(EventTypes.SESSION_ENDED))) {
      snapshot();
    }
    ledger.protect();
    return requireNonNull(started.get());
  }

  /** Returns the id of the session that this call ended. */
  public Optional<String> endSession(String reason) {
    List<Event> stored =
        ledger.append(
            state ->
                stamp
                    .session(state.status())
                    .filter(id -> state.status().session(id).map(Session::open).orElse(true))
                    .map(
                        id ->
                            stamp.eventOf(
                                new Fact.SessionEnded(stamp.redactor().head(reason, 40)),
                                Optional.of(id)))
                    .stream()
                    .toList());
    ledger.protect();
    return stored.stream().findFirst().flatMap(event -> event.origin().session());
  }

  /** Saves a snapshot, and marks it in the log unless nothing has happened since the last mark. */
  public void snapshot() {
    ledger.append(
        state ->
            lastEvent(state)
                .filter(last -> !last.type().equals(EventTypes.SNAPSHOT))
                .map(
                    last ->
                        stamp.eventOf(
                            new Fact.SnapshotTaken(state.position(), Reducer.version()),
                            Optional.empty()))
                .stream()
                .toList());
    ledger.saveSnapshotIfAble(ledger.catchUp());
  }

  /**
   * The ends of the other sessions that have long been silent, whose clients died without a word.
   */
  public static List<Event> abandoned(ProjectStatus status, Stamp stamp, String own) {
    Instant longAgo = stamp.now().minus(ABANDONED_AFTER);
    return status.sessions().stream()
        .filter(
            session ->
                session.open()
                    && !session.id().equals(own)
                    && session.lastEventAt().isBefore(longAgo))
        .map(
            session ->
                Event.builder()
                    .from(
                        stamp.eventOf(
                            new Fact.SessionEnded("abandoned"), Optional.of(session.id())))
                    .origin(session.origin())
                    .time(session.lastEventAt())
                    .build())
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** A compaction that follows a reminder is a new one, however soon it comes. */
  private List<Event> unlessRepeated(Event event, Ledger.State state, boolean compaction) {
    boolean remembers =
        event
            .origin()
            .session()
            .flatMap(state.status()::session)
            .filter(session -> !session.told().isEmpty())
            .isPresent();
    return compaction && remembers ? List.of(event) : unlessRepeated(event, state);
  }

  /** What has no id of its own is a duplicate only right after an identical event. */
  private List<Event> unlessRepeated(Event event, Ledger.State state) {
    Optional<Event> previous =
        event.origin().session().isEmpty()
            ? lastEvent(state)
            : event
                .origin()
                .session()
                .flatMap(state.status()::session)
                .flatMap(session -> ledger.find(session.lastEventId()));
    boolean repeated =
        previous
            .filter(
                last ->
                    last.type().equals(event.type())
                        && last.payload().equals(event.payload())
                        && last.origin().equals(event.origin())
                        && Duration.between(last.time(), event.time())
                                .abs()
                                .compareTo(DUPLICATE_WINDOW)
                            <= 0)
            .isPresent();
    return repeated ? List.of() : List.of(event);
  }

  private Optional<Event> lastEvent(Ledger.State state) {
    return ledger.store().read(state.position() - 1, 1).stream()
        .findFirst()
        .map(EventStore.Stored::event);
  }
}
