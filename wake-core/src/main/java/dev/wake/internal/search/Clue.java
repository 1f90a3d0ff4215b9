package dev.wake.internal.search;

import dev.wake.internal.search.Ranking.Place;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One thing that a query asks for, a word or a date, and where in the history it is. */
final class Clue {
  /** What a longer word, a correction or the week after a date counts for. */
  static final double NEARLY = 0.5;

  /** What the words of the two messages before a message count for in it. */
  private static final double BEFORE = 0.5;

  /** The same for the question that it answers. */
  private static final double ASKED = 0.75;

  /** The same for the two messages after it. */
  private static final double AFTER = 0.25;

  /** A question has the words of its answer, and is less likely to be what is looked for. */
  private static final double IN_QUESTION = 0.9;

  /** The most that a session's other entries add. */
  private static final double SESSION = 0.5;

  private record Turn(long session, int turn) {}

  private record Hit(Place place, double strength) {}

  private final boolean word;
  private final Map<Place, Double> strengths = new HashMap<>();
  private final Map<Turn, Hit> byTurn = new HashMap<>();
  private final Map<Long, Double> bySession = new HashMap<>();
  private double count;

  private Clue(boolean word) {
    this.word = word;
  }

  static Clue word() {
    return new Clue(true);
  }

  static Clue date() {
    return new Clue(false);
  }

  /** Add the strongest matches first: an entry keeps its first strength. */
  void add(List<Place> places, double strength, long more) {
    count += strength * more;
    for (Place place : places) {
      if (strengths.putIfAbsent(place, strength) == null) {
        bySession.merge(place.session(), strength, Double::sum);
        if (place.turn() > 0) {
          byTurn.put(new Turn(place.session(), place.turn()), new Hit(place, strength));
        }
      }
    }
  }

  Set<Place> places() {
    return strengths.keySet();
  }

  /** What it adds to an entry's score, in a history with so many entries and sessions. */
  double score(Place place, Ranking.Size size) {
    double own = strengths.getOrDefault(place, 0.0);
    if (!word) {
      return own * rarity(count, size.entries());
    }
    double near =
        Math.max(
            Math.max(beside(place, -1), beside(place, -2)),
            Math.max(beside(place, 1), beside(place, 2)));
    double inSession = bySession.getOrDefault(place.session(), 0.0);
    return Math.max(place.asks() ? own * IN_QUESTION : own, near) * rarity(count, size.entries())
        + SESSION * inSession / (inSession + 1) * rarity(bySession.size(), size.sessions());
  }

  private double beside(Place place, int offset) {
    Hit hit =
        place.turn() == 0 ? null : byTurn.get(new Turn(place.session(), place.turn() + offset));
    if (hit == null) {
      return 0;
    }
    return hit.strength()
        * (offset > 0 ? AFTER : offset == -1 && hit.place().asks() ? ASKED : BEFORE);
  }

  /** Inverse document frequency, as in BM25. */
  private static double rarity(double count, long among) {
    return Math.log(1 + among / (count + 0.5));
  }
}
