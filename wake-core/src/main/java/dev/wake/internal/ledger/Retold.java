package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.Imported;
import java.util.HashMap;
import java.util.Map;

/**
 * Counts the messages of Codex sessions, which each fork tells again at other lines and times. If
 * one rollout has a session say "yes" twice, it was said twice, whatever others repeat.
 */
final class Retold {
  /** Releases shorten a long message in different ways, but keep its start. */
  private static final int COMPARED = 200;

  private final Map<Long, Integer> known = new HashMap<>();
  private final Map<Long, Integer> inRollout = new HashMap<>();

  void add(Event stored) {
    if (counts(stored) && Imported.is(stored)) {
      known.merge(content(stored), 1, Integer::sum);
    }
  }

  /** Whether a message is beyond those known. Its key is its rollout, a colon and its line. */
  boolean isNew(String key, Event message) {
    if (!counts(message)) {
      return true;
    }
    long content = content(message);
    String rollout = key.substring(0, key.lastIndexOf(':') + 1);
    int told = inRollout.merge(Witnessed.hash(rollout, Long.toString(content)), 1, Integer::sum);
    if (told <= known.getOrDefault(content, 0)) {
      return false;
    }
    known.put(content, told);
    return true;
  }

  private static boolean counts(Event event) {
    return event.type().equals(EventTypes.MESSAGE) && event.origin().provider().equals("codex");
  }

  private static long content(Event event) {
    return FactReader.read(event) instanceof Fact.MessageSent message
        ? Witnessed.hash(
            event.origin().session().orElse(""),
            event.origin().agent().orElse(""),
            message.kind().name(),
            message.text().substring(0, Math.min(COMPARED, message.text().length())))
        : 0;
  }
}
