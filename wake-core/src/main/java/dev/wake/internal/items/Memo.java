package dev.wake.internal.items;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Keeps what pure functions make of one immutable value. Two threads may both work it out. */
public final class Memo {
  @SuppressWarnings("MutablePublicArray") // It is empty.
  public static final Object[] NOTHING = {};

  private Memo() {}

  /** The result of a function, among pairs of functions and results. */
  @SuppressWarnings("unchecked") // Each result follows its own function.
  public static <T> @Nullable T find(Object[] pairs, Derivation<?, T> function) {
    for (int i = 0; i < pairs.length; i += 2) {
      if (pairs[i] == function) {
        return (T) pairs[i + 1];
      }
    }
    return null;
  }

  public static <T> Object[] with(Object[] pairs, Derivation<?, T> function, T result) {
    Object[] more = Arrays.copyOf(pairs, pairs.length + 2);
    more[pairs.length] = function;
    more[pairs.length + 1] = result;
    return more;
  }
}
