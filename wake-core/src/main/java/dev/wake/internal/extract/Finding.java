package dev.wake.internal.extract;

import dev.wake.item.Entry;

/**
 * A quotation that may be worth keeping.
 *
 * @param worth comparable across messages; the higher, the better
 */
public record Finding(Entry entry, double worth) {
  /** Stands between a question and the user's reply. */
  public static final String REPLY = " → ";

  public String text() {
    return String.join(" ", entry.values(entry.kind().textField()));
  }
}
