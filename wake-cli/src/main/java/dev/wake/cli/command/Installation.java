package dev.wake.cli.command;

import dev.wake.error.WakeException;
import java.nio.file.Path;

/**
 * What the launcher tells a JVM about itself.
 *
 * @param bridges the folder of the bridges' files
 * @param stamp the file that names the installed build
 */
public record Installation(Path bridges, String build, Path stamp) {

  public static Installation current() {
    return new Installation(
        Path.of(property("wake.bridges")), property("wake.build"), Path.of(property("wake.stamp")));
  }

  private static String property(String name) {
    String value = System.getProperty(name);
    if (value == null) {
      throw WakeException.badInput(
          "The bridge belongs to the installed `wake` command, which did not start this.",
          "Run it through `wake`.");
    }
    return value;
  }
}
