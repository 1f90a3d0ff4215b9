package dev.wake.internal.shell;

import java.util.function.Supplier;

/** Bounds the work on one command line, since loops, functions and nested scripts multiply it. */
final class Budget {
  private static final int MAX_DEPTH = 100;
  private static final int STEP = 64;

  /** The line is nested too deep, or expands too far, to be followed to its end. */
  static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Exceeded() {
      super(null, null, false, false);
    }
  }

  private long left;
  private int depth;

  Budget(int length) {
    left = 2_000_000 + 4L * length;
  }

  /** Pays for one step that handles this many characters. */
  void spend(long characters) {
    left -= STEP + characters;
    if (left < 0) {
      throw new Exceeded();
    }
  }

  <T> T deeper(Supplier<T> work) {
    try {
      if (++depth > MAX_DEPTH) {
        throw new Exceeded();
      }
      return work.get();
    } finally {
      depth--;
    }
  }
}
