package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.signal.Classifier;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes events of tool calls for one append. Each sees those before it as if they were stored. */
final class CallDecider implements Classifier.Reads {
  private final Ledger ledger;
  private final Stamp stamp;
  private final ProjectPaths paths;
  private final Optional<String> session;
  private final Map<String, Event> bySubject = new HashMap<>();
  private final List<Event> unfolded = new ArrayList<>();
  private final Set<String> ids = new HashSet<>();
  private @Nullable Event previous;
  private ProjectStatus status;

  CallDecider(Ledger ledger, Stamp stamp, ProjectPaths paths, ProjectStatus status) {
    this.ledger = ledger;
    this.stamp = stamp;
    this.paths = paths;
    this.status = status;
    session = stamp.session(status);
  }

  /** Empty if the call is not worth an event, or has come before in this append. */
  Optional<Event> decide(ToolCall call) {
    admitPrevious();
    Fact.ToolCalled fact = Classifier.classify(call, paths, this, stamp.redactor());
    if (fact.signal() == Signal.DISCARD) {
      return Optional.empty();
    }
    FactWriter.Written written = FactWriter.write(fact);
    call.digest().ifPresent(digest -> written.payload().put("digest", digest));
    Optional<String> subject = Optional.empty();
    if (call.kind() == ToolCall.Kind.SHELL) {
      subject =
          FailureMemory.note(call, fact, written.payload(), this::latest, status(), stamp, paths);
    }
    if (fact.action() == Action.READ
        && fact.outcome() != ToolCall.Outcome.FAILED
        && !fact.files().isEmpty()) {
      subject = Optional.of(Recorder.READ + fact.files().get(0));
    }
    String id =
        call.callId().isPresent()
            ? Stamp.derivedId(
                written.type(), stamp.origin().session().orElse(""), call.callId().get())
            : stamp.idFor(written.type() + call.digest().orElse(""));
    previous = ids.add(id) ? stamp.event(written, session).subject(subject).id(id).build() : null;
    return Optional.ofNullable(previous);
  }

  /** The store passes a duplicate over, so the calls after it must not see it either. */
  private void admitPrevious() {
    Event event = previous;
    previous = null;
    if (event != null && ledger.store().find(event.id()).isEmpty()) {
      event.subject().ifPresent(key -> bySubject.put(key, event));
      unfolded.add(event);
    }
  }

  @Override
  public boolean ever(String file) {
    return bySubject.containsKey(Recorder.READ + file)
        || ledger.store().hasSubject(Recorder.READ + file);
  }

  @Override
  public Optional<String> stateInSession(String file) {
    String subject = Recorder.READ + file;
    return session
        .flatMap(
            id -> Optional.ofNullable(bySubject.get(subject)).or(() -> ledger.latest(subject, id)))
        .map(
            event ->
                FactReader.read(event) instanceof Fact.ToolCalled read ? read.fileState() : "");
  }

  private Optional<Event> latest(String subject) {
    return Optional.ofNullable(bySubject.get(subject)).or(() -> ledger.latest(subject));
  }

  private ProjectStatus status() {
    if (!unfolded.isEmpty()) {
      status = Reducer.reduce(status, unfolded);
      unfolded.clear();
    }
    return status;
  }
}
