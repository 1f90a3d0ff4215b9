package dev.wake.status;

import dev.wake.event.Event;

/**
 * The left fold from events to {@link ProjectStatus}. It is pure: the same events give the same
 * status, however they are split across calls. It never refuses history.
 */
public final class Reducer {
  private static final int VERSION = 9;

  private Reducer() {}

  /** Rises whenever the same events would fold differently, which outdates every snapshot. */
  public static int version() {
    return VERSION;
  }

  public static ProjectStatus reduce(Iterable<Event> events) {
    return reduce(ProjectStatus.empty(), events);
  }

  /** Continues from a status with the events that came after it. */
  public static ProjectStatus reduce(ProjectStatus before, Iterable<Event> events) {
    Fold fold = new Fold(before);
    for (Event event : events) {
      fold.apply(event);
    }
    return fold.result();
  }
}
