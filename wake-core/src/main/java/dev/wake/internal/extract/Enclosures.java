package dev.wake.internal.extract;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the fences, elements and quotations of a message, in linear time. */
final class Enclosures {
  /** Stands for each character of what is enclosed. */
  static final char GAP = '\uFFFC';

  /** It runs from its opening mark to its closing one, or to the end of a message without one. */
  record Span(int start, int end, boolean closed) {}

  private static final Pattern TAG = Pattern.compile("<(/?)([A-Za-z][\\w-]*+)(?: [^<>]*+)?>");
  private static final Pattern SENTENCES = Pattern.compile("\\n|\\w[.!?] ");
  private static final int LONGEST_NAME = 200;

  private final char[] masked;
  private final List<Span> spans = new ArrayList<>();

  Enclosures(String message) {
    masked = message.toCharArray();
    fences(message);
    elements(masked());
    quotations(masked());
  }

  /** The message at its own length, with gaps. A quoted word or two is a name, and stays. */
  String masked() {
    return new String(masked);
  }

  /** Names are among them. */
  List<Span> spans() {
    return spans;
  }

  private void fences(String text) {
    int at = 0;
    while (at < text.length()) {
      char mark = text.charAt(at);
      int run = at + 1;
      if (mark == '`' || mark == '~' || mark == '"' || mark == '\'') {
        while (run < text.length() && text.charAt(run) == mark) {
          run++;
        }
      }
      at = run - at < 3 ? run : hide(at, endOfRun(text, run, mark, run - at));
    }
  }

  private static int endOfRun(String text, int from, char mark, int length) {
    int run = 0;
    for (int at = from; at < text.length(); at++) {
      run = text.charAt(at) == mark ? run + 1 : 0;
      if (run == length) {
        return at + 1;
      }
    }
    return -1;
  }

  private void elements(String text) {
    if (text.indexOf('<') < 0) {
      return;
    }
    Map<String, Integer> lastEnds = new HashMap<>();
    Matcher tag = TAG.matcher(text);
    while (tag.find()) {
      if (!tag.group(1).isEmpty()) {
        lastEnds.put(tag.group(2), tag.end());
      }
    }
    int at = text.indexOf('<');
    while (at >= 0) {
      int next = at + 1;
      if (text.startsWith("<!--", at)) {
        int close = text.indexOf("-->", at);
        next = hide(at, close < 0 ? -1 : close + 3);
      } else if (tag.region(at, text.length()).lookingAt() && tag.group(1).isEmpty()) {
        int end = lastEnds.getOrDefault(tag.group(2), -1);
        if (end > at && !isWordAt(text, at - 1)) {
          next = hide(at, end);
        } else if (startsLine(text, at)) {
          next = hide(at, -1);
        }
      }
      at = text.indexOf('<', next);
    }
  }

  private void quotations(String text) {
    String unclosed = "";
    int at = 0;
    while (at < text.length()) {
      char mark = text.charAt(at);
      int pair = "\"“«`'‘".indexOf(mark);
      boolean single = mark == '\'' || mark == '‘';
      if (pair < 0
          || unclosed.indexOf(mark) >= 0
          || (single && (isWordAt(text, at - 1) || !isLetterAt(text, at + 1)))) {
        at++;
        continue;
      }
      int close = single ? apostrophe(text, at + 1) : text.indexOf("\"”»`".charAt(pair), at + 1);
      if (close >= 0 && isName(text.substring(at, close + 1))) {
        spans.add(new Span(at, close + 1, true));
        at = close + 1;
      } else if (close >= 0 || mark == '"' || mark == '“') {
        at = hide(at, close < 0 ? -1 : close + 1);
      } else {
        unclosed += mark;
      }
    }
  }

  private static int apostrophe(String text, int from) {
    for (int at = from; at < text.length(); at++) {
      if ((text.charAt(at) == '\'' || text.charAt(at) == '’') && !isLetterAt(text, at + 1)) {
        return at;
      }
    }
    return -1;
  }

  private static boolean isName(String quotation) {
    return quotation.length() <= LONGEST_NAME
        && quotation.chars().filter(Character::isWhitespace).count()
            < (quotation.startsWith("`") ? 8 : 3)
        && !SENTENCES.matcher(quotation).find();
  }

  /** Returns where the gap ends. A negative end is that of the message. */
  private int hide(int start, int end) {
    Span span = new Span(start, end < 0 ? masked.length : end, end >= 0);
    spans.add(span);
    Arrays.fill(masked, start, span.end(), GAP);
    return span.end();
  }

  private static boolean startsLine(String text, int index) {
    int at = index;
    while (at > 0 && text.charAt(at - 1) == ' ') {
      at--;
    }
    return at == 0 || text.charAt(at - 1) == '\n';
  }

  private static boolean isWordAt(String text, int index) {
    return isLetterAt(text, index) || (index >= 0 && text.charAt(index) == '`');
  }

  private static boolean isLetterAt(String text, int index) {
    return index >= 0
        && index < text.length()
        && (Character.isLetterOrDigit(text.charAt(index)) || text.charAt(index) == '_');
  }
}
