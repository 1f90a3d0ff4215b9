package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.Origin;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The episodes that a reader is told of at its start.
 *
 * @param own the reader's, once it has done something
 * @param main the one that it takes over from: the last work on its branch
 * @param others a few more, the latest first
 * @param working those among all that seem to be at work now
 */
public record Standing(
    Optional<Account> own, Optional<Account> main, List<Account> others, List<Account> working) {
  private static final int OTHERS = 3;

  /** How many questions and answers may come after a piece of work before it gives way. */
  private static final int PASSED_OVER = 20;

  private static final Duration SILENCE = Duration.ofMinutes(30);

  public static Standing of(List<? extends Episode> episodes, Origin reader, Instant now) {
    Optional<Account> own = Optional.empty();
    List<Account> latest = new ArrayList<>();
    List<Account> onBranch = new ArrayList<>();
    List<Account> working = new ArrayList<>();
    for (int i = episodes.size() - 1; i >= 0; i--) {
      Account account = (Account) episodes.get(i);
      if (account.id().equals(reader.session().orElse(null))) {
        own = Optional.of(account).filter(Account::hasSubstance);
        continue;
      }
      boolean mine = isSameUser(account.origin(), reader);
      boolean atWork = working.size() < OTHERS && isWorking(account, now);
      boolean late = mine && latest.size() <= PASSED_OVER;
      boolean here =
          mine && onBranch.size() <= PASSED_OVER && isSamePlace(account.origin(), reader);
      // Asked last, since it reads the episode.
      if ((atWork || late || here) && account.hasSubstance()) {
        if (atWork) {
          working.add(account);
        }
        if (late) {
          latest.add(account);
        }
        if (here) {
          onBranch.add(account);
        }
      }
    }
    List<Account> near = onBranch.isEmpty() ? latest : onBranch;
    Optional<Account> main =
        near.stream().filter(Account::didWork).findFirst().or(() -> near.stream().findFirst());
    List<Account> others =
        Stream.of(latest.stream().limit(1), onBranch.stream(), latest.stream())
            .flatMap(accounts -> accounts)
            .distinct()
            .filter(account -> !main.equals(Optional.of(account)))
            .limit(OTHERS)
            .sorted(Comparator.comparing(Account::lastActiveAt).reversed())
            .toList();
    return new Standing(own, main, others, working);
  }

  /** Whether it has not ended, and was active a moment ago. */
  public static boolean isWorking(Episode episode, Instant now) {
    return episode.state() == Episode.State.OPEN
        && episode.lastActiveAt().plus(SILENCE).isAfter(now);
  }

  /** Without a branch, as outside git, the checkout stands for it. */
  public static boolean isSamePlace(Origin one, Origin reader) {
    return one.branch().equals(reader.branch())
        && (reader.branch().isPresent() || one.worktree().equals(reader.worktree()));
  }

  /** Only a team's database holds other people's sessions. */
  public static boolean isSameUser(Origin one, Origin reader) {
    return one.author().isEmpty()
        || reader.author().isEmpty()
        || one.author().equals(reader.author());
  }
}
