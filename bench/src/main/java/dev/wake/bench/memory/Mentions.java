package dev.wake.bench.memory;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds a project's files in a text. */
final class Mentions {
  private Mentions() {}

  /** The files whose whole path the text holds, in order of appearance. */
  static List<String> inOrder(String text, Collection<String> files) {
    Map<Integer, String> found = new TreeMap<>();
    for (String file : files) {
      int at = find(text, file, "/._-");
      if (at >= 0) {
        found.put(at, file);
      }
    }
    return List.copyOf(found.values());
  }

  /** Whether the text holds the file's name, with or without a folder. */
  static boolean byName(String text, String file) {
    return find(text, file.substring(file.lastIndexOf('/') + 1), "._-") >= 0;
  }

  private static int find(String text, String name, String notAfter) {
    for (int at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
      int end = at + name.length();
      boolean goesOn =
          isPart(text, end, "/_-") || (text.startsWith(".", end) && isPart(text, end + 1, ""));
      if (!goesOn && !isPart(text, at - 1, notAfter)) {
        return at;
      }
    }
    return -1;
  }

  private static boolean isPart(String text, int at, String marks) {
    return at >= 0
        && at < text.length()
        && (Character.isLetterOrDigit(text.charAt(at)) || marks.indexOf(text.charAt(at)) >= 0);
  }
}
