package dev.wake.internal.extract;

import dev.wake.internal.text.Text;

/** Shortens a long message. */
public final class Abridger {
  private Abridger() {}

  /** The message in at most {@code limit} UTF-8 bytes. */
  public static String abridge(String message, int limit) {
    return Text.head(message, limit);
  }
}
