package dev.wake.internal.items;

import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;

/** One state of one item. Every status in which the item is unchanged shares it. Thread-safe. */
public final class Slot {
  /** Reads the item at a place in a snapshot. */
  public interface Source {
    Item itemAt(int offset);
  }

  private final ItemKind kind;
  private final ItemStatus status;
  private volatile Object[] known = Memo.NOTHING;
  private final int offset;
  private volatile Object itemOrSource;

  Slot(Item item) {
    this(item.kind(), item.status(), item, 0);
  }

  private Slot(ItemKind kind, ItemStatus status, Object itemOrSource, int offset) {
    this.kind = kind;
    this.status = status;
    this.itemOrSource = itemOrSource;
    this.offset = offset;
  }

  /** For an item that is read only if it is needed. */
  public static Slot unread(ItemKind kind, ItemStatus status, Source source, int offset) {
    return new Slot(kind, status, source, offset);
  }

  public ItemKind kind() {
    return kind;
  }

  public ItemStatus status() {
    return status;
  }

  public Item item() {
    Object held = itemOrSource;
    if (held instanceof Item item) {
      return item;
    }
    Item item = ((Source) held).itemAt(offset);
    itemOrSource = item;
    return item;
  }

  /** What a pure function makes of the item, worked out once. */
  public <T> T derived(Derivation<Item, T> function) {
    Object[] before = known;
    T result = Memo.find(before, function);
    if (result == null) {
      result = function.apply(item());
      known = Memo.with(before, function, result);
    }
    return result;
  }
}
