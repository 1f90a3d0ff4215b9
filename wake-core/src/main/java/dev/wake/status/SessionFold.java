package dev.wake.status;

import dev.wake.event.Event;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Folds events into the most recently active sessions. */
final class SessionFold {
  private static final int KEPT = 50;

  /** What an event does to its session. */
  enum Effect {
    NONE,
    START,
    ANONYMOUS_START,
    EVENT,
    SMART_EVENT,
    END
  }

  private final Map<String, Session> sessions = new LinkedHashMap<>();

  SessionFold(List<Session> before) {
    before.forEach(session -> sessions.put(session.id(), session));
  }

  void apply(Event event, Effect effect) {
    String id = event.origin().session().orElse(null);
    if (id == null || effect == Effect.NONE) {
      return;
    }
    Session before = sessions.remove(id);
    boolean smart = effect == Effect.SMART_EVENT;
    boolean counted = smart || effect == Effect.EVENT;
    sessions.put(
        id,
        Session.builder()
            .id(id)
            .origin(before == null ? event.origin() : before.origin())
            .startedAt(before == null ? event.time() : before.startedAt())
            .anonymous(before == null ? effect == Effect.ANONYMOUS_START : before.anonymous())
            .events((before == null ? 0 : before.events()) + (counted ? 1 : 0))
            .smartEvents((before == null ? 0 : before.smartEvents()) + (smart ? 1 : 0))
            .open(effect != Effect.END)
            .lastEventAt(event.time())
            .lastEventId(event.id())
            .build());
    if (sessions.size() > KEPT) {
      sessions.remove(sessions.keySet().iterator().next());
    }
  }

  Collection<Session> result() {
    return sessions.values();
  }
}
