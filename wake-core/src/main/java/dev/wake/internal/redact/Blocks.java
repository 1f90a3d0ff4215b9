package dev.wake.internal.redact;

import java.util.BitSet;
import java.util.regex.Matcher;

/** Finds what spans lines: private keys, and text in {@code <private>} tags. */
final class Blocks {
  static final String OPEN = "<private>";
  private static final String CLOSE = "</private>";
  private static final String LABEL = "[A-Z0-9 ]{0,30}PRIVATE KEY(?: BLOCK)? ?-{0,5}";
  private static final Shape HEADER = new Shape("BEGIN " + LABEL);
  private static final Shape FOOTER = new Shape("END " + LABEL);
  private static final Shape PUTTY = new Shape("Private-Lines: [0-9]{1,3}");

  /** A line of a key, after a line end that may be escaped, quoted, numbered or a diff's. */
  private static final Shape LINE =
      new Shape(
          "(?:[\\s\"',+>#*|→-]|\\\\{1,4}[nr\"]?|[0-9]{1,6}(?=[\\t:→])[:]?){0,80}+"
              + "(?:(?:Proc-Type|DEK-Info|Version|Comment): [^\\n\\\\]{0,200}+"
              + "|((?:[A-Za-z0-9+/=]|\\\\/){1,200}+))");

  private static final int SHORTEST_LINE = 16;

  private Blocks() {}

  static void findKeys(String text, BitSet secret) {
    if (text.contains("PRIVATE KEY")) {
      bodiesAfter("BEGIN ", HEADER, text, secret);
      for (int at = text.indexOf("-END "); at >= 0; at = text.indexOf("-END ", at + 1)) {
        if (FOOTER.at(text, at + 1) != null) {
          bodyBefore(text, at, secret);
        }
      }
    }
    bodiesAfter("Private-Lines: ", PUTTY, text, secret);
  }

  /** A tag that is never closed hides the rest, unless only closed ones are asked for. */
  static void findPrivate(String text, boolean closedOnly, BitSet secret) {
    int depth = 0;
    int start = 0;
    for (int at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
      if (isTag(text, at, OPEN)) {
        start = depth++ == 0 ? at : start;
      } else if (depth > 0 && isTag(text, at, CLOSE) && --depth == 0) {
        secret.set(start, at + CLOSE.length());
      }
    }
    // PKey<Private> is a type.
    boolean type = text.startsWith("<Private>", start) && !Words.startsAt(text, start);
    if (depth > 0 && !closedOnly && !(type && depth == 1)) {
      secret.set(start, text.length());
    }
  }

  private static boolean isTag(String text, int at, String tag) {
    return text.regionMatches(true, at, tag, 0, tag.length());
  }

  /** A header with no key after it is only a mention. */
  private static void bodiesAfter(String start, Shape header, String text, BitSet secret) {
    int at = text.indexOf(start);
    while (at >= 0) {
      Matcher found = header.at(text, at);
      int next = found == null ? at + 1 : body(text, found.end(), secret);
      at = text.indexOf(start, next);
    }
  }

  private static int body(String text, int from, BitSet secret) {
    int first = -1;
    int end = from;
    int shortLines = 0;
    for (Matcher line = LINE.at(text, end); line != null; line = LINE.at(text, end)) {
      if (line.group(1) != null) {
        boolean full = line.group(1).length() >= SHORTEST_LINE;
        char next = Words.charAt(text, line.end());
        boolean alone = next != ' ' || text.startsWith(" --", line.end());
        shortLines = full ? 0 : shortLines + 1;
        if (FOOTER.at(text, line.start(1)) != null
            || (!full && (!alone || shortLines > 2 || (first < 0 && !endsKey(text, line.end()))))) {
          break;
        }
        first = first < 0 ? line.start(1) : first;
        secret.set(first < end ? end : first, line.end());
      }
      end = line.end();
    }
    return end;
  }

  private static boolean endsKey(String text, int at) {
    Matcher next = LINE.at(text, at);
    return next != null && next.group(1) != null && FOOTER.at(text, next.start(1)) != null;
  }

  /** The lines above a footer whose header was cut off. */
  private static void bodyBefore(String text, int footer, BitSet secret) {
    int end = footer;
    while (end > 0 && "-\r\n\t ".indexOf(text.charAt(end - 1)) >= 0) {
      end--;
    }
    int start = end;
    for (int at = end; at > 0 && !secret.get(at - 1); ) {
      int lineEnd = at;
      while (Words.isAlphanumeric(Words.charAt(text, at - 1))
          || "+/=\\".indexOf(Words.charAt(text, at - 1)) >= 0) {
        at--;
      }
      boolean ownLine = Words.charAt(text, at - 1) == '\n';
      if (at == lineEnd || (lineEnd - at < SHORTEST_LINE && !(ownLine && lineEnd == end))) {
        break;
      }
      start = at;
      while (at > 0 && Character.isWhitespace(text.charAt(at - 1))) {
        at--;
      }
    }
    if (end - start >= SHORTEST_LINE) {
      secret.set(start, end);
    }
  }
}
