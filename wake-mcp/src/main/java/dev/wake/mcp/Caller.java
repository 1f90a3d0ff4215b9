package dev.wake.mcp;

import dev.wake.Wake;

/** Opens the project for one tool call. */
@FunctionalInterface
public interface Caller {
  /** The project as it is now, since the branch can change during a session. It is not closed. */
  Wake wake();
}
