package dev.wake.internal.items;

import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The blockers that have been answered, each with the answer that holds now. */
public final class Answers {
  private static final int LATEST = 20;

  private static final Derivation<Slots, List<Item>> RESOLVED =
      blockers ->
          blockers.where(slot -> slot.status() == ItemStatus.RESOLVED).stream()
              .sorted(Comparator.comparing((Item item) -> item.lastChange().time()).reversed())
              .limit(LATEST)
              .toList();

  /** A question and its answer, which is a note or what has superseded one. */
  public record Answered(Item blocker, Item answer) {
    /** When the answer came to stand. */
    public Instant time() {
      return answer.createdAt().isAfter(blocker.lastChange().time())
          ? answer.createdAt()
          : blocker.lastChange().time();
    }
  }

  private Answers() {}

  /** The latest first. One whose answer was taken back is left out. */
  public static List<Answered> since(ItemList items, Instant time) {
    List<Answered> found = new ArrayList<>();
    for (Item blocker : items.ofKind(ItemKind.BLOCKED).derived(RESOLVED)) {
      blocker.history().stream()
          .filter(change -> change.action().equals(ItemStatus.RESOLVED.label()))
          .reduce((older, newer) -> newer)
          .flatMap(change -> items.createdBy(change.eventId()))
          .map(note -> Succession.last(note, items::createdBy))
          .filter(Item::isActive)
          .map(answer -> new Answered(blocker, answer))
          .filter(answered -> !answered.time().isBefore(time))
          .ifPresent(found::add);
    }
    return found;
  }
}
