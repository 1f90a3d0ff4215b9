package dev.wake.internal.items;

import dev.wake.item.Item;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.RandomAccess;
import java.util.function.Predicate;

/** An immutable list of items that keeps what is worked out from it. Thread-safe. */
public class Slots extends AbstractList<Item> implements RandomAccess {
  private volatile Object[] known = Memo.NOTHING;
  final Slot[] slots;

  Slots(Slot[] slots) {
    this.slots = slots;
  }

  @Override
  public final Item get(int index) {
    return slots[index].item();
  }

  @Override
  public final int size() {
    return slots.length;
  }

  public final Slot slot(int index) {
    return slots[index];
  }

  /** The items at some places, in that order. */
  public final Slots at(int[] places) {
    Slot[] found = new Slot[places.length];
    for (int i = 0; i < places.length; i++) {
      found[i] = slots[places[i]];
    }
    return new Slots(found);
  }

  public final Slots where(Predicate<Slot> wanted) {
    Slot[] found = new Slot[slots.length];
    int count = 0;
    for (Slot slot : slots) {
      if (wanted.test(slot)) {
        found[count++] = slot;
      }
    }
    return count == slots.length ? this : new Slots(Arrays.copyOf(found, count));
  }

  /** What a pure function makes of the items, worked out once. */
  public final <T> T derived(Derivation<Slots, T> function) {
    Object[] before = known;
    T result = Memo.find(before, function);
    if (result == null) {
      result = function.apply(this);
      known = Memo.with(before, function, result);
    }
    return result;
  }
}
