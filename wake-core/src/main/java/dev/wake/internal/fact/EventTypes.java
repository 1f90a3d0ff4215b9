package dev.wake.internal.fact;

import dev.wake.event.Event;
import dev.wake.item.EntryKind;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names of the event types that are not Smart Events. */
public final class EventTypes {
  public static final String TOOL_CALLED = "tool_called";
  public static final String DENIED = "call_denied";
  public static final String TODO = "todo_changed";
  public static final String MESSAGE = "message_sent";
  public static final String SESSION_STARTED = "session_started";
  public static final String SESSION_ENDED = "session_ended";
  public static final String SNAPSHOT = "snapshot";

  public static final String COMPACTING = "compaction_started";
  public static final String REMINDED = "reminder_injected";
  public static final String SUBAGENT_STARTED = "subagent_started";
  public static final String SUBAGENT_STOPPED = "subagent_stopped";
  public static final String JOURNAL = "journal_entry";

  /** What stands in an event where text was erased. */
  public static final String FORGOTTEN_TEXT = "[forgotten]";

  /**
   * The types that stay on this machine. Any other may be a Smart Event, of a newer wake or of the
   * Python tool.
   */
  public static final Set<String> PRIVATE =
      Set.of(
          TOOL_CALLED,
          DENIED,
          TODO,
          MESSAGE,
          SESSION_STARTED,
          SESSION_ENDED,
          SNAPSHOT,
          COMPACTING,
          REMINDED,
          SUBAGENT_STARTED,
          SUBAGENT_STOPPED,
          JOURNAL);

  private static final Map<String, EntryKind> ENTRIES = new HashMap<>();

  static {
    for (EntryKind kind : EntryKind.values()) {
      ENTRIES.put(kind.eventType(), kind);
    }
  }

  private EventTypes() {}

  static @Nullable EntryKind entryKind(String type) {
    return ENTRIES.get(type);
  }

  /** Whether an event says that text before it was erased, which outdates all that was folded. */
  public static boolean marksErasure(Event event) {
    return event.type().equals(ChangeKind.FORGOTTEN.eventType());
  }
}
