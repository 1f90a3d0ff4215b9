package dev.wake.event;

import java.time.Instant;
import java.util.Optional;

/**
 * A message or a tool call of an earlier session, as its transcript tells it.
 *
 * @param key with the time, the same wherever this message or call is told again
 * @param folder where the session started, which need not be on this machine; empty if not known
 * @param text the message; empty for a call
 */
public record PastEvent(
    String key,
    Instant time,
    Origin origin,
    String folder,
    boolean fromUser,
    String text,
    Optional<ToolCall> call) {}
