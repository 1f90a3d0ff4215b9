package dev.wake.internal.share;

import dev.wake.event.Event;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The one order of Smart Events that every clone finds, however they reached it. */
public final class Causality {
  private static final Comparator<Event> BY_TIME =
      Comparator.comparing(Event::time).thenComparing(Event::id);

  private Causality() {}

  /** By time, but no event before one that it names. */
  public static List<Event> order(Collection<Event> events) {
    Set<String> ids = events.stream().map(Event::id).collect(Collectors.toSet());
    Map<String, Integer> lacking = new HashMap<>();
    Map<String, List<Event>> waitingFor = new HashMap<>();
    PriorityQueue<Event> free = new PriorityQueue<>(BY_TIME);
    for (Event event : events) {
      List<String> causes = named(event).filter(ids::contains).toList();
      causes.forEach(id -> waitingFor.computeIfAbsent(id, key -> new ArrayList<>()).add(event));
      lacking.put(event.id(), causes.size());
      if (causes.isEmpty()) {
        free.add(event);
      }
    }
    List<Event> ordered = new ArrayList<>();
    while (!free.isEmpty()) {
      Event next = free.remove();
      ordered.add(next);
      for (Event waiting : waitingFor.getOrDefault(next.id(), List.of())) {
        if (lacking.merge(waiting.id(), -1, Integer::sum) == 0) {
          free.add(waiting);
        }
      }
    }
    // Only crafted events can name each other.
    events.stream()
        .filter(event -> lacking.getOrDefault(event.id(), 0) > 0)
        .sorted(BY_TIME)
        .forEach(ordered::add);
    return ordered;
  }

  /**
   * The status with its items made anew from all of its Smart Events in that order. What wake saved
   * by itself comes from private events, and stays.
   */
  public static ProjectStatus settle(ProjectStatus status, List<Event> smartEvents) {
    List<Item> automatic = status.items().stream().filter(Item::isAutomatic).toList();
    Set<String> applied =
        automatic.stream()
            .flatMap(item -> item.history().stream())
            .map(Change::eventId)
            .filter(id -> status.createdBy(id).map(Item::isAutomatic).orElse(true))
            .collect(Collectors.toSet());
    ProjectStatus settled =
        Reducer.reduce(
            ProjectStatus.builder().from(ProjectStatus.empty()).items(automatic).build(),
            order(smartEvents.stream().filter(event -> !applied.contains(event.id())).toList()));
    return ProjectStatus.builder().from(status).items(settled.items()).build();
  }

  /**
   * New events, each timed after every change that its writer knew of. A teammate's clock may be
   * ahead, and a task must not be done before it was started.
   */
  public static List<Event> after(ProjectStatus known, List<Event> events) {
    Instant last =
        known.items().stream()
            .flatMap(item -> item.history().stream())
            .map(Change::time)
            .max(Comparator.naturalOrder())
            .orElse(Instant.MIN);
    List<Event> timed = new ArrayList<>();
    for (Event event : events) {
      last = event.time().isAfter(last) ? event.time() : last.plus(1, ChronoUnit.MICROS);
      timed.add(Event.builder().from(event).time(last).build());
    }
    return timed;
  }

  /** The other events that one refers to. */
  private static Stream<String> named(Event event) {
    Fact fact = FactReader.read(event);
    Stream<String> ids = Stream.empty();
    if (fact instanceof Fact.Logged logged) {
      ids = logged.references().values().stream().flatMap(List::stream);
    } else if (fact instanceof Fact.Changed changed) {
      ids =
          Stream.concat(Stream.of(changed.item()), changed.other().stream())
              .flatMap(reference -> reference.eventId().stream());
    }
    return ids.filter(id -> !id.equals(event.id())).distinct();
  }
}
