package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.event.PastEvent;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.fact.Imported;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.project.RealPaths;
import dev.wake.internal.signal.Classifier;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Stores the messages and calls of past sessions, in batches that hooks can write between. */
public final class PastRecorder {
  private static final int BATCH = 500;
  private static final String REASON = "transcript";
  private static final Pattern UNIQUE_ID = Pattern.compile("call_[A-Za-z0-9]{22,}");

  private final Workspace space;
  private final boolean capture;
  private final List<Project> worktrees;
  private final Witnessed witnessed = new Witnessed();
  private final Retold retold = new Retold();
  private final List<Event> batch = new ArrayList<>();
  private final Set<String> everRead = new HashSet<>();

  /** The state of each file that the session in hand has read since it last changed anything. */
  private final Map<String, String> justRead = new HashMap<>();

  /** The end of each session that no hook saw. */
  private final Map<String, Event> ends = new LinkedHashMap<>();

  private final PastFailures failures = new PastFailures();

  private String sessionInHand = "";
  private long added;

  public PastRecorder(Workspace space) {
    this.space = space;
    this.capture = space.settings().captureMessages();
    this.worktrees = space.project().inEachWorktree();
  }

  /** Returns how many messages and calls were new. */
  public long record(Consumer<Consumer<PastEvent>> source) {
    boolean unused =
        space.read(
            ledger -> {
              ledger.drain();
              ledger.events().forEach(this::recall);
              return true;
            },
            false);
    source.accept(this::add);
    batch.addAll(ends.values());
    flush();
    return added;
  }

  private void recall(Event event) {
    witnessed.add(event);
    retold.add(event);
    event.subject().filter(subject -> subject.startsWith(Recorder.READ)).ifPresent(everRead::add);
  }

  private void add(PastEvent past) {
    Path folder = pathOf(past.folder());
    Optional<Project> own =
        worktrees.stream()
            .filter(project -> folder.startsWith(project.root()))
            .max(Comparator.comparingInt(project -> project.root().getNameCount()));
    Origin origin =
        Origin.builder()
            .provider(past.origin().provider())
            .session(past.origin().session().flatMap(Workspace::label))
            .agent(past.origin().agent().flatMap(Workspace::label))
            .branch(past.origin().branch().flatMap(Workspace::label))
            .worktree(own.flatMap(Project::place))
            .build();
    Stamp stamp =
        new Stamp(
            origin, Clock.fixed(past.time(), ZoneOffset.UTC), Optional.empty(), space.redactor());
    // A session from another place is read as if it had run here.
    Path here = space.project().root();
    ProjectPaths paths =
        new ProjectPaths(
            own.map(Project::root).orElse(here.startsWith(folder) ? here : folder), folder);
    if (past.call().isPresent()) {
      addCall(past, past.call().get(), stamp, paths);
    } else if (capture && !past.text().isBlank()) {
      addMessage(past, stamp, paths);
    }
    if (batch.size() >= BATCH) {
      flush();
    }
  }

  private Path pathOf(String folder) {
    try {
      return RealPaths.of(space.project().root().resolve(folder));
    } catch (InvalidPathException e) {
      return space.project().root();
    }
  }

  private void addMessage(PastEvent past, Stamp stamp, ProjectPaths paths) {
    Fact.MessageSent fact =
        Messages.factOf(
            new Message(past.kind(), past.text(), past.about()), space.redactor(), paths);
    String[] parts = {past.key(), past.time().toString(), Integer.toString(past.text().hashCode())};
    Event event =
        event(stamp, fact, Witnessed.hash(parts))
            .id(Stamp.derivedId(parts))
            .subject(Messages.subjectOf(fact))
            .build();
    if (retold.isNew(past.key(), event)) {
      offer(event, fact, stamp);
    }
  }

  private void addCall(PastEvent past, ToolCall call, Stamp stamp, ProjectPaths paths) {
    String session = stamp.origin().session().orElse("");
    if (!session.equals(sessionInHand)) {
      sessionInHand = session;
      failures.clear();
      justRead.clear();
    }
    Fact.ToolCalled fact = Classifier.classify(call, paths, reads(), space.redactor());
    if (fact.signal() == Signal.DISCARD) {
      return;
    }
    String callId = call.callId().orElse(past.key());
    // A fork of a Codex session repeats its parent's calls with new times, but their ids are
    // unique.
    String time = UNIQUE_ID.matcher(past.key()).matches() ? "" : past.time().toString();
    FactWriter.Written written = FactWriter.write(fact);
    Optional<String> fix = failures.note(call, fact, written.payload(), stamp, paths);
    Event.Builder event =
        stamp
            .event(written, stamp.origin().session())
            .extra(Imported.extra(Witnessed.hash(past.key(), time)))
            .subject(fix)
            .id(Stamp.derivedId(EventTypes.TOOL_CALLED, session, callId));
    if (fact.action() == Action.EDIT || fact.action() == Action.WRITE) {
      justRead.clear();
    } else if (fact.action() == Action.READ
        && fact.outcome() != ToolCall.Outcome.FAILED
        && !fact.files().isEmpty()) {
      String file = fact.files().get(0);
      event.subject(Recorder.READ + file);
      everRead.add(Recorder.READ + file);
      justRead.put(file, fact.fileState());
    }
    String denial = Stamp.derivedId(EventTypes.DENIED, session, callId);
    if (!witnessed.hasSession(session)
        || space.read(ledger -> ledger.store().find(denial).isEmpty(), true)) {
      offer(event.build(), fact, stamp);
    }
  }

  private void offer(Event event, Fact fact, Stamp stamp) {
    if (!witnessed.isNew(event, fact)) {
      return;
    }
    String session = stamp.origin().session().orElse("");
    if (!witnessed.hasSession(session)) {
      Event end = ends.get(session);
      if (end == null) {
        batch.add(bound(stamp, new Fact.SessionStarted(REASON, false)));
      }
      if (end == null || end.time().isBefore(event.time())) {
        ends.put(session, bound(stamp, new Fact.SessionEnded(REASON)));
      }
    }
    batch.add(event);
  }

  private static Event bound(Stamp stamp, Fact fact) {
    String session = stamp.origin().session().orElse("");
    return event(stamp, fact, 0)
        .id(Stamp.derivedId(FactWriter.write(fact).type(), session, REASON))
        .origin(Origin.builder().from(stamp.origin()).agent(Optional.empty()).build())
        .build();
  }

  private static Event.Builder event(Stamp stamp, Fact fact, long mark) {
    return stamp
        .event(FactWriter.write(fact), stamp.origin().session())
        .extra(Imported.extra(mark));
  }

  private Classifier.Reads reads() {
    return new Classifier.Reads() {
      @Override
      public boolean ever(String file) {
        return everRead.contains(Recorder.READ + file);
      }

      @Override
      public Optional<String> stateInSession(String file) {
        return Optional.ofNullable(justRead.get(file));
      }
    };
  }

  private void flush() {
    List<Event> events = List.copyOf(batch);
    batch.clear();
    if (!events.isEmpty()) {
      added +=
          space
              .ledgers()
              .use(space.project(), space.redactor(), ledger -> ledger.commit(state -> events))
              .stream()
              .map(Event::type)
              .filter(
                  type -> type.equals(EventTypes.MESSAGE) || type.equals(EventTypes.TOOL_CALLED))
              .count();
    }
  }
}
