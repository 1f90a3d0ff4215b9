package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.Origin;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Weighs files by how likely a session is to need them, from where earlier sessions worked. */
public final class Whereabouts {
  /**
   * Older work weighs too little to change the order, unless it is on the branch or the subject.
   */
  private static final int RECENT = 100;

  private static final int ON_BRANCH = 8;
  private static final int CANDIDATES = 150;
  private static final double READ = 0.35;
  private static final double TEST = 0.7;

  private Whereabouts() {}

  /**
   * The likeliest files with their weights, the best first.
   *
   * @param bearing how much some episodes, by their ids, bear on the task: 1 for the best
   */
  public static Map<String, Double> of(
      List<Episode> episodes, Origin reader, Map<String, Double> bearing) {
    Map<String, Double> weights = new HashMap<>();
    Set<String> gone = new HashSet<>();
    int age = 0;
    int onBranch = 0;
    for (int i = episodes.size() - 1; i >= 0; i--) {
      Account account = (Account) episodes.get(i);
      Work work = account.work();
      int files = work.edited().size() + work.read().size();
      if (files == 0 || account.id().equals(reader.session().orElse(null))) {
        continue;
      }
      age++;
      double weight = bearing.getOrDefault(account.id(), 0.0);
      if (age <= RECENT) {
        weight += 0.5 / Math.pow(age, 1.5) + 0.05 * Math.pow(0.5, age / 40.0);
      }
      if (onBranch < ON_BRANCH && Standing.isSamePlace(account.origin(), reader)) {
        weight += Math.pow(0.5, onBranch++ / 1.5);
      }
      if (weight > 0) {
        // A session that touched everything says little about each file.
        add(work, weight / Math.pow(files + 1, 0.4), weights, gone);
      }
    }
    weights.keySet().removeAll(gone);
    Map<String, Double> best = new HashMap<>();
    ranked(weights).entrySet().stream()
        .limit(CANDIDATES)
        .forEach(
            file ->
                best.put(
                    file.getKey(), file.getValue() * (FileNames.isTest(file.getKey()) ? TEST : 1)));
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

  private static void add(Work work, double weight, Map<String, Double> weights, Set<String> gone) {
    Set<String> edited = new HashSet<>();
    for (Work.Edited file : work.edited()) {
      if (file.removed() && !weights.containsKey(file.path())) {
        gone.add(file.path());
      }
      edited.add(file.path());
      weights.merge(file.path(), weight * (1 + 0.5 * Math.log(file.edits())), Double::sum);
    }
    for (String file : work.read()) {
      if (!edited.contains(file)) {
        weights.merge(file, weight * READ, Double::sum);
      }
    }
  }
}
