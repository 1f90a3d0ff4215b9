package dev.wake.event;

import dev.wake.internal.ValueStyle;
import java.time.Instant;
import java.util.Optional;
import org.immutables.value.Value;

/**
 * One immutable entry of the log. The payload stays the text that was written, so an event from a
 * newer release keeps the types and fields that this one does not know.
 */
@Value.Immutable
@ValueStyle
public interface Event {
  /** Globally unique. An event that is delivered twice is stored once. */
  String id();

  /** Stores keep it to the microsecond. */
  Instant time();

  /** Such as {@code decision_logged}. {@code schemas/event.schema.json} lists them all. */
  String type();

  Origin origin();

  /** A key under which a store can find this event again without a scan. */
  Optional<String> subject();

  /** The type's own fields, as a JSON object. */
  String payload();

  /**
   * What came beside the payload and has no place above, as a JSON object: the Python tool's {@code
   * agent_id}, say.
   */
  Optional<String> extra();

  static Builder builder() {
    return new Builder();
  }

  /** Builds an {@link Event}. */
  final class Builder extends ImmutableEvent.Builder {
    Builder() {}
  }
}
