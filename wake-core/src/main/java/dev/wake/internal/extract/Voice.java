package dev.wake.internal.extract;

/** Whose words a message holds. */
enum Voice {
  USER,
  AGENT,
  /** The agent wrote it, and the user agreed. */
  PLAN
}
