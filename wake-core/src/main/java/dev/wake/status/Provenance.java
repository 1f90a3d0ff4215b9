package dev.wake.status;

import dev.wake.episode.Episode;
import dev.wake.event.Origin;
import dev.wake.item.Item;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Why a file, or one line of it, is as it is. Each list has the newest first.
 *
 * @param file relative to the project's root
 * @param items those that govern it
 */
public record Provenance(
    String file,
    OptionalInt line,
    List<Item> items,
    List<Work> sessions,
    List<Commit> commits,
    List<Episode> episodes) {
  /** Without the episodes of its sessions. */
  public Provenance(
      String file, OptionalInt line, List<Item> items, List<Work> sessions, List<Commit> commits) {
    this(file, line, items, sessions, commits, List.of());
  }

  /** The episode of one of its sessions. */
  public Optional<Episode> episodeOf(Work work) {
    return episodes.stream()
        .filter(episode -> work.origin().session().equals(Optional.of(episode.id())))
        .findFirst();
  }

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
