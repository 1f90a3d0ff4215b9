package dev.wake.item;

import java.util.List;
import java.util.Locale;

/**
 * What the guard says of a tool call.
 *
 * @param items the constraints that it breaks, or else those that the agent should be reminded of
 * @param reasons what else is wrong, a sentence each: a built-in rule that it breaks, or why it
 *     could not be judged
 */
public record Verdict(Decision decision, List<Item> items, List<String> reasons) {
  /** Whether the call may run. */
  public enum Decision {
    ALLOW,
    /** It runs, and the agent is reminded. */
    WARN,
    DENY;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
