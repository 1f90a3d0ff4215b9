package dev.wake.internal.items;

import dev.wake.item.Item;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.RandomAccess;
import java.util.function.Function;
import java.util.function.Predicate;

/** An immutable list of items that keeps what is worked out from it. Thread-safe. */
public class Slots extends AbstractList<Item> implements RandomAccess {
  private final Memo memo = new Memo();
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

  public final Slots where(Predicate<Slot> wanted) {
    Slot[] found = new Slot[slots.length];
    int count = 0;
    for (Slot slot : slots) {
      if (wanted.test(slot)) {
        found[count++] = slot;
      }
    }
    return new Slots(Arrays.copyOf(found, count));
  }

  /** What a pure function makes of the items, worked out once. The function must be a constant. */
  public final <T> T derived(Function<Slots, T> function) {
    return memo.of(this, function);
  }
}
