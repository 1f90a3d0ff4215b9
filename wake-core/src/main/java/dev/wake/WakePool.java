package dev.wake;

import dev.wake.internal.ledger.Ledgers;
import java.time.Duration;

/**
 * Keeps stores open and folded between uses, for a long-lived process that serves many projects.
 * Hand it to {@link Wake.Builder#pool}. Thread-safe.
 */
public final class WakePool implements AutoCloseable {
  final Ledgers ledgers = new Ledgers(true);

  /** An empty pool. */
  public WakePool() {}

  /**
   * Closes the stores that were deleted or unused for this long, and brings quiet ones to disk.
   * Call it now and then.
   */
  public void releaseIdle(Duration idle) {
    ledgers.releaseIdle(idle);
  }

  @Override
  public void close() {
    ledgers.close();
  }
}
