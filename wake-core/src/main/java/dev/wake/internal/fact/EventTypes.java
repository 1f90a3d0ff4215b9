package dev.wake.internal.fact;

import dev.wake.item.EntryKind;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names of the event types that are not Smart Events, and which types are. */
public final class EventTypes {
  public static final String TOOL_CALLED = "tool_called";
  public static final String MESSAGE = "message_sent";
  public static final String SESSION_STARTED = "session_started";
  public static final String SESSION_ENDED = "session_ended";
  public static final String SNAPSHOT = "snapshot";

  private static final Map<String, EntryKind> ENTRIES = new HashMap<>();

  static {
    for (EntryKind kind : EntryKind.values()) {
      ENTRIES.put(kind.eventType(), kind);
    }
  }

  private EventTypes() {}

  /** The types of all Smart Events. */
  public static Set<String> smart() {
    return Set.copyOf(ENTRIES.keySet());
  }

  static @Nullable EntryKind entryKind(String type) {
    return ENTRIES.get(type);
  }
}
