package dev.wake.internal.text;

import dev.wake.internal.redact.Redactor;
import java.util.regex.Pattern;

/** Shortens and cleans text without ever leaving half a surrogate pair. */
public final class Text {
  private static final String ELLIPSIS = "…";
  private static final int ELLIPSIS_BYTES = 3;
  private static final char ESC = 0x1b;
  private static final Pattern TERMINAL_SEQUENCE =
      Pattern.compile("\\x1b(?:\\[[0-?]*[ -/]*[@-~]|\\][^\\x07\\x1b\\n]*(?:\\x07|\\x1b\\\\))");

  private Text() {}

  /** Replaces each lone surrogate, which makes a model's API reject a whole request. */
  public static String wellFormed(String text) {
    char[] repaired = null;
    int i = 0;
    while (i < text.length() && text.charAt(i) < Character.MIN_SURROGATE) {
      i++;
    }
    while (i < text.length()) {
      int point = text.codePointAt(i);
      if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        if (repaired == null) {
          repaired = text.toCharArray();
        }
        repaired[i] = 0xfffd;
      }
      i += Character.charCount(point);
    }
    return repaired == null ? text : new String(repaired);
  }

  /** The size in UTF-8. */
  public static int bytes(CharSequence text) {
    int size = 0;
    for (int i = 0; i < text.length(); i++) {
      size += width(text.charAt(i));
    }
    return size;
  }

  /** The start of the text in at most {@code limit} UTF-8 bytes, with an ellipsis if it was cut. */
  public static String head(String text, int limit) {
    if (fits(text, limit)) {
      return text;
    }
    int end = 0;
    int room = limit - ELLIPSIS_BYTES;
    while (width(text.charAt(end)) <= room) {
      room -= width(text.charAt(end++));
    }
    if (end > 0 && Character.isHighSurrogate(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(0, end) + ELLIPSIS;
  }

  /** The end of the text in at most {@code limit} UTF-8 bytes, with an ellipsis if it was cut. */
  public static String tail(String text, int limit) {
    if (fits(text, limit)) {
      return text;
    }
    int start = text.length();
    int room = limit - ELLIPSIS_BYTES;
    while (width(text.charAt(start - 1)) <= room) {
      room -= width(text.charAt(--start));
    }
    if (start < text.length() && Character.isLowSurrogate(text.charAt(start))) {
      start++;
    }
    return ELLIPSIS + text.substring(start);
  }

  /** Drops terminal escapes, control characters and invisible text. Line feeds and tabs stay. */
  public static String printable(String text) {
    if (isPlainAscii(text, true)) {
      return text;
    }
    String plain = text.indexOf(ESC) < 0 ? text : TERMINAL_SEQUENCE.matcher(text).replaceAll("");
    plain = wellFormed(plain).replace("\r\n", "\n");
    StringBuilder out = new StringBuilder(plain.length());
    int i = 0;
    while (i < plain.length()) {
      int point = plain.codePointAt(i);
      i += Character.charCount(point);
      if (breaksLine(point)) {
        out.append('\n');
      } else if (point == '\t' || !isHidden(point)) {
        out.appendCodePoint(point);
      }
    }
    return out.toString();
  }

  /** {@link #printable} on one line, each run of white space made one space. */
  public static String oneLine(String text) {
    if (isPlainAscii(text, false) && !text.contains("  ")) {
      return text.strip();
    }
    String plain = printable(text).strip();
    StringBuilder out = new StringBuilder(plain.length());
    boolean gap = false;
    for (int i = 0; i < plain.length(); i++) {
      char c = plain.charAt(i);
      boolean space = Character.isWhitespace(c);
      if (!space || !gap) {
        out.append(space ? ' ' : c);
      }
      gap = space;
    }
    return out.toString();
  }

  /** Users' text as an error message cites it: masked, short, on one line and in quotes. */
  public static String quoted(String text) {
    return '"' + head(oneLine(Redactor.BUILT_IN.head(text, 400)), 80) + '"';
  }

  /** "1 file", "2 files". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Whether a terminal or a reader would not show this code point as a character of its own. */
  static boolean isHidden(int point) {
    return Character.isISOControl(point)
        || (point >= 0x202a && point <= 0x202e) // direction overrides
        || (point >= 0x2066 && point <= 0x2069) // direction isolates
        || (point >= 0xe0000 && point <= 0xe007f); // tags, which spell ASCII invisibly
  }

  private static boolean isPlainAscii(String text, boolean withLines) {
    for (int i = 0, end = text.length(); i < end; i++) {
      char c = text.charAt(i);
      if ((c < ' ' || c > '~') && !(withLines && (c == '\n' || c == '\t'))) {
        return false;
      }
    }
    return true;
  }

  private static boolean breaksLine(int point) {
    return (point >= '\n' && point <= '\r') || point == 0x85 || point == 0x2028 || point == 0x2029;
  }

  private static boolean fits(String text, int limit) {
    return text.length() <= limit / 3 || (text.length() <= limit && bytes(text) <= limit);
  }

  private static int width(char c) {
    return c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
  }
}
