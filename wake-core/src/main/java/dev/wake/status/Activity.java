package dev.wake.status;

import dev.wake.event.Origin;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.ValueStyle;
import java.time.Instant;
import java.util.Optional;
import org.immutables.value.Value;

/** A recent tool call that the next session should know of. Repeats are merged. */
@Value.Immutable
@ValueStyle
public interface Activity {
  /**
   * Such as {@code edit}, {@code delete}, {@code test}, {@code commit}, {@code read} or {@code
   * search}.
   */
  String action();

  /** The file, command or pattern. */
  String target();

  /** Where a command ran, if not in the project's root. */
  Optional<String> folder();

  /** {@link Signal#HIGH} or {@link Signal#MEDIUM}. */
  Signal signal();

  ToolCall.Outcome outcome();

  /** The telling end of its output, if it failed. */
  Optional<String> error();

  /** How often it happened with this outcome. */
  int count();

  /** When it last happened. */
  Instant time();

  Origin origin();

  static Builder builder() {
    return new Builder();
  }

  /** Builds an {@link Activity}. */
  final class Builder extends ImmutableActivity.Builder {
    Builder() {}
  }
}
