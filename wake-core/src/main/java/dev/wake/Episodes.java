package dev.wake;

import dev.wake.episode.Episode;
import dev.wake.error.WakeException;
import dev.wake.internal.ledger.EpisodeLookup;
import dev.wake.internal.ledger.ItemLookup;
import dev.wake.internal.ledger.Workspace;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.Recap;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What each session was asked, and what came of it. Get it from {@link Wake#episodes()}. */
public final class Episodes {
  /** A shorter start of an id is more likely a slip. */
  private static final int SHORTEST_ID = 4;

  private final Workspace space;

  Episodes(Workspace space) {
    this.space = space;
  }

  /**
   * The sessions that did something: the best matches of a text first, or with a blank one the
   * latest.
   */
  public List<Episode> list(String text, Optional<Instant> since, int limit) {
    Wake.requireLimit(limit);
    Instant from = since.orElse(Instant.EPOCH);
    return read(
        lookup ->
            text.isBlank()
                ? lookup.latest(from, limit)
                : lookup.matching(text, from, limit, space.stamp().clock().instant()));
  }

  /**
   * A session by its id, or by a start of it that no other has. An item's id is never taken for
   * one.
   */
  public Optional<Episode> find(String id) {
    String start = id.strip();
    if (!ItemLookup.matching(space.status(), start).isEmpty()) {
      return Optional.empty();
    }
    List<Episode> found =
        read(
            lookup ->
                start.length() < SHORTEST_ID
                    ? lookup.withIds(List.of(start))
                    : lookup.named(start));
    if (found.size() > 1) {
      throw WakeException.badInput(
          found.size() + " sessions have an id that starts with " + Text.quoted(start) + ".",
          "Give more of it: "
              + found.stream().limit(5).map(Episode::id).collect(Collectors.joining(", "))
              + ".");
    }
    return found.stream().findFirst();
  }

  /** A stand-up note in Markdown. */
  public String recap(Instant since) {
    return Recap.of(list("", Optional.of(since), Integer.MAX_VALUE), space.status(), since);
  }

  private List<Episode> read(Function<EpisodeLookup, List<Episode>> find) {
    return space.read(ledger -> find.apply(new EpisodeLookup(ledger)), List.of());
  }
}
