package dev.wake.hooks.wiring;

import dev.wake.error.WakeException;
import dev.wake.internal.file.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** wake's entries in one of a project's files. */
public interface FileEdit {
  /** The file, from the project's root. */
  String file();

  /**
   * The text with wake's entries in it. Adding twice changes nothing.
   *
   * @param empties gets the inside of each empty container that was filled, by its JSON pointer
   * @throws WakeException with a reason, if the text cannot be edited safely
   */
  String add(String text, Map<String, String> empties);

  /** The text without wake's entries. Empty if nothing else was in it. */
  String remove(String text, Map<String, String> empties);

  static WakeException refusal(String reason) {
    return WakeException.badInput(reason, "Correct the file, and run the command again.");
  }

  static String textOrEmpty(Path file) {
    try {
      return Files.isRegularFile(file) ? TextFile.decode(Files.readAllBytes(file)).text() : "";
    } catch (IOException e) {
      return "";
    }
  }
}
