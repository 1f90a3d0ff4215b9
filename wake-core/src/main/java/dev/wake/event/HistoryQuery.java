package dev.wake.event;

import dev.wake.internal.ValueStyle;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.immutables.value.Value;

/** What to look for in the history. An entry must meet every condition that is given. */
@Value.Immutable
@ValueStyle
public interface HistoryQuery {
  /** Any text. With it the best entries come first, and without it the newest. */
  Optional<String> text();

  /** The earliest time, included. */
  Optional<Instant> since();

  /** The latest time, included. */
  Optional<Instant> until();

  /** A session's id, or else the start of one. */
  Optional<String> session();

  /** One of {@link HistoryEntry#files()}, or a folder above it. */
  Optional<String> file();

  /** None means all. */
  Set<HistoryEntry.Kind> kinds();

  /** Only tool calls that failed. */
  @Value.Default
  default boolean failed() {
    return false;
  }

  /** Only tool calls that changed files. */
  @Value.Default
  default boolean changed() {
    return false;
  }

  @Value.Default
  default int limit() {
    return 20;
  }

  static Builder builder() {
    return new Builder();
  }

  /** Builds a {@link HistoryQuery}. */
  final class Builder extends ImmutableHistoryQuery.Builder {
    Builder() {}
  }
}
