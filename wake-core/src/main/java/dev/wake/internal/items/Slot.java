package dev.wake.internal.items;

import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;

/** One state of one item. Every status in which the item is unchanged shares it. Thread-safe. */
public final class Slot {
  /** Reads the item at a place in a snapshot. It never fails. */
  public interface Source {
    Item itemAt(int place);
  }

  private final ItemKind kind;
  private final ItemStatus status;
  private volatile Object[] known = Memo.NOTHING;
  private final int place;
  private volatile Object itemOrSource;

  Slot(Item item) {
    this(item.kind(), item.status(), item, 0);
  }

  private Slot(ItemKind kind, ItemStatus status, Object itemOrSource, int place) {
    this.kind = kind;
    this.status = status;
    this.itemOrSource = itemOrSource;
    this.place = place;
  }

  /** For an item that is read only if it is needed. */
  public static Slot unread(ItemKind kind, ItemStatus status, Source source, int place) {
    return new Slot(kind, status, source, place);
  }

  public ItemKind kind() {
    return kind;
  }

  public ItemStatus status() {
    return status;
  }

  /** Always the same object, so that items can be told apart by their identity. */
  public Item item() {
    return itemOrSource instanceof Item item ? item : read();
  }

  private synchronized Item read() {
    Object held = itemOrSource;
    Item item = held instanceof Source source ? source.itemAt(place) : (Item) held;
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
