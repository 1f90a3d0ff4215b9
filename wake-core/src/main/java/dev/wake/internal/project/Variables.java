package dev.wake.internal.project;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** Reads environment variables, for which empty means unset. */
public final class Variables {
  private Variables() {}

  public static Optional<String> get(Map<String, String> environment, String name) {
    return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
  }

  /** No shell expands the tilde of a variable that is set in a client's settings. */
  static String expandHome(String path, Map<String, String> environment) {
    return path.startsWith("~/") ? home(environment) + path.substring(1) : path;
  }

  public static Path home(Map<String, String> environment) {
    return Path.of(get(environment, "HOME").orElseGet(() -> System.getProperty("user.home")));
  }
}
