package dev.wake.internal.episode;

import dev.wake.event.Message;
import java.time.Instant;
import java.util.List;

/**
 * An excerpt of a message, on one line.
 *
 * @param about what a reply or a refusal is about, a request's or plan's heading, or what an answer
 *     leaves to do
 * @param corrects whether the user objects to what the agent did
 * @param files those that a correction is about, or some that were changed in an answer's turn
 */
public record Quote(
    Message.Kind kind,
    String text,
    String about,
    Instant time,
    boolean corrects,
    List<String> files) {

  Quote(Message.Kind kind, String text, String about, Instant time) {
    this(kind, text, about, time, false, List.of());
  }

  public Message message() {
    return new Message(kind, text, kind == Message.Kind.PROMPT ? "" : about);
  }
}
