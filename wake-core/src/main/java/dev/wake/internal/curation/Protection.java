package dev.wake.internal.curation;

import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.internal.fact.Proposals;
import dev.wake.item.Item;

/** Keeps an agent from retiring or narrowing a hard constraint that a person wrote or confirmed. */
public final class Protection {
  private Protection() {}

  public static boolean covers(Item item) {
    return item.isActive() && item.isHardConstraint() && isAPersons(item);
  }

  /** Whoever ran an import did not write what it proposed. */
  private static boolean isAPersons(Item item) {
    return Proposals.wasProposed(item)
        ? item.history().stream()
            .anyMatch(
                change ->
                    change.provider().equals(Origin.HUMAN)
                        && change.note().matches("(?s)(?:agree|persist)(?::.*)?")
                        && change.action().matches("confirmed|reviewed"))
        : item.origin().provider().equals(Origin.HUMAN);
  }

  public static boolean allows(Item item, Origin writer) {
    return !covers(item) || writer.provider().equals(Origin.HUMAN);
  }

  /** Raises a {@link WakeException} unless the writer may weaken the item. */
  public static void require(Item item, Origin writer) {
    if (!allows(item, writer)) {
      throw WakeException.badInput(
          item.id()
              + " is a hard constraint that a person wrote, so an agent cannot retire or narrow"
              + " it.",
          "Ask the user to do that in a shell of their own.");
    }
  }
}
