package dev.wake.internal.redact;

import java.util.BitSet;

/** Where names and values begin and end, in text that may be shell, code, data or prose. */
final class Words {
  /** A value without its quotes. */
  record Value(String text, int start, boolean quoted) {
    int end() {
      return start + text.length();
    }

    void mark(BitSet secret) {
      secret.set(start, end());
    }
  }

  private Words() {}

  static boolean isAlphanumeric(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
  }

  static boolean isInName(char c) {
    return isAlphanumeric(c) || c == '_' || c == '-' || c == '.';
  }

  /** An escape such as {@code \n} or {@code %3D} ends a word too. */
  static boolean startsAt(String text, int at) {
    return !isAlphanumeric(charAt(text, at - 1))
        || charAt(text, at - 2) == '\\'
        || charAt(text, at - 3) == '%';
  }

  /** Beyond either end, a text reads as line feeds. */
  static char charAt(String text, int at) {
    return at >= 0 && at < text.length() ? text.charAt(at) : '\n';
  }

  /** The value that starts at an index. An unclosed quote runs to the line's end. */
  static Value valueAt(String text, int at) {
    int opening = at;
    while (charAt(text, opening) == '\\' && opening < at + 7) {
      opening++;
    }
    char quote = charAt(text, opening);
    if (quote != '"' && quote != '\'' && quote != '`') {
      return bareAt(text, at);
    }
    String closing = text.substring(at, opening + 1);
    int start = text.startsWith(closing.repeat(3), at) ? at + 3 * closing.length() : opening + 1;
    int end = start;
    while (charAt(text, end) != '\n' && !text.startsWith(closing, end)) {
      end += text.charAt(end) == '\\' && charAt(text, end + 1) != '\n' ? 2 : 1;
    }
    return new Value(text.substring(start, end), start, true);
  }

  private static Value bareAt(String text, int start) {
    int end = start;
    while (!endsBare(text, end)) {
      end++;
    }
    while (end > start
        && ",;.)}]\\".indexOf(text.charAt(end - 1)) >= 0
        && !text.startsWith(Redactor.MARK, end - Redactor.MARK.length())) {
      end--;
    }
    return new Value(text.substring(start, end), start, false);
  }

  private static boolean endsBare(String text, int at) {
    char c = charAt(text, at);
    char next = charAt(text, at + 1);
    return switch (c) {
      case '"', '\'', '`' -> true;
      case '\\' -> next == 'n' || next == 'r';
      case '<' -> next == '/';
      case '&', ';', ',' -> (c == '&' && next == '&') || startsPair(text, at + 1);
      default -> Character.isWhitespace(c);
    };
  }

  /** Whether the next setting of a query or a connection string starts here. */
  private static boolean startsPair(String text, int start) {
    int end = start;
    while (isInName(charAt(text, end)) && end < start + 40) {
      end++;
    }
    return end > start && charAt(text, end) == '=';
  }
}
