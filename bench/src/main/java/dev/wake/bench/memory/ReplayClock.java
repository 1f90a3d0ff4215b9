package dev.wake.bench.memory;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** A clock that moves only when it is told to, and never backwards. */
final class ReplayClock extends Clock {
  private volatile Instant now = Instant.EPOCH;

  /** Moves by a millisecond at least, so that an event's time tells which hook stored it. */
  synchronized Instant advance(Instant to) {
    now = to.isAfter(now) ? to : now.plusMillis(1);
    return now;
  }

  @Override
  public Instant instant() {
    return now;
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    throw new UnsupportedOperationException("The replay runs in UTC.");
  }
}
