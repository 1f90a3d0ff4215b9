package dev.wake.internal.items;

import dev.wake.item.Item;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Follows what superseded what. */
public final class Succession {
  private Succession() {}

  /** The last known successor of an item, or itself. Merged logs and snapshots may hold a cycle. */
  public static Item last(Item item, Function<String, Optional<Item>> byEventId) {
    Set<String> seen = new HashSet<>();
    Item last = item;
    while (seen.add(last.eventId())) {
      last = last.supersededBy().flatMap(byEventId).orElse(last);
    }
    return last;
  }
}
