package dev.wake.hooks.wiring;

import dev.wake.internal.file.TextFile;

/**
 * Lines that wake keeps between two markers in a user's text.
 *
 * @param start where the first marker starts
 * @param end just after the second, before its line end
 */
record Block(int start, int end) {

  /** Puts lines at the end, after a blank line. A text without a final line end still has none. */
  static String append(String text, String lines) {
    String lineEnd = TextFile.lineEnd(text);
    String block = lines.replace("\n", lineEnd);
    if (text.isEmpty()) {
      return block + lineEnd;
    }
    return text.endsWith("\n")
        ? text + lineEnd + block + lineEnd
        : text + lineEnd + lineEnd + block;
  }

  String replace(String text, String lines) {
    return text.substring(0, start)
        + lines.replace("\n", TextFile.lineEnd(text))
        + text.substring(end);
  }

  /** Undoes {@link #append}, also where the user has written more since. */
  String remove(String text) {
    String before = text.substring(0, start);
    String after = text.substring(end);
    String lineEnd = TextFile.lineEnd(text);
    String trimmed = dropEnd(before, lineEnd);
    if (after.isEmpty()) {
      return dropEnd(trimmed, lineEnd);
    }
    return (trimmed.endsWith("\n") ? trimmed : before) + after.replaceFirst("^\\r?\\n", "");
  }

  private static String dropEnd(String text, String end) {
    return text.endsWith(end) ? text.substring(0, text.length() - end.length()) : text;
  }
}
