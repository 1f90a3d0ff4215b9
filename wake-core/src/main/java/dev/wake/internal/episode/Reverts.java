package dev.wake.internal.episode;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the plain ways in which a command line has git discard changes to files. */
final class Reverts {
  private static final Pattern DISCARD =
      Pattern.compile(
          "(?:^|&& |; )git (?:restore(?: --)?|checkout(?: HEAD)? --|checkout(?= \\.(?: |$)))"
              + " ([^-&;|<>][^&;|<>]*+)");

  private Reverts() {}

  /** The paths, from the root. {@code folder} is where the line ran, or empty in the root. */
  static List<String> in(String line, String folder) {
    List<String> paths = new ArrayList<>();
    Matcher discard = DISCARD.matcher(line);
    while (!line.startsWith("cd ") && discard.find()) {
      for (String word : discard.group(1).strip().split(" ", -1)) {
        String path = word.replaceAll("^['\"]|['\"]$", "").replaceFirst("^\\./(?=.)", "");
        paths.add(folder.isEmpty() ? path : path.equals(".") ? folder : folder + "/" + path);
      }
    }
    // What is only unstaged is still changed.
    return paths.stream().anyMatch(path -> path.contains("--")) ? List.of() : paths;
  }
}
