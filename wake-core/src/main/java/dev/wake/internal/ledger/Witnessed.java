package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.Imported;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** What the log holds already and an id would not show: hooks get none for a message. */
final class Witnessed {
  private static final Duration NEAR = Duration.ofSeconds(30);

  private final Set<Long> marks = new HashSet<>();
  private final Set<String> sessions = new HashSet<>();
  private final Map<Long, Integer> contents = new HashMap<>();

  /** The times of the events whose text cannot be compared, by session and kind. */
  private final Map<String, List<Instant>> times = new HashMap<>();

  void add(Event event) {
    if (Imported.is(event)) {
      marks.add(Imported.markOf(event));
      return;
    }
    if (!EventTypes.PRIVATE.contains(event.type()) || event.origin().session().isEmpty()) {
      return;
    }
    sessions.add(event.origin().session().get());
    if (event.type().equals(EventTypes.TOOL_CALLED) && !event.payload().contains("\"digest\"")) {
      return;
    }
    Fact fact = FactReader.read(event);
    // Gemini CLI gives its hook all the text of a turn as the answer.
    boolean wholeTurn =
        event.origin().provider().equals("gemini")
            && fact instanceof Fact.MessageSent message
            && !message.fromUser();
    if (wholeTurn || event.payload().contains(Phrases.MARK)) {
      times.computeIfAbsent(kind(event, fact), any -> new ArrayList<>()).add(event.time());
    }
    contents.merge(content(event, fact), 1, Integer::sum);
  }

  boolean hasSession(String session) {
    return sessions.contains(session);
  }

  /** Whether an event from a transcript is new. Each event of a hook stands for only one. */
  boolean isNew(Event event, Fact fact) {
    boolean firstCopy = marks.add(Imported.markOf(event));
    long content = content(event, fact);
    int left = contents.getOrDefault(content, 0);
    if (left > 0) {
      contents.put(content, left - 1);
      return false;
    }
    return firstCopy
        && times.getOrDefault(kind(event, fact), List.of()).stream()
            .noneMatch(time -> Duration.between(time, event.time()).abs().compareTo(NEAR) <= 0);
  }

  /** A hash of 53 bits, which every reader of JSON keeps exactly. */
  static long hash(String... parts) {
    return UUID.fromString(Stamp.derivedId(parts)).getLeastSignificantBits() & ((1L << 53) - 1);
  }

  private static String kind(Event event, Fact fact) {
    String kind = "answer";
    if (fact instanceof Fact.ToolCalled call) {
      kind = "call " + call.tool();
    } else if (fact instanceof Fact.MessageSent message && message.fromUser()) {
      kind = "prompt";
    } else if (!(fact instanceof Fact.MessageSent || fact instanceof Fact.Delegated)) {
      kind = event.type();
    }
    return event.origin().session().orElse("") + " " + kind;
  }

  private static long content(Event event, Fact fact) {
    String content = "";
    if (fact instanceof Fact.ToolCalled call) {
      content = call.target() + call.files();
    } else if (fact instanceof Fact.MessageSent message) {
      content = message.text();
    } else if (fact instanceof Fact.Delegated delegated) {
      content = delegated.report();
    }
    return hash(kind(event, fact), content.replaceAll("\\s+", ""));
  }
}
