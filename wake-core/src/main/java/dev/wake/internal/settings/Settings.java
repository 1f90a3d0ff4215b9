package dev.wake.internal.settings;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.error.WakeException;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.Variables;
import dev.wake.internal.text.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The settings in force. A mistake in them never stops a hook: it is listed, and the safer value is
 * used.
 */
public final class Settings {
  /** A value as JSON spells it, and where it came from. */
  public record InForce(String value, String origin) {}

  /** It comes with lines that were copied from a web page. */
  private static final char NO_BREAK_SPACE = 0xa0;

  private final Map<Setting, InForce> values = new EnumMap<>(Setting.class);
  private final List<String> problems = new ArrayList<>();

  private Settings() {
    for (Setting setting : Setting.values()) {
      values.put(setting, new InForce(setting.initial(), "default"));
    }
  }

  public static Settings load(Project project, Map<String, String> environment) {
    Settings settings = new Settings();
    settings.read(
        Variables.get(environment, "XDG_CONFIG_HOME")
            .map(Path::of)
            .orElseGet(() -> Variables.home(environment).resolve(".config"))
            .resolve("wake/config.toml"));
    InForce usersCapture = settings.get(Setting.CAPTURE_MESSAGES);
    Path local = project.local().resolve("config.toml");
    settings.read(Files.exists(local) ? local : project.data().resolve("config.toml"));
    // A project's settings come with a clone, so they can turn capture off but never back on.
    if (usersCapture.value().equals("false")) {
      settings.values.put(Setting.CAPTURE_MESSAGES, usersCapture);
    }
    for (Setting setting : Setting.values()) {
      Variables.get(environment, setting.variable())
          .ifPresent(value -> settings.set(setting, value, setting.variable()));
    }
    return settings;
  }

  public InForce get(Setting setting) {
    return requireNonNull(values.get(setting));
  }

  public List<String> problems() {
    return problems;
  }

  public int budget() {
    return Integer.parseInt(get(Setting.BUDGET).value());
  }

  public boolean captureMessages() {
    return Boolean.parseBoolean(get(Setting.CAPTURE_MESSAGES).value());
  }

  public double conflictThreshold() {
    return Double.parseDouble(get(Setting.CONFLICT_THRESHOLD).value());
  }

  public boolean remindOnPrompts() {
    return Boolean.parseBoolean(get(Setting.REMIND_ON_PROMPTS).value());
  }

  public Duration staleAfter() {
    return Duration.ofDays(Integer.parseInt(get(Setting.STALE_DAYS).value()));
  }

  private void read(Path file) {
    if (!Files.isRegularFile(file)) {
      return;
    }
    try {
      String text =
          TextFile.read(Files.readAllBytes(file))
              .replaceAll("\\r\\n?", "\n")
              .replace(NO_BREAK_SPACE, ' ');
      for (Map.Entry<String, JsonNode> table : Toml.parse(text).properties()) {
        if (table.getValue().isObject()) {
          table
              .getValue()
              .properties()
              .forEach(
                  field -> take(table.getKey() + "." + field.getKey(), field.getValue(), file));
        } else {
          take(table.getKey(), table.getValue(), file);
        }
      }
    } catch (IOException | WakeException e) {
      problems.add(
          file
              + " is ignored: "
              + (e instanceof WakeException ? e.getMessage() : "it cannot be read")
              + ".");
      // The file may have been meant to turn it off.
      values.put(Setting.CAPTURE_MESSAGES, new InForce("false", "the mistake in " + file));
    }
  }

  private void take(String key, JsonNode value, Path file) {
    List<String> keys = Stream.of(Setting.values()).map(Setting::key).toList();
    Optional<Setting> setting =
        Stream.of(Setting.values()).filter(known -> known.key().equalsIgnoreCase(key)).findFirst();
    if (setting.isPresent()) {
      set(setting.get(), value.asText(), file.toString());
    } else {
      problems.add(
          key
              + " is not a setting, in "
              + file
              + "."
              + Spelling.closest(key, keys)
                  .or(() -> keys.stream().filter(known -> known.endsWith("." + key)).findFirst())
                  .map(known -> " Did you mean " + known + "?")
                  .orElse(""));
    }
  }

  private void set(Setting setting, String typed, String origin) {
    Optional<String> value = setting.parse(typed);
    if (value.isPresent()) {
      values.put(setting, new InForce(value.get(), origin));
      return;
    }
    problems.add(setting.key() + " must be " + setting.accepted() + ", in " + origin + ".");
    if (setting == Setting.CAPTURE_MESSAGES) {
      values.put(setting, new InForce("false", "the mistake in " + origin));
    }
  }
}
