package dev.wake.render;

import dev.wake.event.Origin;
import dev.wake.internal.episode.Account;
import dev.wake.internal.episode.Excerpt;
import dev.wake.internal.episode.Habits;
import dev.wake.internal.episode.Standing;
import dev.wake.internal.episode.Whereabouts;
import dev.wake.internal.fact.Action;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.EpisodeLines;
import dev.wake.item.Item;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The part of the briefing that says where the work stands. */
final class Handoff {
  private static final int FILES = 5;
  private static final int COMPARED = 30;

  /** A session that was compacted has the most to be told of itself. */
  private static final double OWN = 1.6;

  private static final double LATEST = 0.7;
  private static final double SHARED = 0.7;
  private static final double EARLIER = 0.8;
  private static final List<Double> SCALES = List.of(1.0, 0.85, 0.7, 0.45, 0.25);

  /**
   * Quotations are shortened this far to keep a handoff to its usual size, however much room there
   * is.
   */
  private static final double BRISK = 0.7;

  private static final int USUAL_BYTES = 2_400;

  private final ProjectStatus status;
  private final Viewpoint viewpoint;
  private final Origin reader;
  private final Standing standing;

  Handoff(ProjectStatus status, Viewpoint viewpoint) {
    this.status = status;
    this.viewpoint = viewpoint;
    this.reader = viewpoint.reader();
    // The reader's own start is the latest event, so this needs no clock.
    Instant now =
        status.sessions().stream()
            .map(Session::lastEventAt)
            .max(Comparator.naturalOrder())
            .orElse(Instant.EPOCH);
    this.standing = Standing.of(status.episodes(), reader, now);
  }

  boolean isEmpty() {
    return standing.own().isEmpty() && main().isEmpty() && standing.working().isEmpty();
  }

  /** The episode of an event's session, if it is told in full. */
  Optional<Account> episodeOf(Origin origin) {
    return Stream.concat(standing.own().stream(), main().stream())
        .filter(account -> origin.session().equals(Optional.of(account.id())))
        .findFirst();
  }

  private Optional<Account> main() {
    return standing.main();
  }

  /** Whether a session is the reader's own, the one that it takes over from, or at work now. */
  boolean isCurrent(Origin origin) {
    return origin.session().isEmpty()
        || origin.session().equals(reader.session())
        || origin.session().equals(main().map(Account::id))
        || standing.working().stream()
            .anyMatch(account -> origin.session().equals(Optional.of(account.id())));
  }

  /**
   * Whether a finding is from the episode that is told in full, and is not among its quotations.
   */
  boolean omits(Item finding) {
    return main()
        .filter(account -> finding.origin().session().equals(Optional.of(account.id())))
        .filter(
            account -> {
              String start = Excerpt.plain(finding.text());
              String opening = start.substring(0, Math.min(start.length(), COMPARED));
              return Stream.concat(
                      account.talk().asked().stream(), account.talk().told().values().stream())
                  .noneMatch(
                      quote -> quote.text().contains(opening) || quote.about().contains(opening));
            })
        .isPresent();
  }

  /** Its lines, with quotations as long as fit some bytes. If none do, it is the shortest form. */
  List<String> lines(int room) {
    if (isEmpty()) {
      return List.of();
    }
    Optional<String> files = files();
    Optional<String> habits = habits();
    List<String> lines = List.of();
    for (double scale : SCALES) {
      lines = new ArrayList<>(List.of("What is quoted here is " + EpisodeLines.RECORD + "."));
      files.filter(any -> scale > 0.5).ifPresent(lines::add);
      lines.addAll(told(scale));
      habits.ifPresent(lines::add);
      int bytes = lines.stream().mapToInt(line -> Text.bytes(line) + 1).sum();
      if (bytes <= room && (bytes <= USUAL_BYTES || scale <= BRISK || standing.own().isPresent())) {
        break;
      }
    }
    return lines;
  }

  private List<String> told(double scale) {
    List<String> lines = new ArrayList<>();
    standing
        .own()
        .ifPresent(
            own -> {
              lines.add("\nThis session (" + EpisodeLines.handle(own.id()) + ") so far:");
              lines.addAll(new EpisodeLines(own, OWN * scale).full(committedAt(own)));
            });
    Optional<Account> latest =
        standing.others().stream()
            .findFirst()
            .filter(
                account ->
                    main()
                        .filter(main -> main.lastActiveAt().isAfter(account.lastActiveAt()))
                        .isEmpty());
    double earlier = standing.own().isPresent() ? scale / 2 : scale;
    main()
        .ifPresent(
            account ->
                lines.addAll(
                    inFull(
                        lead(account, latest.isEmpty()),
                        account,
                        latest.isEmpty() ? earlier : SHARED * earlier)));
    // The user may come straight from the very latest session, wherever that was.
    latest.ifPresent(
        account ->
            lines.addAll(inFull("The most recent session of all was ", account, LATEST * earlier)));
    List<Account> working =
        standing.working().stream()
            .filter(
                account ->
                    !main().equals(Optional.of(account)) && !latest.equals(Optional.of(account)))
            .toList();
    list(
        "Other sessions:",
        standing.others().stream()
            .filter(account -> !working.contains(account) && !latest.equals(Optional.of(account)))
            .toList(),
        EARLIER * scale,
        lines);
    list("Also at work now, or cut off just now:", working, 2 * scale, lines);
    return lines;
  }

  private List<String> inFull(String lead, Account account, double scale) {
    EpisodeLines episode = new EpisodeLines(account, scale);
    return Stream.concat(
            Stream.of(
                "\n"
                    + lead
                    + EpisodeLines.handle(account.id())
                    + ": "
                    + episode.facts()
                    + ". "
                    + episode.state()),
            episode.full(committedAt(account)).stream())
        .toList();
  }

  private Optional<Instant> committedAt(Account account) {
    return viewpoint
        .lastCommitAt()
        .filter(any -> account.origin().worktree().equals(reader.worktree()));
  }

  private String lead(Account account, boolean latest) {
    if (!Standing.isSamePlace(account.origin(), reader)) {
      return "This branch has had no other session. The last work elsewhere was ";
    }
    return latest
        ? "The last session here was "
        : "The last work on this branch, before the most recent session, was ";
  }

  private void list(String lead, List<Account> accounts, double scale, List<String> lines) {
    for (int i = 0; i < accounts.size(); i++) {
      lines.add(
          (i == 0 ? "\n" + lead + "\n" : "")
              + new EpisodeLines(accounts.get(i), scale).line(reader));
    }
  }

  /** With one session, its own files say it all. */
  private Optional<String> files() {
    List<String> files =
        status.episodes().size() < 2
            ? List.of()
            : List.copyOf(Whereabouts.of(status.episodes(), reader, Map.of(), FILES).keySet());
    return files.size() < FILES
        ? Optional.empty()
        : Optional.of("Most worked on lately: " + EpisodeLines.paths(files, FILES, FILES));
  }

  private Optional<String> habits() {
    StringJoiner line =
        new StringJoiner(", and ", "\nThis project is usually ", ".").setEmptyValue("");
    for (Action action : List.of(Action.TEST, Action.BUILD)) {
      List<String> commands = Habits.of(status.episodes(), action);
      if (!commands.isEmpty()) {
        line.add(
            (action == Action.TEST ? "tested" : "built or checked")
                + " with "
                + EpisodeLines.paths(commands, commands.size(), 0));
      }
    }
    return Optional.of(line.toString()).filter(text -> !text.isEmpty());
  }
}
