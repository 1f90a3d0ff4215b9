package dev.wake.internal.items;

import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The next {@link ItemList}, while a fold changes it. It is finished once. Not thread-safe. */
public final class ItemDraft extends AbstractList<Item> {
  private final ItemList before;
  private final Hashes events;
  private final Hashes shortIds;
  private final @Nullable Slots[] byKind;
  private final Map<String, Long> highestAdded = new HashMap<>();
  private Slot[] slots;
  private int size;
  private boolean inOrder = true;

  public ItemDraft(ItemList before) {
    this.before = before;
    size = before.size();
    slots = Arrays.copyOf(before.slots, size + 1);
    events = before.events.copy();
    shortIds = before.shortIds.copy();
    byKind = before.byKind.clone();
  }

  @Override
  public Item get(int index) {
    return slots[index].item();
  }

  @Override
  public int size() {
    return size;
  }

  /** Adds an item, or replaces its earlier state, whose kind, short id and time it must have. */
  @SuppressWarnings("EnumOrdinal") // As in ItemList.
  public void put(Item item) {
    int place = ItemList.placeOf(item.eventId(), events, this);
    if (place < 0) {
      inOrder &= size == 0 || !item.createdAt().isBefore(get(size - 1).createdAt());
      slots = size < slots.length ? slots : Arrays.copyOf(slots, size + size / 8 + 8);
      place = size++;
      events.add(ItemList.eventHash(item));
      shortIds.add(ItemList.shortIdHash(item));
      ItemList.raise(highestAdded, item);
    }
    slots[place] = new Slot(item);
    byKind[item.kind().ordinal()] = null;
  }

  public Optional<Item> createdBy(String eventId) {
    int place = ItemList.placeOf(eventId, events, this);
    return place < 0 ? Optional.empty() : Optional.of(get(place));
  }

  public List<Item> withShortId(String id) {
    return ItemList.withShortId(id, shortIds, this);
  }

  public Stream<Item> active(ItemKind kind) {
    return Arrays.stream(slots, 0, size)
        .filter(slot -> slot.kind() == kind && slot.status() == ItemStatus.ACTIVE)
        .map(Slot::item);
  }

  public long highest(String series) {
    return Math.max(
        before.highest(series), highestAdded.getOrDefault(series.toLowerCase(Locale.ROOT), 0L));
  }

  public ItemList finish() {
    Slot[] all = size == slots.length ? slots : Arrays.copyOf(slots, size);
    if (!inOrder) {
      // By time, because an imported log comes late but is not new.
      Arrays.sort(all, Comparator.comparing(slot -> slot.item().createdAt()));
    }
    ItemList after = inOrder ? new ItemList(all, events, shortIds, byKind) : ItemList.of(all);
    Map<String, Long> known = before.highest;
    if (known != null) {
      Map<String, Long> highest = new HashMap<>(known);
      highestAdded.forEach((series, number) -> highest.merge(series, number, Math::max));
      after.highest = highest;
    }
    return after;
  }
}
