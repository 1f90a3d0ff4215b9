package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.fact.Shared;
import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.status.ProjectStatus;
import dev.wake.store.EventStore;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What forgetting an item, an event or a session takes with it.
 *
 * @param marked an event that gets a mark of its own, which is as private as that event
 * @param texts what is also erased from the events that retell it
 * @param fetched whether some of it came from a teammate
 */
record Doomed(Set<String> eventIds, Optional<String> marked, List<String> texts, boolean fetched) {
  private static final int PAGE = 1_000;

  static Doomed named(String id, EventStore store, ProjectStatus status) {
    if (!ItemLookup.matching(status, id).isEmpty()) {
      Item item = ItemLookup.require(status, id);
      return of(eventsOf(item, status), Optional.empty(), Quotations.wordsOf(item, store), store);
    }
    Optional<Event> event = store.find(id.strip()).map(EventStore.Stored::event);
    if (event.isEmpty()) {
      return session(id.strip(), store, status);
    }
    Set<String> ids = new HashSet<>(Set.of(event.get().id()));
    Quotations.of(event.get(), status).forEach(item -> ids.addAll(eventsOf(item, status)));
    return of(
        ids,
        Optional.of(event.get().id()),
        status
            .createdBy(event.get().id())
            .map(item -> Quotations.wordsOf(item, store))
            .orElse(List.of()),
        store);
  }

  /** The event that made an item's successor holds the successor's words, and stays. */
  static Set<String> eventsOf(Item item, ProjectStatus status) {
    return item.history().stream()
        .filter(
            change ->
                !change.action().equals("superseded")
                    || status.createdBy(change.eventId()).isEmpty())
        .map(Change::eventId)
        .collect(Collectors.toSet());
  }

  private static Doomed of(
      Set<String> ids, Optional<String> marked, List<String> quoted, EventStore store) {
    List<Event> events =
        ids.stream().flatMap(id -> store.find(id).stream()).map(EventStore.Stored::event).toList();
    List<String> texts = new ArrayList<>(Tombstones.textsOf(events));
    texts.addAll(quoted);
    return new Doomed(ids, marked, texts, events.stream().anyMatch(Shared::wasFetched));
  }

  /** Other sessions keep the same commands and words, but for its findings, which would return. */
  private static Doomed session(String id, EventStore store, ProjectStatus status) {
    Optional<String> session = Optional.of(id);
    Set<String> ids = new LinkedHashSet<>();
    List<EventStore.Stored> page = store.read(0, PAGE);
    while (!page.isEmpty()) {
      for (EventStore.Stored stored : page) {
        if (stored.event().origin().session().equals(session)
            && EventTypes.PRIVATE.contains(stored.event().type())) {
          ids.add(stored.event().id());
        }
      }
      page = store.read(page.get(page.size() - 1).position(), PAGE);
    }
    String marked =
        ids.stream()
            .findFirst()
            .orElseThrow(() -> ItemLookup.missing("item, event or session", id));
    List<String> quoted = new ArrayList<>();
    for (Item item : status.items()) {
      if (Proposals.isPrivate(item) && Proposals.sessionOf(item).equals(session)) {
        ids.addAll(eventsOf(item, status));
        quoted.addAll(Quotations.wordsOf(item, store));
      }
    }
    return new Doomed(ids, Optional.of(marked), quoted, false);
  }
}
