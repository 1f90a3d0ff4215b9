package dev.wake.event;

import java.time.Instant;
import java.util.Optional;

/**
 * A message or a tool call of an earlier session, as its transcript tells it.
 *
 * @param key with the time, the same wherever this message or call is told again
 * @param folder where the session started, which need not be on this machine; empty if not known
 * @param text the message; empty for a call
 * @param about as in {@link Message}
 */
public record PastEvent(
    String key,
    Instant time,
    Origin origin,
    String folder,
    boolean fromUser,
    String text,
    Optional<ToolCall> call,
    Message.Kind kind,
    String about) {

  /** A prompt, an answer or a call. */
  public PastEvent(
      String key,
      Instant time,
      Origin origin,
      String folder,
      boolean fromUser,
      String text,
      Optional<ToolCall> call) {
    this(
        key,
        time,
        origin,
        folder,
        fromUser,
        text,
        call,
        fromUser ? Message.Kind.PROMPT : Message.Kind.ANSWER,
        "");
  }

  /** A message of any kind. */
  public PastEvent(String key, Instant time, Origin origin, String folder, Message message) {
    this(
        key,
        time,
        origin,
        folder,
        message.kind().isUsers(),
        message.text(),
        Optional.empty(),
        message.kind(),
        message.about());
  }
}
