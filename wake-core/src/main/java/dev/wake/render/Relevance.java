package dev.wake.render;

import dev.wake.event.Origin;
import dev.wake.internal.items.Facets;
import dev.wake.internal.items.Slot;
import dev.wake.internal.items.Slots;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.Activity;
import dev.wake.status.ProjectStatus;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** Orders items by how much they bear on a reader's worktree, branch and recent work. */
final class Relevance {
  private static final int NEWEST = 5;
  private static final int MAX_SCORE = 15;

  private final Origin reader;
  private final Optional<String> folder;
  private final List<String> recentFiles;

  /** The recent files, and their folders with and without a last slash. */
  private final Set<String> recentPaths = new HashSet<>();

  Relevance(ProjectStatus status, Viewpoint viewpoint) {
    this.reader = viewpoint.reader();
    this.folder = viewpoint.folder();
    this.recentFiles =
        status.recentActivity().stream()
            .filter(activity -> activity.origin().worktree().equals(reader.worktree()))
            .filter(
                activity -> activity.action().equals("edit") || activity.action().equals("read"))
            .map(Activity::target)
            .distinct()
            .toList();
    for (String file : recentFiles) {
      recentPaths.add(file);
      for (int slash = file.indexOf('/'); slash >= 0; slash = file.indexOf('/', slash + 1)) {
        recentPaths.add(file.substring(0, slash));
        recentPaths.add(file.substring(0, slash + 1));
      }
    }
  }

  /** Takes items of one kind, oldest first. Among equally relevant ones, the newer comes first. */
  List<Item> rank(Slots items) {
    if (items.isEmpty()) {
      return items;
    }
    IntUnaryOperator score = scores(items);
    int[] keys = new int[items.size()];
    int[] starts = new int[MAX_SCORE + 2];
    for (int place = 0; place < keys.length; place++) {
      keys[place] = MAX_SCORE - score.applyAsInt(place);
      starts[keys[place] + 1]++;
    }
    for (int key = 1; key < starts.length; key++) {
      starts[key] += starts[key - 1];
    }
    int[] order = new int[keys.length];
    for (int place = keys.length - 1; place >= 0; place--) {
      order[starts[keys[place]]++] = place;
    }
    return items.at(order);
  }

  private IntUnaryOperator scores(Slots items) {
    Facets facets = Facets.of(items);
    IntPredicate ownWorktree = facets.inWorktree(reader.worktree());
    IntPredicate ownBranch = reader.branch().map(facets::onBranch).orElse(place -> false);
    Slot any = items.slot(0);
    if (any.kind() == ItemKind.CHECKPOINT || any.kind() == ItemKind.TASK) {
      IntPredicate ownSession = reader.session().map(facets::inSession).orElse(place -> false);
      IntPredicate started =
          place ->
              any.status() == ItemStatus.ACTIVE
                  && "started".equals(items.get(place).details().get("progress"));
      return place ->
          (ownSession.test(place) ? 8 : 0)
              + (ownWorktree.test(place) ? 4 : 0)
              + (ownBranch.test(place) ? 2 : 0)
              + (started.test(place) ? 1 : 0);
    }
    BitSet here =
        folder.isEmpty() ? new BitSet() : facets.naming(this::meetsFolder, this::meetsFolder);
    BitSet touched = facets.naming(this::touches, this::touches);
    return place ->
        (here.get(place) ? 8 : 0)
            + (place >= items.size() - NEWEST ? 4 : 0)
            + (touched.get(place) ? 2 : 0)
            + (ownBranch.test(place) ? 1 : 0);
  }

  /**
   * Whether one of a scope's paths, up to its wildcard, holds the reader's folder or lies in it.
   */
  private boolean meetsFolder(String scope) {
    String here = folder.orElseThrow() + "/";
    for (String path : scope.split("[ ,;]+", -1)) {
      String fixed = path.replaceFirst("^\\./", "").replaceFirst("[^/]*[*?{].*", "");
      String spelled = fixed.endsWith("/") ? fixed : fixed + "/";
      if (here.startsWith(spelled) || spelled.startsWith(here)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a recent file lies under a path, or under the part of a glob before its wildcard. */
  private boolean touches(String scope) {
    int wildcard = scope.indexOf('*');
    if (wildcard < 0) {
      return recentPaths.contains(scope);
    }
    String start = scope.substring(0, wildcard);
    String end = scope.substring(scope.lastIndexOf('*') + 1);
    return recentFiles.stream().anyMatch(file -> file.startsWith(start) && file.endsWith(end));
  }
}
