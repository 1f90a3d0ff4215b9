package dev.wake.render;

import dev.wake.episode.Episode;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.episode.Account;
import dev.wake.internal.episode.Checks;
import dev.wake.internal.episode.Talk;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.EpisodeLines;
import dev.wake.internal.view.Markdown;
import dev.wake.item.Item;
import dev.wake.status.Activity;
import dev.wake.status.ProjectStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Recent tool calls as lines of the briefing, newest first and the reader's own worktree before
 * others.
 */
final class ActivityLines {
  private static final int NAMES_SHOWN = 8;

  private static final int UNTOLD_SHOWN = 6;
  private static final int NOTES_SHOWN = 5;
  private static final Pattern MISSING =
      Pattern.compile("(?i)no such file|cannot access|not a directory");

  private final List<String> lines = new ArrayList<>();
  private final int untold;

  /** {@code notes} are newest first. */
  ActivityLines(ProjectStatus status, Viewpoint viewpoint, Handoff handoff, List<Item> notes) {
    List<Activity> newestFirst = new ArrayList<>(status.recentActivity());
    Collections.reverse(newestFirst);
    // A note is told by its item, which may have been retired since.
    newestFirst.removeIf(
        activity -> activity.action().equals("note") || isBesideThePoint(activity, status));
    Map<Boolean, List<Activity>> byOwn =
        newestFirst.stream()
            .collect(
                Collectors.partitioningBy(
                    activity ->
                        activity.origin().worktree().equals(viewpoint.reader().worktree())));
    List<Activity> own = failuresFirst(byOwn.getOrDefault(true, List.of()), status, viewpoint);
    List<Activity> news =
        own.stream()
            .filter(activity -> activity.signal() == Signal.HIGH && isUntold(activity, handoff))
            .limit(UNTOLD_SHOWN)
            .toList();
    List<Activity> first = handoff.isEmpty() ? List.of() : news;
    notes.stream()
        .limit(NOTES_SHOWN)
        .map(
            note ->
                "- Note from "
                    + Markdown.text(note.origin().provider(), 20)
                    + ": "
                    + Markdown.text(note.text(), 600))
        .forEach(lines::add);
    lines.addAll(listed(first, viewpoint));
    int leading = lines.size();
    lines.addAll(
        listed(own.stream().filter(activity -> !first.contains(activity)).toList(), viewpoint));
    consulted(byOwn.getOrDefault(true, List.of()))
        .ifPresent(line -> lines.add(Math.min(lines.size(), Math.max(leading, NAMES_SHOWN)), line));
    lines.addAll(listed(byOwn.getOrDefault(false, List.of()), viewpoint));
    untold = handoff.isEmpty() ? lines.size() : leading;
  }

  List<String> all() {
    return lines;
  }

  /** How many of the first lines say what the handoff does not. */
  int untold() {
    return untold;
  }

  /** An episode has its edits, checks and commits. */
  private static boolean isUntold(Activity activity, Handoff handoff) {
    boolean failed = activity.outcome() == ToolCall.Outcome.FAILED;
    return activity.origin().session().isEmpty()
        || (handoff.isCurrent(activity.origin())
            && switch (activity.action()) {
              case "denied", "report", "install" -> true;
              case "test", "build" -> false;
              default ->
                  failed
                      && handoff
                          .episodeOf(activity.origin())
                          .flatMap(main -> main.talk().told(Talk.Sort.OUTCOME))
                          .filter(answer -> answer.time().isAfter(activity.time()))
                          .isEmpty();
            });
  }

  /** A typo, or a failure that its session got past. */
  private static boolean isBesideThePoint(Activity activity, ProjectStatus status) {
    if (activity.outcome() != ToolCall.Outcome.FAILED) {
      return false;
    }
    return activity.error().filter(Checks::isSlip).isPresent()
        || switch (activity.action()) {
          case "read", "search" -> true;
          case "edit" ->
              status.recentActivity().stream()
                  .anyMatch(
                      later ->
                          later.outcome() == ToolCall.Outcome.OK
                              && later.action().equals("edit")
                              && later.target().equals(activity.target())
                              && later.time().isAfter(activity.time()));
          case "test", "build" ->
              passedInTheEnd(activity.origin().session().orElse(""), status.episodes());
          default ->
              activity.error().filter(MISSING.asPredicate()).isPresent()
                  && status.recentActivity().stream()
                      .anyMatch(
                          later ->
                              later.outcome() == ToolCall.Outcome.OK
                                  && later.origin().session().equals(activity.origin().session())
                                  && later.time().isAfter(activity.time()));
        };
  }

  private static boolean passedInTheEnd(String session, List<Episode> episodes) {
    for (int i = episodes.size() - 1; i >= 0; i--) {
      if (episodes.get(i).id().equals(session)) {
        List<Checks.Run> runs = ((Account) episodes.get(i)).work().checks();
        return !runs.isEmpty() && runs.stream().noneMatch(Checks.Run::failed);
      }
    }
    return false;
  }

  /** The one line that first reads and fruitless searches are merged into. */
  static Optional<String> consulted(List<Activity> newestFirst) {
    List<String> files = targets(newestFirst, "read");
    List<String> searches = targets(newestFirst, "search");
    StringJoiner line = new StringJoiner(" | ", "- ", "");
    if (!files.isEmpty()) {
      line.add("Consulted " + Text.count(files.size(), "file") + ": " + names(files, NAMES_SHOWN));
    }
    if (!searches.isEmpty()) {
      line.add("Found nothing for: " + names(searches, NAMES_SHOWN / 2));
    }
    return files.isEmpty() && searches.isEmpty() ? Optional.empty() : Optional.of(line.toString());
  }

  /**
   * What failed in this session or the one before must not be cut for the edits that came after it.
   */
  private static List<Activity> failuresFirst(
      List<Activity> newestFirst, ProjectStatus status, Viewpoint viewpoint) {
    Instant since = SystemCheck.lastWorkBegan(status, viewpoint.reader());
    return newestFirst.stream()
        .sorted(
            Comparator.comparing(
                activity ->
                    activity.outcome() != ToolCall.Outcome.FAILED
                        || activity.time().isBefore(since)))
        .toList();
  }

  private static List<String> listed(List<Activity> activities, Viewpoint viewpoint) {
    return activities.stream()
        .filter(activity -> activity.signal() == Signal.HIGH)
        .map(activity -> line(activity) + ItemLines.elsewhere(activity.origin(), viewpoint))
        .toList();
  }

  private static String line(Activity activity) {
    if (activity.action().equals("report")) {
      return "- A subagent reported: " + EpisodeLines.quoted(activity.target(), 600);
    }
    boolean failed = activity.outcome() == ToolCall.Outcome.FAILED;
    String verb =
        switch (activity.action()) {
          case "edit" -> failed ? "FAILED to edit" : "Edited";
          case "delete" -> failed ? "FAILED to remove" : "Removed";
          case "denied" -> "DENIED by the guard:";
          case "read" -> failed ? "FAILED to read" : "Read";
          default -> failed ? "FAILED" : "Ran";
        };
    boolean passed =
        activity.outcome() == ToolCall.Outcome.OK
            && Set.of("test", "build").contains(activity.action());
    return "- "
        + verb
        + " "
        + Markdown.code(activity.target(), 200)
        + activity.folder().map(folder -> " in " + Markdown.code(folder, 80)).orElse("")
        + (activity.count() > 1 ? " (" + activity.count() + " times)" : "")
        + (passed
            ? ": passed"
            : activity.error().map(text -> "." + EpisodeLines.output(text, 500)).orElse(""));
  }

  private static List<String> targets(List<Activity> activities, String action) {
    return activities.stream()
        .filter(activity -> activity.signal() == Signal.MEDIUM && activity.action().equals(action))
        .map(Activity::target)
        .distinct()
        .toList();
  }

  private static String names(List<String> names, int most) {
    return names.stream()
            .limit(most)
            .map(name -> Markdown.code(name, 80))
            .collect(Collectors.joining(", "))
        + (names.size() > most ? ", …" : "");
  }
}
