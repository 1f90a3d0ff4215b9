package dev.wake.status;

import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.ShortIds;
import dev.wake.internal.items.ItemDraft;
import dev.wake.internal.items.ItemList;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The items during a fold, found by identity or by short id. It keeps every shown id unique. */
final class ItemTable {
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

  private final ItemDraft items;

  ItemTable(List<Item> before) {
    items = new ItemDraft(ItemList.of(before));
  }

  void add(Item item) {
    if (createdBy(item.eventId()).isPresent()) {
      return;
    }
    items.put(item);
    List<Item> twins = items.withShortId(item.shortId());
    if (twins.size() < 2) {
      return;
    }
    int length = suffixLength(twins.stream().map(Item::eventId).toList());
    for (Item twin : twins) {
      boolean keepsBareId =
          twins.stream()
              .allMatch(
                  other -> other.eventId().equals(twin.eventId()) || claim(other) < claim(twin));
      replace(
          Item.builder()
              .from(twin)
              .id(
                  twin.shortId()
                      + (keepsBareId ? "" : "." + ShortIds.suffix(twin.eventId(), length)))
              .build());
    }
  }

  void replace(Item item) {
    items.put(item);
  }

  Optional<Item> createdBy(String eventId) {
    return items.createdBy(eventId);
  }

  /** What a bare short id meant when it was written: the newest item of that kind to have it. */
  Optional<Item> newest(ItemKind kind, String shortId, Instant written) {
    return known(shortId, written)
        .filter(item -> item.kind() == kind)
        .reduce((older, newer) -> newer);
  }

  /** The item that a change names. */
  Optional<Item> named(Fact.Reference reference, Instant written) {
    return reference.eventId().isPresent()
        ? createdBy(reference.eventId().get())
        : known(reference.shortId(), written)
            .reduce((older, newer) -> claim(newer) >= claim(older) ? newer : older);
  }

  String nextShortId(ItemKind kind) {
    return ShortIds.of(kind, items.highest(kind.prefix()) + 1);
  }

  Stream<Item> active(ItemKind kind) {
    return items.active(kind);
  }

  List<Item> finish() {
    return items.finish();
  }

  /** An old log that is imported late cannot have meant the items that were made since. */
  private Stream<Item> known(String shortId, Instant written) {
    return items.withShortId(shortId).stream()
        .filter(item -> !item.createdAt().isAfter(written.plus(CLOCK_SKEW)))
        .sorted(Comparator.comparing(Item::createdAt));
  }

  /** A task may be given any id, and that must not rename a decision or a type. */
  private static int claim(Item item) {
    return item.kind() == ItemKind.TYPE
        ? 1
        : ShortIds.series(item.shortId()).equalsIgnoreCase(item.kind().prefix()) ? 2 : 0;
  }

  private static int suffixLength(List<String> eventIds) {
    int longest = eventIds.stream().mapToInt(String::length).max().orElse(0);
    for (int length = ShortIds.SUFFIX_LENGTH; length < longest; length++) {
      Set<String> suffixes = new HashSet<>();
      for (String eventId : eventIds) {
        suffixes.add(ShortIds.suffix(eventId, length));
      }
      if (suffixes.size() == eventIds.size()) {
        return length;
      }
    }
    return longest;
  }
}
