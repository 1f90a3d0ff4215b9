package dev.wake.item;

import java.util.Locale;

/** Where an item stands. Nothing is deleted, only retired. */
public enum ItemStatus {
  ACTIVE,
  SUPERSEDED,
  WITHDRAWN,
  INVALIDATED,
  RESOLVED,
  COMPLETED,
  /** Found automatically, and not yet confirmed. */
  PROPOSED,
  /** Its text was erased. It keeps its id, and its place in its chain. */
  FORGOTTEN;

  /** The name in JSON and on screen. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
