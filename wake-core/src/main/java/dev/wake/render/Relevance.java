package dev.wake.render;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

import dev.wake.event.Origin;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.Activity;
import dev.wake.status.ProjectStatus;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Orders items by how much they bear on a reader's worktree, branch and recent work. */
final class Relevance {
  private static final int NEWEST = 5;

  private final Origin reader;
  private final List<String> recentFiles;

  private final Map<String, Boolean> touched = new HashMap<>();

  Relevance(ProjectStatus status, Origin reader) {
    this.reader = reader;
    this.recentFiles =
        status.recentActivity().stream()
            .filter(activity -> activity.origin().worktree().equals(reader.worktree()))
            .filter(
                activity -> activity.action().equals("edit") || activity.action().equals("read"))
            .map(Activity::target)
            .distinct()
            .toList();
  }

  /** Takes items oldest first. Among equally relevant ones, the newer comes first. */
  List<Item> rank(List<Item> items) {
    Map<Integer, List<Item>> byScore = new TreeMap<>(Comparator.reverseOrder());
    for (int i = items.size() - 1; i >= 0; i--) {
      byScore.computeIfAbsent(score(items.get(i), i >= items.size() - NEWEST), score -> new ArrayList<>()).add(items.get(i));
    }
    List<Item> ranked = new ArrayList<>(items.size());
    byScore.values().forEach(ranked::addAll);
    return ranked;
  }

  private int score(Item item, boolean amongNewest) {
    boolean ownWorktree = item.origin().worktree().equals(reader.worktree());
    if (item.kind() == ItemKind.CHECKPOINT || item.status() == ItemStatus.COMPLETED) {
      return ownWorktree ? 1 : 0;
    }
    if (item.kind() == ItemKind.TASK) {
      return (ownWorktree ? 2 : 0)
          + (item.detail("progress").filter("started"::equals).isPresent() ? 1 : 0);
    }
    boolean ownBranch =
        reader.branch().isPresent() && reader.branch().equals(item.origin().branch());
    boolean near = touched.computeIfAbsent(item.scope(), this::touches);
    for (String file : item.list("files")) {
      near = near || touched.computeIfAbsent(file, this::touches);
    }
    return (amongNewest ? 4 : 0) + (near ? 2 : 0) + (ownBranch ? 1 : 0);
  }

  /** Whether a recent file lies under a path, or under the part of a glob before its wildcard. */
  private boolean touches(String scope) {
    if (scope.equals(Item.EVERYWHERE)) {
      return false;
    }
    int wildcard = scope.indexOf('*');
    String start = wildcard < 0 ? scope : scope.substring(0, wildcard);
    String end = wildcard < 0 ? "" : scope.substring(scope.lastIndexOf('*') + 1);
    for (String file : recentFiles) {
      if (file.startsWith(start)
          && file.endsWith(end)
          && (wildcard >= 0 || start.endsWith("/") || file.length() == start.length() || file.startsWith("/", start.length()))) {
        return true;
      }
    }
    return false;
  }
}
