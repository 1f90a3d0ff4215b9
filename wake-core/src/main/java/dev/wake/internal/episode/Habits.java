package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How a project is really tested and built: the commands that its recent sessions ran most. */
public final class Habits {
  private static final int SESSIONS = 40;
  private static final int SHOWN = 2;
  private static final int LONGEST = 80;
  private static final double NARROW = 0.2;

  private Habits() {}

  /** The most usual first. One that never passed, or is far rarer than the first, is left out. */
  public static List<String> of(List<Episode> episodes, Action action) {
    Map<String, Double> uses = new LinkedHashMap<>();
    int sessions = 0;
    for (int i = episodes.size() - 1; i >= 0 && sessions < SESSIONS; i--) {
      List<Checks.Run> runs = ((Account) episodes.get(i)).work().checks();
      sessions += runs.isEmpty() ? 0 : 1;
      for (Checks.Run run : runs) {
        if (run.action() == action
            && run.outcome() == ToolCall.Outcome.OK
            && run.command().length() <= LONGEST) {
          uses.merge(run.command(), 1.0, Double::sum);
        }
      }
    }
    uses.replaceAll((command, count) -> Checks.isNarrow(command) ? count * NARROW : count);
    double most = uses.values().stream().max(Double::compare).orElse(0.0);
    return uses.entrySet().stream()
        .filter(use -> use.getValue() >= most / 3)
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .limit(SHOWN)
        .map(Map.Entry::getKey)
        .toList();
  }
}
