package dev.wake.internal.ledger;

import dev.wake.episode.Episode;
import dev.wake.event.Event;
import dev.wake.event.HistoryEntry;
import dev.wake.event.HistoryQuery;
import dev.wake.internal.episode.Account;
import dev.wake.internal.episode.EpisodeFold;
import dev.wake.internal.fact.FactReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds episodes in the status, and those that it no longer holds in the log. */
public record EpisodeLookup(Ledger ledger) {
  private static final int ENTRIES_SEARCHED = 300;

  /** A slip in an item's id is not worth reading the whole log. */
  private static final String ITEM_ID = "[A-Za-z]{1,4}-\\d+";

  /** The latest first. */
  public List<Episode> latest(Instant since, int limit) {
    List<Episode> held = ledger.status().episodes();
    List<Episode> found = latest(held, since, limit);
    return found.size() < limit && isPartial(held) && !held.get(0).lastActiveAt().isBefore(since)
        ? latest(
            folded(
                id -> true,
                (int) Math.min(Integer.MAX_VALUE, 2L * Math.max(limit, EpisodeFold.KEPT))),
            since,
            limit)
        : found;
  }

  /** The best first: by all that was said and done in them, and by their branches. */
  public List<Episode> matching(String text, Instant since, int limit, Instant now) {
    Set<String> ids = new LinkedHashSet<>();
    String name = text.strip();
    latest(ledger.status().episodes(), since, Integer.MAX_VALUE).stream()
        .filter(episode -> episode.origin().branch().filter(name::equals).isPresent())
        .forEach(episode -> ids.add(episode.id()));
    HistoryQuery query =
        HistoryQuery.builder()
            .text(text)
            .since(Optional.of(since).filter(Instant.EPOCH::isBefore))
            .limit((int) Math.min(10_000, Math.max(ENTRIES_SEARCHED, 20L * limit)))
            .build();
    ledger.history(query, now).stream()
        .map(HistoryEntry::origin)
        .forEach(origin -> origin.session().ifPresent(ids::add));
    return withIds(ids.stream().limit(2L * limit).toList()).stream()
        .filter(episode -> ((Account) episode).hasSubstance())
        .limit(limit)
        .toList();
  }

  /** In the order of the ids. */
  public List<Episode> withIds(Collection<String> ids) {
    List<Episode> held = ledger.status().episodes();
    Map<String, Episode> byId = new HashMap<>();
    held.forEach(episode -> byId.put(episode.id(), episode));
    Set<String> missing = new HashSet<>(ids);
    missing.removeAll(byId.keySet());
    if (!missing.isEmpty() && isPartial(held)) {
      folded(missing::contains, missing.size()).forEach(episode -> byId.put(episode.id(), episode));
    }
    return ids.stream().flatMap(id -> Stream.ofNullable(byId.get(id))).toList();
  }

  /** The one with an id, or else those whose id starts so, in any letter case. */
  public List<Episode> named(String start) {
    String lower = start.toLowerCase(Locale.ROOT);
    Predicate<String> starts = id -> id.toLowerCase(Locale.ROOT).startsWith(lower);
    List<Episode> held = ledger.status().episodes();
    List<Episode> found = held.stream().filter(episode -> starts.test(episode.id())).toList();
    List<Episode> all =
        found.isEmpty() && isPartial(held) && !start.matches(ITEM_ID)
            ? folded(starts, EpisodeFold.KEPT)
            : found;
    return all.stream()
        .filter(episode -> episode.id().equals(start))
        .findFirst()
        .map(List::of)
        .orElse(all);
  }

  private static boolean isPartial(List<Episode> held) {
    return held.size() >= EpisodeFold.KEPT;
  }

  private static List<Episode> latest(List<Episode> oldestFirst, Instant since, int limit) {
    List<Episode> found = new ArrayList<>(oldestFirst);
    Collections.reverse(found);
    return found.stream()
        .filter(
            episode ->
                ((Account) episode).hasSubstance() && !episode.lastActiveAt().isBefore(since))
        .limit(limit)
        .toList();
  }

  private List<Episode> folded(Predicate<String> session, int kept) {
    EpisodeFold fold = new EpisodeFold(List.of(), kept);
    ledger
        .events()
        .filter(event -> event.origin().session().filter(session).isPresent())
        .forEach((Event event) -> fold.apply(event, FactReader.read(event)));
    return fold.result();
  }
}
