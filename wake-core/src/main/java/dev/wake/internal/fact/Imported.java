package dev.wake.internal.fact;

import dev.wake.event.Event;
import dev.wake.internal.text.Json;

/** Marks the events that came from a transcript, which lie in the log out of their time. */
public final class Imported {
  private static final String KEY = "transcript_mark";

  private Imported() {}

  /** The {@link Event#extra()} of such an event. Copies of one line have the same mark. */
  public static String extra(long mark) {
    return Json.compact(Json.object().put(KEY, mark));
  }

  public static boolean is(Event event) {
    return event.extra().filter(extra -> extra.contains('"' + KEY + '"')).isPresent();
  }

  public static long markOf(Event event) {
    return Json.parseOrMissing(event.extra().orElse("")).path(KEY).asLong();
  }
}
