package dev.wake.render;

import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.text.Text;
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
import java.util.stream.Collectors;

/**
 * Recent tool calls as lines of the briefing, newest first and the reader's own worktree before
 * others.
 */
final class ActivityLines {
  private static final int NAMES_SHOWN = 8;

  private ActivityLines() {}

  static List<String> of(ProjectStatus status, Viewpoint viewpoint) {
    List<Activity> newestFirst = new ArrayList<>(status.recentActivity());
    Collections.reverse(newestFirst);
    Map<Boolean, List<Activity>> byOwn =
        newestFirst.stream()
            .collect(
                Collectors.partitioningBy(
                    activity ->
                        activity.origin().worktree().equals(viewpoint.reader().worktree())));
    List<Activity> own = byOwn.getOrDefault(true, List.of());
    List<String> lines = new ArrayList<>(listed(failuresFirst(own, status, viewpoint), viewpoint));
    consulted(own).ifPresent(line -> lines.add(Math.min(lines.size(), NAMES_SHOWN), line));
    lines.addAll(listed(byOwn.getOrDefault(false, List.of()), viewpoint));
    return lines;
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
    if (activity.action().equals("note") || activity.action().equals("report")) {
      String who =
          activity.action().equals("note")
              ? "Note from " + Markdown.text(activity.origin().provider(), 20)
              : "A subagent reported";
      return "- " + who + ": " + Markdown.text(activity.target(), 600);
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
            : activity
                .error()
                .map(text -> ": " + Markdown.text(text.replace("\n", " / "), 500))
                .orElse(""));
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
