package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.Results;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What was done in a session, bounded.
 *
 * @param edited least recently changed first
 * @param read the first files that it read
 * @param staged what {@code git add} has named since the last commit
 * @param breaks the tests that failed after a file was changed, mended since or not
 */
public record Work(
    List<Edited> edited,
    List<String> read,
    List<String> staged,
    List<Checks.Run> checks,
    List<Break> breaks,
    List<Episode.Commit> commits,
    List<String> pullRequests) {
  static final Work NONE =
      new Work(List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

  private static final int EDITED_KEPT = 60;
  private static final int READ_KEPT = 20;
  private static final int STAGED_KEPT = 100;
  private static final int BREAKS_KEPT = 4;
  private static final int COMMITS_KEPT = 10;
  private static final int MOST_SUSPECTS = 2;

  /** A file, and when it was last changed. */
  public record Edited(String path, int edits, Instant time, boolean committed, boolean removed) {}

  /** A test that failed after a file was changed. */
  public record Break(String path, Checks.Run run) {}

  public Instant lastEdit() {
    Instant last = Instant.MIN;
    for (Edited file : edited) {
      last = file.time().isAfter(last) ? file.time() : last;
    }
    return last;
  }

  List<String> editedSince(Instant time) {
    return edited.stream().filter(file -> !file.time().isBefore(time)).map(Edited::path).toList();
  }

  Work with(Fact.ToolCalled call, Instant time) {
    Work after = this;
    // A command that changed a file and then failed its tests has still changed the file.
    boolean done =
        call.action() == Action.EDIT
            ? call.outcome() == ToolCall.Outcome.OK
            : call.outcome() != ToolCall.Outcome.FAILED || !call.results().checks().isEmpty();
    if (done) {
      for (String file : call.files()) {
        if (FileNames.isInProject(file)) {
          after =
              call.action() == Action.READ
                  ? after.withRead(file)
                  : after.withEdit(file, call.removed().contains(file), time);
        }
      }
    }
    if (done && (call.target().contains("git restore") || call.target().contains("git checkout"))) {
      after = after.without(Reverts.in(call.target(), call.folder()));
    }
    Results results = call.results();
    for (Results.Check check : results.checks()) {
      after = after.withCheck(check, call.error(), time);
    }
    return results.commits().isEmpty()
            && results.staged().isEmpty()
            && results.pullRequests().isEmpty()
        ? after
        : after.withCommits(results, time);
  }

  /** What is not committed, and git has put back as it was, is no change. */
  private Work without(List<String> paths) {
    return paths.isEmpty()
        ? this
        : new Work(
            edited.stream().filter(file -> file.committed() || !isUnder(file, paths)).toList(),
            read,
            staged,
            checks,
            breaks,
            commits,
            pullRequests);
  }

  private Work withRead(String file) {
    return read.size() >= READ_KEPT || read.contains(file)
        ? this
        : new Work(
            edited,
            last(read, List.of(file), READ_KEPT),
            staged,
            checks,
            breaks,
            commits,
            pullRequests);
  }

  private Work withEdit(String path, boolean removed, Instant time) {
    List<Edited> after = new ArrayList<>(edited);
    int same = -1;
    int spare = 0;
    for (int i = 0; i < after.size() && same < 0; i++) {
      same = after.get(i).path().equals(path) ? i : -1;
      spare = worth(after.get(i)) < worth(after.get(spare)) ? i : spare;
    }
    int edits = same < 0 ? 1 : after.remove(same).edits() + 1;
    if (after.size() >= EDITED_KEPT) {
      after.remove(spare);
    }
    after.add(new Edited(path, edits, time, false, removed));
    return new Work(
        Collections.unmodifiableList(after), read, staged, checks, breaks, commits, pullRequests);
  }

  /** One that is not committed is the last to be left out. */
  private static int worth(Edited file) {
    return file.edits() + (file.committed() ? 0 : 1 << 20);
  }

  private Work withCheck(Results.Check check, String error, Instant time) {
    List<Checks.Run> after = Checks.after(checks, check, error, time);
    List<Break> broken =
        check.outcome() != ToolCall.Outcome.FAILED
                || check.action() != Action.TEST
                || after.equals(checks)
            ? List.of()
            : brokenBy(after.get(after.size() - 1));
    return new Work(
        edited, read, staged, after, last(breaks, broken, BREAKS_KEPT), commits, pullRequests);
  }

  /**
   * Of the files changed since the tests before it, those that a failure names, or the only ones.
   */
  private List<Break> brokenBy(Checks.Run run) {
    if (!run.failed() || run.output().isEmpty()) {
      return List.of();
    }
    Instant since =
        checks.stream()
            .filter(old -> old.action() == Action.TEST)
            .map(Checks.Run::time)
            .max(Comparator.naturalOrder())
            .orElse(Instant.MIN);
    List<String> suspects =
        editedSince(since).stream().filter(file -> !FileNames.isTest(file)).toList();
    return suspects.stream()
        .filter(
            file ->
                suspects.size() <= MOST_SUSPECTS || run.output().contains(FileNames.subject(file)))
        .filter(file -> breaks.stream().noneMatch(known -> known.path().equals(file)))
        .limit(MOST_SUSPECTS)
        .map(file -> new Break(file, run))
        .toList();
  }

  private Work withCommits(Results results, Instant time) {
    List<String> named = last(staged, results.staged(), STAGED_KEPT);
    List<Edited> files = edited;
    List<Episode.Commit> made = commits;
    for (Results.Commit commit : results.commits()) {
      List<String> paths = Stream.concat(named.stream(), commit.paths().stream()).toList();
      files =
          files.stream()
              .map(file -> file.committed() ? file : committed(file, paths, time))
              .toList();
      // An amended commit keeps its subject.
      made =
          last(
              made.stream().filter(old -> !old.subject().equals(commit.subject())).toList(),
              List.of(new Episode.Commit(commit.hash(), commit.subject())),
              COMMITS_KEPT);
      named = List.of();
    }
    return new Work(
        files,
        read,
        named,
        checks,
        breaks,
        made,
        last(pullRequests, results.pullRequests(), COMMITS_KEPT));
  }

  private static Edited committed(Edited file, List<String> paths, Instant time) {
    boolean taken = paths.isEmpty() || file.removed() || isUnder(file, paths);
    return taken && !file.time().isAfter(time)
        ? new Edited(file.path(), file.edits(), file.time(), true, file.removed())
        : file;
  }

  private static boolean isUnder(Edited file, List<String> paths) {
    return paths.stream()
        .anyMatch(
            path ->
                path.equals(".")
                    || (file.path() + "/").startsWith(path.endsWith("/") ? path : path + "/"));
  }

  private static <T> List<T> last(List<T> before, List<T> more, int kept) {
    if (more.isEmpty()) {
      return before;
    }
    List<T> all = Stream.concat(before.stream(), more.stream()).distinct().toList();
    return List.copyOf(all.subList(Math.max(0, all.size() - kept), all.size()));
  }
}
