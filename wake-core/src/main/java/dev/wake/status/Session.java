package dev.wake.status;

import dev.wake.event.Origin;
import dev.wake.internal.ValueStyle;
import java.time.Instant;
import java.util.List;
import org.immutables.value.Value;

/** One session of an agent. */
@Value.Immutable
@ValueStyle
public interface Session {
  String id();

  /** That of its first event. */
  Origin origin();

  Instant startedAt();

  Instant lastEventAt();

  /** False once it has ended, until a later event of its own reopens it. */
  boolean open();

  /** Whether wake made its id up. Events that name no session belong to such a session. */
  boolean anonymous();

  /** Its tool calls, messages and Smart Events. */
  long events();

  long smartEvents();

  /** What it and its subagents have been reminded of since they were last compacted. */
  List<String> told();

  /** The id of its latest event, reminders aside. */
  String lastEventId();

  static Builder builder() {
    return new Builder();
  }

  /** Builds a {@link Session}. */
  final class Builder extends ImmutableSession.Builder {
    Builder() {}
  }
}
