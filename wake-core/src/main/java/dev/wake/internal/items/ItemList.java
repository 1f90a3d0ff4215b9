package dev.wake.internal.items;

import dev.wake.internal.fact.ShortIds;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All items of a status, oldest first. The next status shares it if no item has changed, and else
 * its lists of the kinds that have not, with all that was derived from them.
 */
public final class ItemList extends Slots {
  private static final Derivation<Slots, Slots> PROPOSED =
      items -> items.where(slot -> slot.status() == ItemStatus.PROPOSED);

  private static final Derivation<Slots, Slots> ACTIVE =
      items -> items.where(slot -> slot.status() == ItemStatus.ACTIVE);

  final Hashes events;
  final Hashes shortIds;

  // Filled as they are asked for. A thread that misses another's entry makes an equal one.
  final @Nullable Slots[] byKind;

  volatile @Nullable Map<String, Long> highest;

  ItemList(Slot[] slots, Hashes events, Hashes shortIds, @Nullable Slots[] byKind) {
    super(slots);
    this.events = events;
    this.shortIds = shortIds;
    this.byKind = byKind;
  }

  public static ItemList of(List<Item> items) {
    return items instanceof ItemList list
        ? list
        : of(items.stream().map(Slot::new).toArray(Slot[]::new));
  }

  public static ItemList of(ProjectStatus status) {
    return of(status.items());
  }

  static ItemList of(Slot[] slots) {
    return of(
        slots,
        Stream.of(slots).mapToInt(slot -> eventHash(slot.item())).toArray(),
        Stream.of(slots).mapToInt(slot -> shortIdHash(slot.item())).toArray());
  }

  /** Takes the arrays over, with each item's {@link #eventHash} and {@link #shortIdHash}. */
  public static ItemList of(Slot[] slots, int[] events, int[] shortIds) {
    return new ItemList(
        slots, new Hashes(events), new Hashes(shortIds), new Slots[ItemKind.values().length]);
  }

  public static int eventHash(Item item) {
    return item.eventId().hashCode();
  }

  public static int shortIdHash(Item item) {
    return ShortIds.canonical(item.shortId()).hashCode();
  }

  @SuppressWarnings("EnumOrdinal") // As an EnumMap, but safe to fill from several threads.
  public Slots ofKind(ItemKind kind) {
    Slots known = byKind[kind.ordinal()];
    if (known == null) {
      // Never this list itself, which would then outlive its status with all of the others.
      known = new Slots(where(slot -> slot.kind() == kind).slots);
      byKind[kind.ordinal()] = known;
    }
    return known;
  }

  public Slots active(ItemKind kind) {
    return ofKind(kind).derived(ACTIVE);
  }

  public Slots proposed(ItemKind kind) {
    return ofKind(kind).derived(PROPOSED);
  }

  public Optional<Item> createdBy(String eventId) {
    int place = placeOf(eventId, events, this);
    return place < 0 ? Optional.empty() : Optional.of(get(place));
  }

  /** Those with a short id, in any letter case and padding. */
  public List<Item> withShortId(String id) {
    return withShortId(id, shortIds, this);
  }

  /** The highest number among the short ids of a series, or 0. */
  public long highest(String series) {
    Map<String, Long> known = highest;
    if (known == null) {
      known = new HashMap<>();
      for (Item item : this) {
        raise(known, item);
      }
      highest = known;
    }
    return known.getOrDefault(series.toLowerCase(Locale.ROOT), 0L);
  }

  static void raise(Map<String, Long> highest, Item item) {
    highest.merge(
        ShortIds.series(item.shortId()), Math.max(0, ShortIds.number(item.shortId())), Math::max);
  }

  static int placeOf(String eventId, Hashes events, List<Item> items) {
    for (int place : events.placesOf(eventId.hashCode())) {
      if (items.get(place).eventId().equals(eventId)) {
        return place;
      }
    }
    return -1;
  }

  static List<Item> withShortId(String id, Hashes shortIds, List<Item> items) {
    String canonical = ShortIds.canonical(id);
    List<Item> found = new ArrayList<>(1);
    for (int place : shortIds.placesOf(canonical.hashCode())) {
      if (ShortIds.canonical(items.get(place).shortId()).equals(canonical)) {
        found.add(items.get(place));
      }
    }
    return found;
  }
}
