package dev.wake.internal.recall;

import dev.wake.internal.episode.Account;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * How much an episode has to do with some words.
 *
 * @param rank BM25, by which rare words count most. It orders episodes, but has no scale
 * @param closeness the cosine, which says whether an episode bears on the words at all
 */
record Likeness(Account account, double rank, double closeness) {
  private static final double SATURATION = 2;
  private static final double BY_LENGTH = 0.5;

  /** Keeps an episode of a few words from being close to all that shares one. */
  private static final int PADDING = 30;

  /** Those that share a word, the best first and of equals the latest. */
  static List<Likeness> of(List<Account> accounts, Set<String> words) {
    int[] asked = words.stream().mapToInt(String::hashCode).distinct().sorted().toArray();
    int[][] weights = new int[accounts.size()][];
    int[] holders = new int[asked.length];
    double usualLength = 0;
    for (int i = 0; i < weights.length; i++) {
      Subject subject = accounts.get(i).derived(Subject.OF);
      usualLength += (double) subject.length() / weights.length;
      weights[i] = subject.weightsOf(asked);
      for (int word = 0; word < weights[i].length; word++) {
        holders[word] += weights[i][word] > 0 ? 1 : 0;
      }
    }
    double[] rarity = new double[asked.length];
    for (int word = 0; word < asked.length; word++) {
      rarity[word] = Math.log(1 + (weights.length - holders[word] + 0.5) / (holders[word] + 0.5));
    }
    List<Likeness> found = new ArrayList<>();
    for (int i = weights.length - 1; i >= 0; i--) {
      if (weights[i].length > 0) {
        found.add(of(accounts.get(i), weights[i], rarity, usualLength));
      }
    }
    found.sort(Comparator.comparingDouble(Likeness::rank).reversed());
    return found;
  }

  private static Likeness of(Account account, int[] weights, double[] rarity, double usualLength) {
    int length = account.derived(Subject.OF).length();
    double damping = SATURATION * (1 - BY_LENGTH + BY_LENGTH * length / usualLength);
    double rank = 0;
    double shared = 0;
    for (int word = 0; word < weights.length; word++) {
      if (weights[word] > 0) {
        rank += rarity[word] * weights[word] / (weights[word] + damping);
        shared += Math.sqrt(weights[word]);
      }
    }
    return new Likeness(
        account, rank, shared / Math.sqrt((double) (length + PADDING) * weights.length));
  }
}
