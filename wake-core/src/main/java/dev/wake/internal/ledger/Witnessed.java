package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.Imported;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Typed;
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
  private static final int COMPARED_BYTES = 500;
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
    } else if (fact instanceof Fact.MessageSent message && message.kind() != Message.Kind.ANSWER) {
      kind = message.kind().name();
    } else if (!(fact instanceof Fact.MessageSent || fact instanceof Fact.Delegated)) {
      kind = event.type();
    }
    return event.origin().session().orElse("") + " " + kind;
  }

  private static long content(Event event, Fact fact) {
    String content = "";
    if (fact instanceof Fact.ToolCalled call) {
      content = call.target().isEmpty() ? call.files().toString() : call.target();
    } else if (fact instanceof Fact.MessageSent message) {
      // Release 1.0.0 kept the start of a long message, and what a client had put around a prompt.
      content =
          Text.head(
              message.kind() == Message.Kind.PROMPT ? Typed.of(message.text()) : message.text(),
              COMPARED_BYTES);
    } else if (fact instanceof Fact.Delegated delegated) {
      content = Text.head(delegated.report(), COMPARED_BYTES);
    }
    return hash(kind(event, fact), content.replaceAll("\\s+", ""));
  }
}
