package dev.wake.internal.search;

import dev.wake.event.HistoryEntry;
import dev.wake.internal.text.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Orders the entries of the history by how well they answer a query. */
public final class Ranking {
  private static final int SHORTEST_PREFIX = 4;

  /** In terms. A shorter entry says less, and a longer one has many words by chance. */
  private static final double BEST_LENGTH = 50;

  /** How many of the best are read, to see whether they have the query letter for letter. */
  private static final int READ = 50;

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

  /** How large the history is. */
  public record Size(long entries, long sessions) {}

  /** An entry and its score. */
  public record Scored(HistoryEntry entry, double score) {}

  /**
   * What the ranking needs from an index. It lists only what the query's other conditions allow.
   */
  public interface Index<E extends Exception> {
    Size size() throws E;

    /** The entries with all of some stems. */
    Matches with(List<String> stems) throws E;

    Matches startingWith(String stem) throws E;

    /** The most frequent of some stems, if any occurs. */
    Optional<String> commonest(Set<String> stems) throws E;

    Matches during(List<Period> periods) throws E;

    /** The message after another in its session. */
    Optional<Place> next(Place message) throws E;

    Optional<HistoryEntry> entry(long position) throws E;
  }

  private Ranking() {}

  /** The best entries first, and of equals the last stored. */
  public static <E extends Exception> List<Scored> best(
      Index<E> index, String query, Instant now, int limit) throws E {
    List<Clue> words = words(index, Term.asked(query));
    List<Clue> clues = new ArrayList<>(words);
    clues.add(date(index, Period.in(query, now)));
    Size size = index.size();
    Map<Place, Double> scores = new HashMap<>();
    for (Clue clue : clues) {
      clue.places().forEach(place -> scores.computeIfAbsent(place, key -> score(key, clues, size)));
    }
    for (Map.Entry<Place, Double> top : top(scores, Math.min(limit, READ))) {
      // An answer need not repeat a word of its question.
      Place place = top.getKey();
      if (place.asks()
          && words.stream().filter(word -> word.places().contains(place)).count() > 1) {
        index.next(place).ifPresent(answer -> scores.put(answer, score(answer, clues, size)));
      }
    }
    String literal = Term.plain(Text.oneLine(query));
    List<Scored> read = new ArrayList<>();
    for (Map.Entry<Place, Double> top : top(scores, Math.max(limit, READ))) {
      index
          .entry(top.getKey().position())
          .ifPresent(
              entry -> {
                boolean quoted = Term.plain(Text.oneLine(entry.text())).contains(literal);
                read.add(new Scored(entry, top.getValue() * (quoted ? 2 : 1)));
              });
    }
    Snippets snippets = new Snippets(query);
    return read.stream()
        .sorted(Comparator.comparingDouble(Scored::score).reversed())
        .limit(limit)
        .map(
            scored ->
                new Scored(
                    HistoryEntry.builder()
                        .from(scored.entry())
                        .snippet(snippets.of(scored.entry().text()))
                        .build(),
                    scored.score()))
        .toList();
  }

  private static double score(Place place, List<Clue> clues, Size size) {
    double sum = 0;
    for (Clue clue : clues) {
      sum += clue.score(place, size);
    }
    double length = Math.max(1, place.length());
    return sum * Math.pow(Math.min(length / BEST_LENGTH, BEST_LENGTH / length), 0.1);
  }

  private static List<Map.Entry<Place, Double>> top(Map<Place, Double> scores, int limit) {
    return scores.entrySet().stream()
        .sorted(
            Map.Entry.<Place, Double>comparingByValue()
                .thenComparingLong(scored -> scored.getKey().position())
                .reversed())
        .limit(limit)
        .toList();
  }

  private static <E extends Exception> List<Clue> words(Index<E> index, List<Term> terms) throws E {
    Map<String, Matches> exact = new HashMap<>();
    for (Term term : terms) {
      exact.put(term.stem(), index.with(List.of(term.stem())));
    }
    List<String> rarestFirst =
        exact.entrySet().stream()
            .filter(found -> found.getValue().count() > 0)
            .sorted(Comparator.comparingLong(found -> found.getValue().count()))
            .map(Map.Entry::getKey)
            .toList();
    List<Place> withAll = rarestFirst.size() > 1 ? index.with(rarestFirst).places() : List.of();
    List<Clue> clues = new ArrayList<>();
    for (Term term : terms) {
      Matches matches = Objects.requireNonNull(exact.get(term.stem()));
      Clue clue = Clue.word();
      clue.add(matches.places(), 1, matches.count());
      if (matches.count() > matches.places().size()) {
        // Not all of a frequent word's entries are listed, but those that matter must be.
        clue.add(withAll, 1, 0);
        if (rarestFirst.size() > 2 && !rarestFirst.get(0).equals(term.stem())) {
          clue.add(index.with(List.of(rarestFirst.get(0), term.stem())).places(), 1, 0);
        }
      } else {
        Matches near = near(index, term, matches);
        clue.add(near.places(), Clue.NEARLY, near.count() - matches.count());
      }
      clues.add(clue);
    }
    return clues;
  }

  /** The entries with a word that starts with a term, or else with the one that was meant. */
  private static <E extends Exception> Matches near(Index<E> index, Term term, Matches exact)
      throws E {
    Matches longer =
        term.mayBeShortened() && term.stem().length() >= SHORTEST_PREFIX
            ? index.startingWith(term.stem())
            : exact;
    Optional<String> meant =
        longer.count() > 0 ? Optional.empty() : index.commonest(Typos.stemsNear(term));
    return meant.isPresent() ? index.with(List.of(meant.get())) : longer;
  }

  private static <E extends Exception> Clue date(Index<E> index, List<Period> periods) throws E {
    Clue clue = Clue.date();
    Matches during = index.during(periods);
    clue.add(during.places(), 1, during.count());
    Matches after = index.during(periods.stream().map(Period::aftermath).toList());
    clue.add(after.places(), Clue.NEARLY, after.count());
    return clue;
  }
}
