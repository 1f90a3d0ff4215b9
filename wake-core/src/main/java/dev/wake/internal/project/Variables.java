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

  public static Path home(Map<String, String> environment) {
    return Path.of(get(environment, "HOME").orElseGet(() -> System.getProperty("user.home")));
  }
}
