package dev.wake.internal.ledger;

import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.status.ProjectStatus;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Finds items by their ids and their words. */
public final class ItemSearch {
  private ItemSearch() {}

  /** Best first: an item whose id was asked for, then active matches, then retired ones. */
  public static List<Item> find(Ledger ledger, String query) {
    List<String> eventIds = ledger.store().search(query);
    ProjectStatus status = ledger.status();
    Set<String> wanted = new HashSet<>(eventIds);
    Map<String, Item> byEvent = new HashMap<>();
    for (Item item : status.items()) {
      for (Change change : item.history()) {
        // The event that retired an item holds its successor's or its answer's words, not its own.
        if (wanted.contains(change.eventId())
            && !Set.of("superseded", "resolved").contains(change.action())) {
          byEvent.put(change.eventId(), item);
        }
      }
    }
    Stream<Item> byWords =
        eventIds.stream()
            .map(byEvent::get)
            .filter(Objects::nonNull)
            .sorted(Comparator.comparing(item -> !item.isActive()));
    Set<String> seen = new HashSet<>();
    return Stream.concat(ItemLookup.matching(status, query).stream(), byWords)
        .filter(item -> seen.add(item.eventId()))
        .toList();
  }
}
