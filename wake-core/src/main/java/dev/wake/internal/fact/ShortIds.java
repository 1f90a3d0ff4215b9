package dev.wake.internal.fact;

import dev.wake.item.ItemKind;
import java.util.Locale;

/** The spelling of short ids: {@code d-001}, and {@code d-012.7f3a} where two items share one. */
public final class ShortIds {
  /** The shortest suffix. */
  public static final int SUFFIX_LENGTH = 4;

  private static final int MAX_DIGITS = 18;

  private ShortIds() {}

  public static String of(ItemKind kind, long number) {
    return of(kind.prefix(), number);
  }

  public static String of(String series, long number) {
    String digits = Long.toString(number);
    return series + "-" + "0".repeat(Math.max(0, 3 - digits.length())) + digits;
  }

  /**
   * One spelling for every way to write an id: {@code D-1} and {@code d-001} are both {@code d-1}.
   */
  public static String canonical(String id) {
    String lower = id.strip().toLowerCase(Locale.ROOT);
    long number = number(lower);
    return number < 0 ? lower : series(lower) + "-" + number;
  }

  /** What stands before the number, in lower case. */
  public static String series(String id) {
    return id.substring(0, Math.max(0, id.lastIndexOf('-'))).toLowerCase(Locale.ROOT);
  }

  /** The number after the last hyphen, or -1. */
  public static long number(String id) {
    int start = id.lastIndexOf('-') + 1;
    if (start == 0 || start == id.length() || id.length() - start > MAX_DIGITS) {
      return -1;
    }
    for (int i = start; i < id.length(); i++) {
      if (id.charAt(i) < '0' || id.charAt(i) > '9') {
        return -1;
      }
    }
    return Long.parseLong(id, start, id.length(), 10);
  }

  /** The start of an event's id, which is the same on every machine. */
  public static String suffix(String eventId, int length) {
    String digits = eventId.replace("-", "").toLowerCase(Locale.ROOT);
    return digits.substring(0, Math.min(length, digits.length()));
  }
}
