package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.Origin;
import dev.wake.internal.items.Derivation;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Weighs files by how likely a session is to need them, from where earlier sessions worked. */
public final class Whereabouts {
  /**
   * Older work weighs too little to change the order, unless it is on the branch or the subject.
   */
  private static final int RECENT = 40;

  private static final int ON_BRANCH = 8;

  private static final double READ = 0.35;
  private static final double TEST = 0.7;

  private record Use(String path, double share, boolean removed) {}

  private static final Derivation<Account, List<Use>> USES = account -> uses(account.work());

  private Whereabouts() {}

  /**
   * The likeliest files with their weights, the best first.
   *
   * @param bearing how much some episodes, by their ids, bear on the task: 1 for the best
   */
  public static Map<String, Double> of(
      List<Episode> episodes, Origin reader, Map<String, Double> bearing, int most) {
    Map<String, double[]> weights = new HashMap<>(4096);
    int age = 0;
    int onBranch = 0;
    for (int i = episodes.size() - 1; i >= 0; i--) {
      Account account = (Account) episodes.get(i);
      boolean here = onBranch < ON_BRANCH && Standing.isSamePlace(account.origin(), reader);
      if ((age >= RECENT && !here && !bearing.containsKey(account.id()))
          || account.id().equals(reader.session().orElse(null))) {
        continue;
      }
      List<Use> uses = account.derived(USES);
      if (uses.isEmpty()) {
        continue;
      }
      age++;
      double weight =
          bearing.getOrDefault(account.id(), 0.0)
              + 0.5 / Math.pow(age, 1.5)
              + 0.05 * Math.pow(0.5, age / 40.0)
              + (here ? Math.pow(0.5, onBranch++ / 1.5) : 0);
      for (Use use : uses) {
        // The latest use says whether the file is gone.
        weights
                .computeIfAbsent(use.path(), path -> new double[] {use.removed() ? Double.NaN : 0})[
                0] +=
            weight * use.share();
      }
    }
    double[] sorted =
        weights.values().stream()
            .mapToDouble(sum -> sum[0])
            .filter(sum -> sum > 0)
            .sorted()
            .toArray();
    double least = sorted.length > most ? sorted[sorted.length - most] : 0;
    Map<String, Double> best = new HashMap<>();
    weights.forEach(
        (path, sum) -> {
          if (sum[0] >= least) {
            best.put(path, sum[0]);
          }
        });
    return ranked(best);
  }

  /** The heaviest first, and of equals the first by name. */
  public static Map<String, Double> ranked(Map<String, Double> weights) {
    Map<String, Double> ranked = new LinkedHashMap<>();
    weights.entrySet().stream()
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry::getKey))
        .forEach(file -> ranked.put(file.getKey(), file.getValue()));
    return ranked;
  }

  private static List<Use> uses(Work work) {
    // A session that touched everything says little about each file.
    double spread = Math.pow(work.edited().size() + work.read().size() + 1, 0.4);
    Map<String, Use> uses = new LinkedHashMap<>();
    work.read().forEach(path -> uses.put(path, use(path, READ / spread, false)));
    work.edited()
        .forEach(
            file ->
                uses.put(
                    file.path(),
                    use(file.path(), (1 + 0.5 * Math.log(file.edits())) / spread, file.removed())));
    return List.copyOf(uses.values());
  }

  private static Use use(String path, double share, boolean removed) {
    return new Use(path, FileNames.isTest(path) ? TEST * share : share, removed);
  }
}
