package dev.wake.hooks.client;

import dev.wake.event.Message;
import dev.wake.event.ToolCall;
import java.util.List;
import java.util.Optional;

/**
 * A hook payload, in terms that no client owns.
 *
 * @param name the client's own name for the event
 * @param text the prompt, the answer, or the source or reason of a start or an end
 * @param planning whether the client is in plan mode
 * @param said the plan, replies, refusal or summary that the payload holds
 */
public record HookEvent(
    Moment moment,
    String name,
    String text,
    Optional<ToolCall> call,
    boolean planning,
    List<Message> said) {
  public HookEvent(
      Moment moment, String name, String text, Optional<ToolCall> call, boolean planning) {
    this(moment, name, text, call, planning, List.of());
  }

  HookEvent saying(List<Message> messages) {
    return new HookEvent(moment, name, text, call, planning, messages);
  }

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
