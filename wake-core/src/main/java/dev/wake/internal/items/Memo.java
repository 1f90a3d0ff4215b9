package dev.wake.internal.items;

import java.util.Arrays;
import java.util.function.Function;

/** Keeps what pure functions make of one immutable value. Two threads may both work it out. */
final class Memo {
  private static final Object[] NOTHING = {};

  private volatile Object[] pairs = NOTHING;

  @SuppressWarnings("unchecked") // Each result follows its own function.
  <S, T> T of(S source, Function<S, T> function) {
    Object[] known = pairs;
    for (int i = 0; i < known.length; i += 2) {
      if (known[i] == function) {
        return (T) known[i + 1];
      }
    }
    T result = function.apply(source);
    known = pairs;
    Object[] more = Arrays.copyOf(known, known.length + 2);
    more[known.length] = function;
    more[known.length + 1] = result;
    pairs = more;
    return result;
  }
}
