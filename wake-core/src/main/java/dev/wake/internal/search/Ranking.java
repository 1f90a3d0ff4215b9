package dev.wake.internal.search;

import dev.wake.event.HistoryEntry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Orders the entries of the history by how well they answer a query. */
public final class Ranking {
  /**
   * An entry, as far as the index knows it.
   *
   * @param turn its place among its session's messages, from 1; 0 if it is no message
   * @param length how many terms it has
   * @param asks whether it holds a question
   */
  public record Place(long position, long session, int turn, int length, boolean asks) {}

  /**
   * The entries that have a term, or lie in a period.
   *
   * @param count how many there are, which may be more than are listed
   */
  public record Matches(long count, List<Place> places) {}

  /** An entry and its score. */
  public record Scored(HistoryEntry entry, double score) {}

  /**
   * What the ranking needs from an index. It lists only what the query's other conditions allow.
   */
  public interface Index<E extends Exception> {
    long size() throws E;

    /** The entries with all of some stems. */
    Matches with(List<String> stems) throws E;

    Matches startingWith(String stem) throws E;

    /** The most frequent of some stems, if any occurs. */
    Optional<String> commonest(Set<String> stems) throws E;

    Matches during(List<Period> periods) throws E;

    Optional<HistoryEntry> entry(long position) throws E;
  }

  private Ranking() {}

  /** The best entries first, and the newest of equals. */
  public static <E extends Exception> List<Scored> best(
      Index<E> index, String query, Instant now, int limit) throws E {
    Map<Place, Double> scores = new HashMap<>();
    for (Term term : Term.asked(query)) {
      Matches matches = index.with(List.of(term.stem()));
      double weight = Math.log(1 + index.size() / (matches.count() + 0.5));
      matches.places().forEach(place -> scores.merge(place, weight, Double::sum));
    }
    Snippets snippets = new Snippets(query);
    List<Scored> best = new ArrayList<>();
    for (Map.Entry<Place, Double> scored :
        scores.entrySet().stream()
            .sorted(Map.Entry.<Place, Double>comparingByValue().reversed())
            .limit(limit)
            .toList()) {
      index
          .entry(scored.getKey().position())
          .map(
              entry ->
                  HistoryEntry.builder().from(entry).snippet(snippets.of(entry.text())).build())
          .ifPresent(entry -> best.add(new Scored(entry, scored.getValue())));
    }
    return best;
  }
}
