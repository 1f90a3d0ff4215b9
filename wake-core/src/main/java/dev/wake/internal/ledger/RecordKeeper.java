package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.internal.fact.ChangeKind;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.learn.DecisionRecord;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides which events bring the items of decision records up to date. One serves one append. */
final class RecordKeeper {
  private final Workspace space;
  private final ProjectStatus status;
  private final Map<String, Item> bySource = new HashMap<>();
  private final Map<String, Fact.Reference> references = new HashMap<>();
  private final List<Event> events = new ArrayList<>();
  private int taken;

  RecordKeeper(Workspace space, ProjectStatus status) {
    this.space = space;
    this.status = status;
    for (Item item : status.items(ItemKind.DECISION)) {
      if (item.detail(Fact.Logged.SOURCE_STATUS).isPresent()) {
        item.detail(Fact.Logged.SOURCE).ifPresent(source -> bySource.putIfAbsent(source, item));
      }
    }
  }

  List<Event> events(List<DecisionRecord> records) {
    List<DecisionRecord> all = Stream.concat(records.stream(), importedBefore(records)).toList();
    Map<DecisionRecord, DecisionRecord> links = new LinkedHashMap<>();
    for (DecisionRecord record : records) {
      Optional<Item> item =
          Optional.ofNullable(bySource.get(record.source())).or(() -> moved(record));
      boolean restated =
          item.flatMap(known -> known.detail(Fact.Logged.SOURCE_STATUS))
              .filter(record.status().label()::equals)
              .isEmpty();
      Optional<DecisionRecord> successor =
          record.status() == ItemStatus.SUPERSEDED ? record.successorAmong(all) : Optional.empty();
      Optional<String> linked = item.flatMap(Item::supersededBy);
      boolean relinked =
          linked.isPresent()
              && successor.isPresent()
              && !linked.equals(
                  Optional.ofNullable(bySource.get(successor.get().source()))
                      .or(() -> findMoved(successor.get()))
                      .map(Item::eventId));
      store(record, item, restated || relinked);
      if (restated
          || relinked
          || (linked.isEmpty()
              && item.filter(known -> known.status() == ItemStatus.SUPERSEDED).isPresent())) {
        successor.ifPresent(newer -> links.put(record, newer));
      }
    }
    links.forEach(this::link);
    return events;
  }

  /** A record that is imported alone may name one that was imported earlier. */
  private Stream<DecisionRecord> importedBefore(List<DecisionRecord> records) {
    Set<String> sources = records.stream().map(DecisionRecord::source).collect(Collectors.toSet());
    return bySource.entrySet().stream()
        .filter(known -> !sources.contains(known.getKey()) && exists(known.getKey()))
        .sorted(Map.Entry.comparingByKey())
        .map(known -> DecisionRecord.known(known.getKey(), known.getValue()));
  }

  /** Takes over the item of a file that was renamed. */
  private Optional<Item> moved(DecisionRecord record) {
    Optional<Item> item = findMoved(record);
    item.ifPresent(
        found -> {
          bySource.values().remove(found);
          bySource.put(record.source(), found);
        });
    return item;
  }

  private Optional<Item> findMoved(DecisionRecord record) {
    return bySource.entrySet().stream()
        .filter(
            known ->
                record.entry().values("decision").contains(known.getValue().text())
                    && !exists(known.getKey()))
        .map(Map.Entry::getValue)
        .min(Comparator.comparing(Item::createdAt));
  }

  private boolean exists(String source) {
    return space.project().root().resolve(source.replaceFirst("#-?\\d+$", "")).toFile().exists();
  }

  /** Only a record whose own status has changed overrules a curator. */
  private void store(DecisionRecord record, Optional<Item> item, boolean withStatus) {
    EntryDecider entry =
        space
            .decider(record.entry())
            .with(Fact.Logged.SOURCE, record.source())
            .with(Fact.Logged.SOURCE_STATUS, record.status().label());
    record.date().ifPresent(date -> entry.with(Fact.Logged.DATE, date.toString()));
    String id = UUID.randomUUID().toString();
    Fact.Logged fact =
        (withStatus ? entry.with(Fact.Logged.STATUS, record.status().label()) : entry)
            .decide(status, id, taken);
    if (item.isEmpty()) {
      taken++;
      references.put(
          record.source(), new Fact.Reference(fact.shortId().orElseThrow(), Optional.of(id)));
      add(fact, id);
    } else if (item.get().status() != ItemStatus.FORGOTTEN
        && (withStatus || !says(item.get(), fact))) {
      add(
          new Fact.Logged(
              fact.kind(),
              Optional.of(item.get().shortId()),
              fact.details(),
              fact.lists(),
              Map.of(Fact.Logged.SELF, List.of(item.get().eventId()))),
          id);
    }
  }

  private static boolean says(Item item, Fact.Logged fact) {
    return fact.text().equals(Optional.of(item.text()))
        && item.list("rejected").equals(fact.lists().getOrDefault("rejected", List.of()))
        && Stream.of("rationale", Fact.Logged.SOURCE, Fact.Logged.DATE)
            .allMatch(
                name -> item.detail(name).equals(Optional.ofNullable(fact.details().get(name))));
  }

  private void link(DecisionRecord older, DecisionRecord newer) {
    Fact.Reference from = reference(older);
    Fact.Reference to = reference(newer);
    // The fold would pass over a link that closes a cycle, and every import would add it again.
    boolean cycle =
        Stream.iterate(
                to.eventId(),
                Optional::isPresent,
                at -> at.flatMap(status::createdBy).flatMap(Item::supersededBy))
            .limit(status.items().size() + 1L)
            .anyMatch(from.eventId()::equals);
    if (!cycle || !events.isEmpty()) {
      add(
          new Fact.Changed(ChangeKind.SUPERSEDED, from, Optional.of(to), Map.of()),
          UUID.randomUUID().toString());
    }
  }

  private Fact.Reference reference(DecisionRecord record) {
    return Optional.ofNullable(references.get(record.source()))
        .or(() -> Optional.ofNullable(bySource.get(record.source())).map(Fact.Reference::to))
        .orElseThrow();
  }

  private void add(Fact fact, String id) {
    events.add(space.stamp().event(FactWriter.write(fact), Optional.empty()).id(id).build());
  }
}
