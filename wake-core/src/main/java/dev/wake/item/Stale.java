package dev.wake.item;

/**
 * An active item that may no longer hold.
 *
 * @param explanation the reason in a few words, with its figures
 */
public record Stale(Item item, Reason reason, String explanation) {
  /** Why. Later releases may add reasons. */
  public enum Reason {
    PATHS_GONE,
    FILES_CHANGED,
    IN_DOUBT,
    UNCONFIRMED
  }
}
