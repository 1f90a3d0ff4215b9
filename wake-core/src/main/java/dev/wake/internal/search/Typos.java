package dev.wake.internal.search;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;

/** What a mistyped word may have been meant to be. An index's vocabulary picks among them. */
public final class Typos {
  private static final int SHORTEST = 5;
  private static final int LONGEST = 24;

  private Typos() {}

  /** The stems of the words that are one slip away from a term. */
  public static Set<String> stemsNear(Term term) {
    return near(term.word()).stream().map(Stemmer::stem).collect(Collectors.toSet());
  }

  /** The words with one letter more, less or changed, or two swapped. None for a short word. */
  static Set<String> near(String word) {
    Set<String> near = new HashSet<>();
    if (word.length() < SHORTEST - 1
        || word.length() > LONGEST
        || !word.chars().allMatch(Character::isLetter)) {
      return near;
    }
    for (int i = 0; i <= word.length(); i++) {
      String head = word.substring(0, i);
      String tail = word.substring(i);
      // With a letter less or changed, most short words are another word.
      boolean mayChange = !tail.isEmpty() && word.length() >= SHORTEST;
      if (mayChange) {
        near.add(head + tail.substring(1));
      }
      if (tail.length() > 1) {
        near.add(head + tail.charAt(1) + tail.charAt(0) + tail.substring(2));
      }
      for (char letter : ("abcdefghijklmnopqrstuvwxyz" + word).toCharArray()) {
        if (i > 0 && !tail.isEmpty()) {
          near.add(head + letter + tail);
        }
        if (mayChange && i > 0) {
          near.add(head + letter + tail.substring(1));
        }
      }
    }
    near.remove(word);
    return near;
  }
}
