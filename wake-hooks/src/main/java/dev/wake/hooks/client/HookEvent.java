package dev.wake.hooks.client;

import dev.wake.event.ToolCall;
import java.util.Optional;

/**
 * A hook payload, in terms that no client owns.
 *
 * @param name the client's own name for the event
 * @param text the prompt, the answer, or the source or reason of a start or an end
 * @param planning whether the client is in plan mode
 */
public record HookEvent(
    Moment moment, String name, String text, Optional<ToolCall> call, boolean planning) {
  /** The moments that wake acts on. */
  public enum Moment {
    SESSION_START,
    PROMPT,
    BEFORE_TOOL,
    AFTER_TOOL,
    BEFORE_COMPACTION,
    SUBAGENT_START,
    SUBAGENT_STOP,
    /** The model has answered one prompt. The session goes on. */
    TURN_END,
    SESSION_END,
    OTHER
  }
}
