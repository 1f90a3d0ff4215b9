package dev.wake.event;

import dev.wake.internal.ValueStyle;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.immutables.value.Value;

/** Something that was said or done in a session. It is private: it is never shared through git. */
@Value.Immutable
@ValueStyle
public interface HistoryEntry {
  /** What an entry is. Later releases may add kinds. */
  enum Kind {
    PROMPT,
    /** A turn's final answer. */
    ANSWER,
    /** What a subagent or a pipeline's run reported. */
    REPORT,
    TOOL_CALL,
    /** A call that the guard stopped. */
    DENIAL,
    /** One that wake saved before a compaction. */
    CHECKPOINT,
    /** From a client's own list. */
    TASK,
    /** One that the user approved. */
    PLAN,
    /** The user's answer to a client's question, or reason for refusing a call. */
    REPLY,
    /** What a client kept at a compaction. */
    SUMMARY,
    /** The agent's last words in a turn that was cut off. */
    REMARK
  }

  String eventId();

  Kind kind();

  Instant time();

  Origin origin();

  /** All that is stored of it. A tool call has its tool and target, and below them its error. */
  String text();

  /** The part of the text that matches, if text was asked for. */
  Optional<String> snippet();

  /** The files that it read, changed or names, relative to the project's root. */
  List<String> files();

  /** How a tool call ended. */
  Optional<ToolCall.Outcome> outcome();

  OptionalInt exitCode();

  /** Whether it is a tool call that changed its files. */
  @Value.Default
  default boolean changed() {
    return false;
  }

  static Builder builder() {
    return new Builder();
  }

  /** Builds a {@link HistoryEntry}. */
  final class Builder extends ImmutableHistoryEntry.Builder {
    Builder() {}
  }
}
