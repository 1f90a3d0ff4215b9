package dev.wake.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.error.WakeException;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.Variables;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Spelling;
import dev.wake.render.Viewpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The settings in force. A mistake in them never stops a hook: it is listed in {@code problems},
 * and the safer value is used.
 *
 * @param budget the briefing's size limit in UTF-8 bytes
 * @param captureMessages whether prompts and final answers are stored
 */
public record Settings(int budget, boolean captureMessages, List<String> problems) {
  private static final int MAX_BUDGET = 1_000_000;
  private static final List<String> KEYS = List.of("briefing.budget", "capture.messages");

  public static Settings load(Project project, Map<String, String> environment) {
    Path configHome =
        Variables.get(environment, "XDG_CONFIG_HOME")
            .map(Path::of)
            .orElseGet(() -> Variables.home(environment).resolve(".config"));
    Path local = project.local().resolve("config.toml");
    Layers layers = new Layers();
    layers.file(configHome.resolve("wake").resolve("config.toml"));
    // A project's settings come with a clone, so they can turn capture off but never back on.
    boolean userAllowsCapture = layers.captureMessages;
    layers.file(Files.exists(local) ? local : project.data().resolve("config.toml"));
    layers.captureMessages &= userAllowsCapture;
    Variables.get(environment, "WAKE_BRIEFING_BUDGET")
        .ifPresent(value -> layers.budget(value, "WAKE_BRIEFING_BUDGET"));
    Variables.get(environment, "WAKE_CAPTURE_MESSAGES")
        .ifPresent(value -> layers.capture(value, "WAKE_CAPTURE_MESSAGES"));
    return new Settings(layers.budget, layers.captureMessages, List.copyOf(layers.problems));
  }

  private static final class Layers {
    private final List<String> problems = new ArrayList<>();
    private int budget = Viewpoint.DEFAULT_BUDGET;
    private boolean captureMessages = true;

    void file(Path file) {
      if (!Files.isRegularFile(file)) {
        return;
      }
      try {
        JsonNode toml = Toml.parse(TextFile.decode(Files.readAllBytes(file)).text());
        noteUnknownKeys(toml, file);
        Json.text(toml.path("briefing"), "budget")
            .ifPresent(value -> budget(value, "briefing.budget in " + file));
        Json.text(toml.path("capture"), "messages")
            .ifPresent(value -> capture(value, "capture.messages in " + file));
      } catch (IOException | WakeException e) {
        problems.add(
            file
                + " is ignored: "
                + (e instanceof WakeException ? e.getMessage() : "it cannot be read")
                + ".");
        captureMessages = false; // The file may have been meant to turn it off.
      }
    }

    private void noteUnknownKeys(JsonNode toml, Path file) {
      for (Map.Entry<String, JsonNode> table : toml.properties()) {
        Stream<String> keys =
            table.getValue().isObject()
                ? table.getValue().propertyStream().map(key -> table.getKey() + "." + key.getKey())
                : Stream.of(table.getKey());
        keys.filter(key -> !KEYS.contains(key))
            .forEach(
                key ->
                    problems.add(
                        key
                            + " is not a setting, in "
                            + file
                            + "."
                            + Spelling.closest(key, KEYS)
                                .or(
                                    () ->
                                        KEYS.stream()
                                            .filter(known -> known.endsWith("." + key))
                                            .findFirst())
                                .map(known -> " Did you mean " + known + "?")
                                .orElse("")));
      }
    }

    void budget(String value, String source) {
      int bytes = value.matches("[0-9]{1,9}") ? Integer.parseInt(value) : -1;
      if (bytes >= Viewpoint.MIN_BUDGET && bytes <= MAX_BUDGET) {
        budget = bytes;
      } else {
        problems.add(
            source + " must be a number from " + Viewpoint.MIN_BUDGET + " to " + MAX_BUDGET + ".");
      }
    }

    void capture(String value, String source) {
      captureMessages = value.equalsIgnoreCase("true") || value.equals("1");
      if (!captureMessages && !value.equalsIgnoreCase("false") && !value.equals("0")) {
        problems.add(source + " must be true or false.");
      }
    }
  }
}
