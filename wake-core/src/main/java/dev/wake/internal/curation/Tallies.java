package dev.wake.internal.curation;

import dev.wake.event.Event;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Stats;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts a whole log in one pass. */
public final class Tallies {
  private Tallies() {}

  public static Stats of(Stream<Event> log, ProjectStatus status, Scopes scopes, int conflicts) {
    Map<String, Long> byType = new HashMap<>();
    Map<String, Boolean> coveredBySession = new HashMap<>();
    Set<String> changed = new HashSet<>();
    AtomicLong smartEvents = new AtomicLong();
    log.forEach(
        event -> {
          Fact fact = FactReader.read(event);
          boolean smart =
              (fact instanceof Fact.Logged logged && !logged.isProposal())
                  || fact instanceof Fact.Changed;
          byType.merge(event.type(), 1L, Long::sum);
          smartEvents.addAndGet(smart ? 1 : 0);
          event
              .origin()
              .session()
              .ifPresent(session -> coveredBySession.merge(session, smart, Boolean::logicalOr));
          if (fact instanceof Fact.ToolCalled call
              && call.action() == Action.EDIT
              && call.outcome() != ToolCall.Outcome.FAILED) {
            changed.addAll(call.files());
          }
        });
    List<Item> active =
        status.items().stream().filter(item -> item.isActive() && !item.isAutomatic()).toList();
    Set<String> patterns =
        active.stream().flatMap(item -> scopes.of(item).stream()).collect(Collectors.toSet());
    Map<ItemKind, Integer> byKind = new EnumMap<>(ItemKind.class);
    active.forEach(item -> byKind.merge(item.kind(), 1, Integer::sum));
    return Stats.builder()
        .events(status.eventCount())
        .toolCalls(byType.getOrDefault(EventTypes.TOOL_CALLED, 0L))
        .smartEvents(smartEvents.get())
        .callsPrevented(byType.getOrDefault(EventTypes.DENIED, 0L))
        .conflicts(conflicts)
        .reminders(byType.getOrDefault(EventTypes.REMINDED, 0L))
        .sessions(coveredBySession.size())
        .sessionsCovered(Collections.frequency(coveredBySession.values(), true))
        .filesChanged(changed.size())
        .filesCovered(
            (int)
                changed.stream()
                    .filter(
                        file -> patterns.stream().anyMatch(pattern -> Scopes.covers(pattern, file)))
                    .count())
        .activeItems(byKind)
        .build();
  }
}
