package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What the user corrected in a file, or what failed after it was changed, in an earlier session.
 */
public record Lesson(
    Account account, String file, Optional<Quote> correction, Optional<Checks.Run> failure) {
  private static final int CORRECTIONS = 2;

  /** "No, not that" says nothing without its conversation. */
  private static final int SHORTEST = 20;

  /** The latest corrections and the latest failure for some files. */
  public static List<Lesson> about(List<String> files, List<Episode> episodes, Origin reader) {
    List<Lesson> corrections = new ArrayList<>();
    List<Lesson> failures = new ArrayList<>();
    long[] filters = files.stream().mapToLong(Lesson::filterOf).toArray();
    for (int i = episodes.size() - 1;
        i >= 0 && (corrections.size() < CORRECTIONS || failures.isEmpty());
        i--) {
      Account account = (Account) episodes.get(i);
      if (!mayHave(account, filters) || account.id().equals(reader.session().orElse(null))) {
        continue;
      }
      List<Quote> asked = account.talk().asked();
      for (int at = asked.size() - 1; at >= 0 && corrections.size() < CORRECTIONS; at--) {
        Quote quote = asked.get(at);
        if (quote.corrects() && quote.text().length() >= SHORTEST) {
          quote.files().stream()
              .filter(file -> files.contains(file) && led(account, quote, file))
              .findFirst()
              .ifPresent(
                  file ->
                      corrections.add(
                          new Lesson(account, file, Optional.of(quote), Optional.empty())));
        }
      }
      for (Work.Break broken : account.work().breaks()) {
        if (failures.isEmpty() && files.contains(broken.path())) {
          failures.add(
              new Lesson(account, broken.path(), Optional.empty(), Optional.of(broken.run())));
        }
      }
    }
    corrections.addAll(failures);
    return corrections;
  }

  static long filterOf(Talk talk, Work work) {
    long filter = 0;
    for (Quote quote : talk.asked()) {
      for (String file : quote.files()) {
        filter |= filterOf(file);
      }
    }
    for (Work.Break broken : work.breaks()) {
      filter |= filterOf(broken.path());
    }
    return filter;
  }

  private static long filterOf(String file) {
    int hash = file.hashCode() * 0x9e3779b1;
    return (1L << (hash >>> 26)) | (1L << (hash >>> 20)) | (1L << (hash >>> 14));
  }

  private static boolean mayHave(Account account, long[] filters) {
    for (long filter : filters) {
      if ((account.lessons() & filter) == filter) {
        return true;
      }
    }
    return false;
  }

  /** Whether a finding quotes the same correction. */
  public boolean says(String finding) {
    String plain = Excerpt.plain(finding);
    return correction
        .filter(
            quote -> quote.text().contains(plain.substring(0, Math.min(plain.length(), SHORTEST))))
        .isPresent();
  }

  /** What it is known by, so that it is told once. */
  public String key() {
    return "lesson "
        + account.id()
        + " "
        + correction.map(Quote::time).or(() -> failure.map(Checks.Run::time)).orElseThrow();
  }

  /**
   * An objection was about a file if it names it, or the file was changed again, or nothing was.
   */
  private static boolean led(Account account, Quote quote, String file) {
    List<String> changed = account.work().editedSince(quote.time());
    return quote.kind() == Message.Kind.REFUSAL
        || quote.text().contains(FileNames.name(file))
        || changed.contains(file)
        || changed.isEmpty();
  }
}
