package dev.wake.internal.patch;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads which files a patch changes, and how: Codex's own format, or a unified diff. It takes any
 * text.
 */
public final class Patch {
  private static final Pattern CODEX =
      Pattern.compile("(?s)\\s*+\\*\\*\\* (Add File|Update File|Delete File|Move to):(.*)");
  private static final Pattern HUNK =
      Pattern.compile("@@ -\\d+(?:,(\\d{1,9}))? \\+\\d+(?:,(\\d{1,9}))? @@");
  private static final String NO_FILE = "/dev/null";

  /**
   * What happens to one path. A move is the removal of one path and a change of another.
   *
   * @param removedText the lines that go; empty where the file is written anew
   */
  public record FileChange(
      String path, boolean removed, Optional<String> removedText, String addedText) {}

  private final List<FileChange> changes = new ArrayList<>();
  private final StringBuilder minus = new StringBuilder();
  private final StringBuilder plus = new StringBuilder();
  private String path = "";
  private boolean anew;

  private Patch() {}

  public static List<FileChange> parse(String text) {
    Patch patch = new Patch();
    Iterator<String> lines = text.lines().iterator();
    if (text.lines().anyMatch(line -> !line.startsWith(" ***") && CODEX.matcher(line).matches())) {
      lines.forEachRemaining(patch::codexLine);
    } else {
      patch.unified(lines);
    }
    patch.open("", false);
    return patch.changes;
  }

  private void codexLine(String line) {
    Matcher header = CODEX.matcher(line);
    // In a hunk, one space in front makes a line context.
    if ((line.startsWith(" ***") && !path.isEmpty() && !anew) || !header.matches()) {
      count(line);
      return;
    }
    String named = header.group(2).strip();
    switch (header.group(1)) {
      case "Delete File" -> remove(named);
      case "Move to" -> {
        String from = path;
        path = "";
        remove(from);
        open(named, false);
      }
      default -> open(named, header.group(1).equals("Add File"));
    }
  }

  private void unified(Iterator<String> lines) {
    String from = "";
    int oldLeft = 0;
    int newLeft = 0;
    while (lines.hasNext()) {
      String line = lines.next();
      Matcher hunk = HUNK.matcher(line);
      if (hunk.lookingAt()) {
        oldLeft = hunk.group(1) == null ? 1 : Integer.parseInt(hunk.group(1));
        newLeft = hunk.group(2) == null ? 1 : Integer.parseInt(hunk.group(2));
      } else if (line.startsWith("diff ") || line.startsWith("--- a/")) {
        // Patches that are written by hand often miscount their lines.
        oldLeft = 0;
        newLeft = 0;
        from = line.startsWith("diff ") ? "" : nameIn(line);
      } else if (oldLeft > 0 || newLeft > 0) {
        oldLeft -= line.startsWith("+") || line.startsWith("\\") ? 0 : 1;
        newLeft -= line.startsWith("-") || line.startsWith("\\") ? 0 : 1;
        count(line);
      } else if (line.startsWith("--- ")) {
        from = nameIn(line);
      } else if (line.startsWith("+++ ") && nameIn(line).equals(NO_FILE)) {
        remove(from);
      } else if (line.startsWith("+++ ")) {
        open(nameIn(line), from.equals(NO_FILE));
      } else if (line.startsWith("rename from ")) {
        remove(line.substring("rename from ".length()));
      } else if (line.startsWith("rename to ")) {
        open(line.substring("rename to ".length()), false);
      } else {
        count(line);
      }
    }
  }

  private static String nameIn(String header) {
    return header
        .substring(4)
        .split("\t", 2)[0]
        .strip()
        .replace("\"", "")
        .replaceFirst("^[ab]/", "");
  }

  private void count(String line) {
    if (line.startsWith("+") || line.startsWith("-")) {
      (line.startsWith("+") ? plus : minus).append(line, 1, line.length()).append('\n');
    }
  }

  private void remove(String file) {
    open("", false);
    if (!file.isEmpty()) {
      changes.add(new FileChange(file, true, Optional.empty(), ""));
    }
  }

  private void open(String file, boolean whole) {
    if (!path.isEmpty()) {
      changes.add(
          new FileChange(
              path,
              false,
              anew ? Optional.empty() : Optional.of(minus.toString()),
              plus.toString()));
    }
    path = file;
    anew = whole;
    minus.setLength(0);
    plus.setLength(0);
  }
}
