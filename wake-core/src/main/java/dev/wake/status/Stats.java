package dev.wake.status;

import dev.wake.internal.ValueStyle;
import dev.wake.item.ItemKind;
import java.util.Map;
import org.immutables.value.Value;

/** Counts over a project's whole log. */
@Value.Immutable
@ValueStyle
public interface Stats {
  long events();

  long toolCalls();

  long smartEvents();

  /** Tool calls that were denied. */
  long callsPrevented();

  /** Unresolved ones. */
  int conflicts();

  /** How often an agent was told something between two briefings. */
  long reminders();

  int sessions();

  /** The sessions with at least one Smart Event. */
  int sessionsCovered();

  /** The files that agents edited. */
  int filesChanged();

  /** Those of them that an active item's scope or files name. */
  int filesCovered();

  Map<ItemKind, Integer> activeItems();

  static Builder builder() {
    return new Builder();
  }

  /** Builds a {@link Stats}. */
  final class Builder extends ImmutableStats.Builder {
    Builder() {}
  }
}
