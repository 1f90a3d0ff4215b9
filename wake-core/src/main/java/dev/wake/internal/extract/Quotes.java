package dev.wake.internal.extract;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Compares texts by their letters and digits alone. */
public final class Quotes {
  private static final int RUN = 5;

  private Quotes() {}

  /** The words as a text spells them, if it holds them. */
  public static Optional<String> find(String text, String words) {
    int[] places = letters(text);
    String wanted = spelling(words, letters(words));
    int at = wanted.isEmpty() ? -1 : spelling(text, places).indexOf(wanted);
    return at < 0
        ? Optional.empty()
        : Optional.of(text.substring(places[at], places[at + wanted.length() - 1] + 1));
  }

  /** A hash for each run of five words. */
  public static long[] runs(String text) {
    long[] words = new long[text.length() / 2 + 1];
    int count = 0;
    boolean inWord = false;
    for (int at = 0; at < text.length(); at++) {
      boolean letter = Character.isLetterOrDigit(text.charAt(at));
      if (letter) {
        count += inWord ? 0 : 1;
        words[count - 1] = 131 * words[count - 1] + Character.toLowerCase(text.charAt(at));
      }
      inWord = letter;
    }
    int runs = Math.max(1, count - RUN + 1);
    for (int first = 0; first < runs; first++) {
      for (int next = first + 1; next < Math.min(count, first + RUN); next++) {
        words[first] = 1_000_003 * words[first] + words[next];
      }
    }
    return Arrays.copyOf(words, runs);
  }

  private static int[] letters(String text) {
    return IntStream.range(0, text.length())
        .filter(at -> Character.isLetterOrDigit(text.charAt(at)))
        .toArray();
  }

  private static String spelling(String text, int[] places) {
    StringBuilder letters = new StringBuilder(places.length);
    for (int place : places) {
      letters.append(Character.toLowerCase(text.charAt(place)));
    }
    return letters.toString();
  }
}
