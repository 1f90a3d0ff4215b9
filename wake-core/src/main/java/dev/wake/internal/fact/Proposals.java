package dev.wake.internal.fact;

import dev.wake.item.Item;
import dev.wake.status.ProjectStatus;
import java.util.HashSet;
import java.util.Set;

/** Which items no one has confirmed. They are private, also after they are retired. */
public final class Proposals {
  private Proposals() {}

  /** Whether an item began as a proposal, and was never confirmed. */
  public static boolean isPrivate(Item item) {
    return wasProposed(item)
        && item.history().stream().noneMatch(change -> change.action().equals("confirmed"));
  }

  public static boolean wasProposed(Item item) {
    return item.history().get(0).action().equals("proposed");
  }

  /** The ids of the events that are about unconfirmed items alone. */
  public static Set<String> privateEvents(ProjectStatus status) {
    Set<String> events = new HashSet<>();
    for (Item item : status.items()) {
      if (isPrivate(item)) {
        item.history().forEach(change -> events.add(change.eventId()));
      }
    }
    status.items().stream()
        .filter(item -> !isPrivate(item))
        .map(Item::eventId)
        .forEach(events::remove);
    return events;
  }
}
