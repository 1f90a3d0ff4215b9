package dev.wake.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds what a mistyped word was meant to be. */
public final class Spelling {
  private static final int MAX_EDITS = 2;

  private Spelling() {}

  /** The choice that is at most two slips away, or else one that the word is the start of. */
  public static Optional<String> closest(String typed, Collection<String> choices) {
    String word = typed.toLowerCase(Locale.ROOT);
    return choices.stream()
        .filter(choice -> Math.abs(choice.length() - word.length()) <= MAX_EDITS)
        .filter(choice -> edits(word, choice) <= Math.min(MAX_EDITS, word.length() / 3))
        .min(Comparator.comparingInt(choice -> edits(word, choice)))
        .or(
            () ->
                choices.stream()
                    .filter(choice -> word.length() > 2 && choice.startsWith(word))
                    .findFirst());
  }

  /** Insertions, deletions, replacements and swaps of neighbours. */
  private static int edits(String one, String other) {
    int[][] cost = new int[one.length() + 1][other.length() + 1];
    for (int i = 0; i <= one.length(); i++) {
      for (int j = 0; j <= other.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && one.charAt(i - 1) == other.charAt(j - 2)
            && one.charAt(i - 2) == other.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[one.length()][other.length()];
  }
}
