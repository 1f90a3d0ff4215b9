package dev.wake.internal.ledger;

import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds items by their ids and their words. */
public final class ItemSearch {
  /** The items by the later events that gave them words. */
  private static final Derivation<Slots, Map<String, Item>> BY_UPDATE =
      items -> {
        Map<String, Item> byEvent = new HashMap<>();
        for (Item item : items) {
          for (Change change : item.history().subList(1, item.history().size())) {
            // The event that retired an item holds its successor's or its answer's words.
            if (!change.action().equals("superseded") && !change.action().equals("resolved")) {
              byEvent.put(change.eventId(), item);
            }
          }
        }
        return byEvent;
      };

  private ItemSearch() {}

  /** Best first: an item whose id was asked for, then active matches, then retired ones. */
  public static List<Item> find(Ledger ledger, String query, Predicate<Item> wanted, int limit) {
    // Usually the best few hold enough that are wanted and active.
    int few = (int) Math.min(Integer.MAX_VALUE, 2L * limit);
    List<String> best = ledger.store().search(query, few);
    List<Item> found = pick(best, ledger, query, wanted, limit);
    boolean enough = found.size() == limit && found.get(limit - 1).isActive();
    return enough || best.size() < few
        ? found
        : pick(ledger.store().search(query, Integer.MAX_VALUE), ledger, query, wanted, limit);
  }

  private static List<Item> pick(
      List<String> matches, Ledger ledger, String query, Predicate<Item> wanted, int limit) {
    Iterator<String> eventIds = matches.iterator();
    ProjectStatus status = ledger.status();
    List<Item> found = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    ItemLookup.matching(status, query).stream()
        .filter(wanted)
        .filter(item -> seen.add(item.eventId()))
        .forEach(found::add);
    List<Item> retired = new ArrayList<>();
    while (found.size() < limit && eventIds.hasNext()) {
      about(eventIds.next(), ItemList.of(status))
          .filter(wanted)
          .filter(item -> seen.add(item.eventId()))
          .ifPresent(item -> (item.isActive() ? found : retired).add(item));
    }
    return Stream.concat(found.stream(), retired.stream()).limit(limit).toList();
  }

  private static Optional<Item> about(String eventId, ItemList items) {
    return items
        .createdBy(eventId)
        .or(
            () ->
                Stream.of(ItemKind.values())
                    .map(kind -> items.ofKind(kind).derived(BY_UPDATE).get(eventId))
                    .filter(Objects::nonNull)
                    .findFirst());
  }
}
