package dev.wake.internal.settings;

import dev.wake.error.WakeException;
import dev.wake.internal.text.Text;
import dev.wake.render.Viewpoint;
import java.util.Locale;
import java.util.Optional;

/** Every setting, with its default and what it accepts. */
public enum Setting {
  BUDGET(
      "briefing.budget",
      Integer.toString(Viewpoint.DEFAULT_BUDGET),
      "WAKE_BRIEFING_BUDGET",
      Viewpoint.MIN_BUDGET,
      1_000_000),
  CAPTURE_MESSAGES("capture.messages", "true", "WAKE_CAPTURE_MESSAGES", 0, 0),
  CONFLICT_THRESHOLD("conflicts.threshold", "0.3", "WAKE_CONFLICT_THRESHOLD", 0, 1),
  REMIND_ON_PROMPTS("reminders.prompts", "true", "WAKE_REMIND_ON_PROMPTS", 0, 0),
  STALE_DAYS("staleness.days", "90", "WAKE_STALE_DAYS", 1, 36_500);

  private final String key;
  private final String initial;
  private final String variable;
  private final int least;

  /** 0 for a switch, and 1 for a fraction. */
  private final int most;

  Setting(String key, String initial, String variable, int least, int most) {
    this.key = key;
    this.initial = initial;
    this.variable = variable;
    this.least = least;
    this.most = most;
  }

  public String key() {
    return key;
  }

  public String variable() {
    return variable;
  }

  String initial() {
    return initial;
  }

  /** The value as JSON spells it, if it is one that this setting accepts. */
  Optional<String> parse(String typed) {
    String text = typed.strip().toLowerCase(Locale.ROOT);
    if (most == 0) {
      return text.matches("true|false|1|0")
          ? Optional.of(Boolean.toString(text.equals("true") || text.equals("1")))
          : Optional.empty();
    }
    if (!text.matches(most == 1 ? "[0-9]?\\.?[0-9]{1,20}" : "[0-9]{1,9}(?:\\.0+)?")) {
      return Optional.empty();
    }
    double number = Double.parseDouble(text);
    return number < least || number > most
        ? Optional.empty()
        : Optional.of(most == 1 ? Double.toString(number) : Integer.toString((int) number));
  }

  /** A flag's value, or a {@link WakeException} that says what is accepted. */
  public String require(String typed) {
    return parse(typed)
        .orElseThrow(
            () ->
                WakeException.badInput(
                    Text.quoted(typed) + " does not suit " + key + ".",
                    "Give " + accepted() + "."));
  }

  String accepted() {
    return most == 0 ? "true or false" : "a number from " + least + " to " + most;
  }
}
