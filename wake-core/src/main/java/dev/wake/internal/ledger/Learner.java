package dev.wake.internal.ledger;

import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.event.Origin;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.guard.Patterns;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.learn.DecisionRecord;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.text.Text;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.item.ItemStatus;
import dev.wake.item.Proposal;
import dev.wake.status.ProjectStatus;
import dev.wake.store.EventStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Stores what was found automatically. */
public final class Learner {
  private static final int MAX_SOURCE_BYTES = 1_000;

  private record Sameness(List<String> inItsScopes, String anywhere) {}

  private static final Derivation<Item, Sameness> SAMENESS =
      item -> {
        List<String> all = EntryDecider.sameness(item).map(Learner::loosely).toList();
        return new Sameness(all, all.get(0).substring(0, all.get(0).lastIndexOf('\n') + 1));
      };

  /** A proposal, and the message that gives it its time and origin. */
  record Quotation(Proposal proposal, Event message) {}

  private record Pending(EntryDecider entry, Optional<Event> message) {}

  private final Workspace space;

  public Learner(Workspace space) {
    this.space = space.authored();
  }

  /** Returns the new items. */
  public List<Item> propose(List<Proposal> proposals) {
    return store(
        proposals.stream()
            .map(each -> new Pending(decider(each, space::decider), Optional.empty()))
            .toList());
  }

  /** The same for what was found in messages. */
  List<Item> quote(List<Quotation> quotations) {
    return store(
        quotations.stream()
            .map(
                each ->
                    new Pending(
                        decider(each.proposal(), this::fromRoot), Optional.of(each.message())))
            .toList());
  }

  private List<Item> store(List<Pending> entries) {
    if (entries.isEmpty()) {
      return List.of();
    }
    return space
        .ledgers()
        .use(
            space.project(),
            space.redactor(),
            ledger -> {
              List<Event> added = ledger.commit(state -> events(entries, state.status(), ledger));
              ledger.protect();
              ProjectStatus status = ledger.status();
              return added.stream()
                  .flatMap(event -> status.createdBy(event.id()).stream())
                  .toList();
            });
  }

  /**
   * Adds or updates the items of decision records, and returns the ids of the events that did it.
   */
  public Set<String> keep(List<DecisionRecord> records) {
    Set<String> ids =
        records.isEmpty()
            ? Set.of()
            : space
                .ledgers()
                .use(
                    space.project(),
                    space.redactor(),
                    ledger -> {
                      List<Event> stored =
                          ledger.commit(
                              state ->
                                  space.timed(
                                      state.status(),
                                      new RecordKeeper(space, state.status()).events(records)));
                      ledger.protect();
                      return stored.stream().map(Event::id).collect(Collectors.toSet());
                    });
    new Publisher(space).catchUp();
    return ids;
  }

  /** A finding's paths start at the root, wherever the caller is. */
  private EntryDecider fromRoot(Entry entry) {
    Path root = space.project().root();
    return new EntryDecider(
        Patterns.complete(entry, root),
        new ProjectPaths(root, root),
        space::head,
        space.redactor(),
        space.stamp().origin());
  }

  private EntryDecider decider(Proposal proposal, Function<Entry, EntryDecider> reader) {
    EntryKind kind = proposal.entry().kind();
    if (!Set.of(EntryKind.DECISION, EntryKind.CONSTRAINT, EntryKind.REJECTION, EntryKind.KNOWLEDGE)
            .contains(kind)
        || !proposal.entry().values("supersedes").isEmpty()) {
      throw WakeException.badInput(
          "This " + kind.label() + " entry cannot be proposed.",
          "Propose a decision that supersedes nothing, a constraint, a rejection or a signpost.");
    }
    return reader
        .apply(proposal.entry())
        .with(Fact.Logged.STATUS, ItemStatus.PROPOSED.label())
        .with(
            Fact.Logged.SOURCE,
            Text.oneLine(space.redactor().head(proposal.source(), MAX_SOURCE_BYTES)));
  }

  private List<Event> events(List<Pending> entries, ProjectStatus status, Ledger ledger) {
    ItemList items = ItemList.of(status);
    Set<String> known = new HashSet<>();
    Set<String> anywhere = new HashSet<>();
    for (int i = 0; i < items.size(); i++) {
      Sameness sameness = items.slot(i).derived(SAMENESS);
      known.addAll(sameness.inItsScopes());
      anywhere.add(sameness.anywhere());
    }
    Map<EntryKind, Integer> taken = new EnumMap<>(EntryKind.class);
    List<Event> events = new ArrayList<>();
    for (Pending pending : entries) {
      EntryDecider entry = pending.entry();
      // A finding's scope is a guess, and its message may have been forgotten since it was read.
      boolean fresh =
          pending.message().isPresent()
              ? ledger
                      .store()
                      .find(pending.message().get().id())
                      .map(EventStore.Stored::event)
                      .equals(pending.message())
                  && anywhere.add(loosely(entry.sameness("")))
              : !known.contains(loosely(entry.sameness(Item.EVERYWHERE)))
                  && known.add(loosely(entry.sameness()));
      if (fresh) {
        String id = UUID.randomUUID().toString();
        Fact fact = entry.decide(status, id, taken.merge(entry.kind(), 1, Integer::sum) - 1);
        Event.Builder event =
            space.stamp().event(FactWriter.write(fact), space.stamp().origin().session()).id(id);
        pending
            .message()
            .ifPresent(message -> event.time(message.time()).origin(authored(message)));
        events.add(event.build());
      }
    }
    return events;
  }

  /** Once it is confirmed, it may be shared, and must then name its author. */
  private Origin authored(Event message) {
    return Origin.builder()
        .from(message.origin())
        .author(message.origin().author().or(space.stamp().origin()::author))
        .build();
  }

  /** Letter case, backticks and the closing full stop do not change what an item says. */
  private static String loosely(String sameness) {
    return sameness
        .toLowerCase(Locale.ROOT)
        .replace("`", "")
        .replace(".\n", "\n")
        .replace("!\n", "\n");
  }
}
