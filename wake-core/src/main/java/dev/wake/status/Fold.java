package dev.wake.status;

import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.internal.episode.EpisodeFold;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.item.EntryKind;
import java.util.Optional;

/** The working state of one call to the reducer. It is mutable, and never leaves that call. */
final class Fold {
  private final ItemFold items;
  private final ActivityFold activity;
  private final SessionFold sessions;
  private final EpisodeFold episodes;
  private long eventCount;
  private long unknownEventCount;

  Fold(ProjectStatus before) {
    items = new ItemFold(before.items());
    activity = new ActivityFold(before.recentActivity());
    sessions = new SessionFold(before.sessions());
    episodes = new EpisodeFold(before.episodes(), EpisodeFold.KEPT);
    eventCount = before.eventCount();
    unknownEventCount = before.unknownEventCount();
  }

  void apply(Event event) {
    eventCount++;
    Fact fact = FactReader.read(event);
    sessions.apply(event, fact.match(new Step(event)));
    episodes.apply(event, fact);
  }

  ProjectStatus result() {
    return ProjectStatus.builder()
        .items(items.result())
        .recentActivity(activity.result())
        .sessions(sessions.result())
        .episodes(episodes.result())
        .eventCount(eventCount)
        .unknownEventCount(unknownEventCount)
        .build();
  }

  /** Applies one fact, and says what it means for its session. */
  private final class Step implements Fact.Cases<SessionFold.Effect> {
    private final Event event;

    Step(Event event) {
      this.event = event;
    }

    @Override
    public SessionFold.Effect logged(Fact.Logged fact) {
      items.logged(event, fact);
      if (fact.isProposal() || fact.details().containsKey(Fact.Logged.SOURCE)) {
        return SessionFold.Effect.NONE;
      }
      if (fact.kind() == EntryKind.ANNOTATION) {
        activity.said(
            event,
            "note",
            Optional.ofNullable(fact.details().get("resolves"))
                    .map(id -> "Answer to " + id + ": ")
                    .orElse("")
                + fact.text().orElse(""));
      }
      return SessionFold.Effect.SMART_EVENT;
    }

    @Override
    public SessionFold.Effect changed(Fact.Changed fact) {
      new ChangeFold(items.table(), event).apply(fact);
      return SessionFold.Effect.SMART_EVENT;
    }

    @Override
    public SessionFold.Effect compacting(Fact.Compacting fact) {
      items.automaticCheckpoint(event, fact.checkpoint());
      return SessionFold.Effect.START;
    }

    @Override
    public SessionFold.Effect reminded(Fact.Reminded fact) {
      sessions.told(event, fact.keys());
      return SessionFold.Effect.NONE;
    }

    @Override
    public SessionFold.Effect delegated(Fact.Delegated fact) {
      if (fact.stopped()) {
        activity.said(event, "report", fact.report().isBlank() ? "(no report)" : fact.report());
      }
      return SessionFold.Effect.START;
    }

    @Override
    public SessionFold.Effect toolCalled(Fact.ToolCalled fact) {
      activity.apply(event, fact);
      return SessionFold.Effect.EVENT;
    }

    @Override
    public SessionFold.Effect denied(Fact.Denied fact) {
      activity.said(event, "denied", fact.target());
      return SessionFold.Effect.EVENT;
    }

    @Override
    public SessionFold.Effect todoChanged(Fact.TodoChanged fact) {
      TodoFold.apply(items.table(), event, fact);
      return SessionFold.Effect.NONE;
    }

    @Override
    public SessionFold.Effect messageSent(Fact.MessageSent fact) {
      // The other kinds may be read from a transcript after their session has ended.
      return fact.kind() == Message.Kind.PROMPT || fact.kind() == Message.Kind.ANSWER
          ? SessionFold.Effect.EVENT
          : SessionFold.Effect.NONE;
    }

    @Override
    public SessionFold.Effect sessionStarted(Fact.SessionStarted fact) {
      if (fact.source().equals("compact")) {
        return SessionFold.Effect.COMPACTED;
      }
      return fact.anonymous() ? SessionFold.Effect.ANONYMOUS_START : SessionFold.Effect.START;
    }

    @Override
    public SessionFold.Effect sessionEnded(Fact.SessionEnded fact) {
      return SessionFold.Effect.END;
    }

    @Override
    public SessionFold.Effect snapshotTaken(Fact.SnapshotTaken fact) {
      return SessionFold.Effect.NONE;
    }

    @Override
    public SessionFold.Effect journaled(Fact.Journaled fact) {
      return SessionFold.Effect.NONE;
    }

    @Override
    public SessionFold.Effect unknown(Fact.Unknown fact) {
      unknownEventCount++;
      return SessionFold.Effect.NONE;
    }
  }
}
