package dev.wake.event;

/** How much a tool call matters to the next session. It is decided once, on the call's way in. */
public enum Signal {
  /** Listed in recent activity. */
  HIGH,
  /** Merged into one line. */
  MEDIUM,
  /** Stored, and not shown. */
  LOW,
  /** Not stored. */
  DISCARD
}
