package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.internal.extract.Finding;
import dev.wake.internal.extract.Findings;
import dev.wake.internal.extract.Quotes;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.internal.search.Keywords;
import dev.wake.item.Item;
import dev.wake.item.Proposal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Proposes the best of what each session's messages say. A subagent's are not among them. */
public final class Extraction {
  private static final double SAYS_THE_SAME = 0.6;

  /** A quotation repeats others that hold this share of its runs of words. */
  private static final double REPEATS = 0.4;

  private static final Derivation<Item, long[]> RUNS = item -> Quotes.runs(item.text());

  private record Found(Event message, String source, Finding finding) {
    long[] runs() {
      return Quotes.runs(finding.text());
    }

    boolean isCertain() {
      return finding.worth() >= Findings.CERTAIN;
    }
  }

  /** What one session's messages hold. */
  private static final class Harvest {
    final List<Found> found = new ArrayList<>();
    int messages;

    void add(Event event) {
      if (FactReader.read(event) instanceof Fact.MessageSent sent) {
        messages++;
        for (Finding finding : Findings.in(new Message(sent.kind(), sent.text(), sent.about()))) {
          found.add(new Found(event, Proposals.sourceOf(event, sent), finding));
        }
      }
    }

    /**
     * What is known already is among them, or each extraction would dig deeper than the last. Of
     * two as good, the earlier stays.
     */
    List<Found> best(long forgotten) {
      List<Found> best = new ArrayList<>();
      Set<Long> said = new HashSet<>();
      long left = Findings.allowance(messages) - forgotten;
      found.sort(Comparator.comparingDouble(each -> -each.finding().worth()));
      for (Found each : found) {
        if (each.isCertain() || (!repeats(each, said) && left-- > 0)) {
          best.add(each);
          Arrays.stream(each.runs()).forEach(said::add);
        }
      }
      return best;
    }
  }

  private final Workspace space;

  public Extraction(Workspace space) {
    this.space = space;
  }

  /** Reads one session's messages, or those of all. Returns the new items. */
  public List<Item> run(Optional<String> session) {
    return new Learner(space).quote(space.read(ledger -> quotations(ledger, session), List.of()));
  }

  private List<Learner.Quotation> quotations(Ledger ledger, Optional<String> session) {
    ItemList items = ItemList.of(ledger.status());
    Map<Optional<String>, Harvest> sessions = new LinkedHashMap<>();
    session
        .map(id -> ledger.store().messages(id).stream())
        .orElseGet(ledger::events)
        .filter(event -> event.type().equals(EventTypes.MESSAGE))
        .filter(event -> event.origin().agent().isEmpty())
        .forEach(
            event ->
                sessions.computeIfAbsent(event.origin().session(), id -> new Harvest()).add(event));
    sessions.values().removeIf(harvest -> harvest.found.isEmpty());
    if (sessions.isEmpty()) {
      return List.of();
    }
    Set<Long> known = known(items, sessions.values().stream().flatMap(each -> each.found.stream()));
    Map<Optional<String>, List<Item>> itemsOf = new HashMap<>();
    for (Item item : items) {
      Optional<String> its = Proposals.sessionOf(item).or(item.origin()::session);
      if (sessions.containsKey(its)) {
        itemsOf.computeIfAbsent(its, id -> new ArrayList<>()).add(item);
      }
    }
    List<Found> chosen = new ArrayList<>();
    sessions.forEach(
        (id, harvest) -> chosen.addAll(fresh(harvest, itemsOf.getOrDefault(id, List.of()), known)));
    chosen.sort(Comparator.comparing(found -> found.message().time()));
    FindingFiles files = new FindingFiles(ledger.store(), space.project().root());
    return chosen.stream()
        .map(
            found ->
                new Learner.Quotation(
                    new Proposal(files.addedTo(found.finding(), found.message()), found.source()),
                    found.message()))
        .toList();
  }

  /** The best that are new. An earlier finding does not keep out a better one. */
  private static List<Found> fresh(Harvest harvest, List<Item> own, Set<Long> known) {
    long forgotten =
        own.stream()
            .filter(item -> Proposals.isFinding(item) && item.text().equals(Phrases.MARK))
            .count();
    List<Found> fresh = new ArrayList<>();
    for (Found found : harvest.best(forgotten)) {
      if (!found.finding().text().contains(Phrases.MARK)
          && own.stream().noneMatch(item -> isForgotten(item, found) || isLogged(item, found))
          && (found.isCertain()
              ? own.stream().noneMatch(item -> item.text().equals(found.finding().text()))
              : !repeats(found, known))) {
        fresh.add(found);
        Arrays.stream(found.runs()).forEach(known::add);
      }
    }
    return fresh;
  }

  /** Those runs of words that an item has too, a retired one included. */
  private static Set<Long> known(Slots items, Stream<Found> found) {
    long[] wanted = found.flatMapToLong(each -> Arrays.stream(each.runs())).sorted().toArray();
    Set<Long> known = new HashSet<>();
    for (int i = 0; i < items.size(); i++) {
      for (long run : items.slot(i).derived(RUNS)) {
        if (Arrays.binarySearch(wanted, run) >= 0) {
          known.add(run);
        }
      }
    }
    return known;
  }

  private static boolean repeats(Found found, Set<Long> said) {
    long[] runs = found.runs();
    return Arrays.stream(runs).filter(said::contains).count() >= REPEATS * runs.length;
  }

  private static boolean isForgotten(Item item, Found found) {
    return item.text().equals(Phrases.MARK)
        && found.source().equals(item.details().get(Fact.Logged.SOURCE));
  }

  /** Whether the session itself logged this, in words of its own. */
  private static boolean isLogged(Item item, Found found) {
    if (item.kind() != found.finding().entry().kind().itemKind() || Proposals.wasProposed(item)) {
      return false;
    }
    Set<String> logged = Keywords.of(item.text());
    Set<String> said = Keywords.of(found.finding().text());
    return said.stream().filter(logged::contains).count()
        >= Math.max(1, SAYS_THE_SAME * said.size());
  }
}
