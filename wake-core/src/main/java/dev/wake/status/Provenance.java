package dev.wake.status;

import dev.wake.event.Origin;
import dev.wake.item.Item;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;

/**
 * Why a file, or one line of it, is as it is. Each list has the newest first.
 *
 * @param file relative to the project's root
 * @param items those that govern it
 */
public record Provenance(
    String file, OptionalInt line, List<Item> items, List<Work> sessions, List<Commit> commits) {
  /**
   * One session's changes to the file.
   *
   * @param time that of the last
   * @param prompts the requests that they followed
   */
  public record Work(Origin origin, Instant time, int edits, List<String> prompts) {}

  /** A git commit. */
  public record Commit(String hash, String author, Instant time, String subject) {}
}
