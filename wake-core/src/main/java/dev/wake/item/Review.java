package dev.wake.item;

import dev.wake.error.WakeException;
import dev.wake.internal.text.Text;
import java.util.Locale;
import java.util.stream.Stream;

/** What someone says of an item after looking at it again. */
public enum Review {
  /** It still holds. */
  AGREE,
  /** It is in doubt. */
  REVISIT,
  /** Compare its files with how they are now, from here on. */
  REFRESH,
  /** It never goes stale. */
  PERSIST;

  /**
   * Reads an action's name in any letter case, and raises a {@link WakeException} for any other
   * word.
   */
  public static Review parse(String word) {
    return Stream.of(values())
        .filter(review -> review.name().equalsIgnoreCase(word.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                WakeException.badInput(
                    Text.quoted(word) + " is not a review action.",
                    "Use agree, revisit, refresh or persist."));
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
