package dev.wake.internal.input;

/**
 * Gathers one JSON object's text, a character at a time. An object that would not fit in memory
 * once parsed is abridged and stays valid: its long strings lose their middle, and then its lists
 * their end.
 */
final class ObjectText {
  /** What a parsed value takes beyond its text, counted in characters. */
  private static final int VALUE_COST = 16;

  /** A string keeps at least this many characters at each end. */
  private static final int END = 32 * 1024;

  private static final int NOT_DROPPING = Integer.MAX_VALUE;

  private final long room;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder tail = new StringBuilder();
  private String beforeTail = "";
  private long values;
  private int braces;
  private int depth;
  private int droppingAt = NOT_DROPPING;
  private boolean inString;
  private boolean inTail;
  private int stringStart;
  private boolean escaped;
  private int digitsLeft;
  private boolean whole = true;

  /** Nothing is abridged within {@code room} characters, and no more than twice that is kept. */
  ObjectText(long room) {
    this.room = room;
  }

  void add(char c) {
    if (inString) {
      addToString(c);
    } else {
      addOutsideString(c);
    }
  }

  /** Takes what ASCII of a string needs no closer look, and says how much that was. */
  int addPlain(char[] chars, int from, int to) {
    if (!inString
        || escaped
        || digitsLeft > 0
        || inTail
        || droppingAt != NOT_DROPPING
        || cost() + to - from > room) {
      return 0;
    }
    int end = from;
    while (end < to
        && chars[end] >= ' '
        && chars[end] < 0x80
        && chars[end] != '"'
        && chars[end] != '\\') {
      end++;
    }
    text.append(chars, from, end - from);
    return end - from;
  }

  boolean inString() {
    return inString;
  }

  boolean isClosed() {
    return braces == 0;
  }

  boolean isWhole() {
    return whole;
  }

  String text() {
    return text.toString();
  }

  private void addToString(char c) {
    boolean mayCutHere = !escaped && digitsLeft == 0;
    inString = escaped || c != '"';
    digitsLeft = escaped && c == 'u' ? 4 : Math.max(0, digitsLeft - 1);
    escaped = !escaped && c == '\\';
    inTail = inTail || (mayCutHere && cost() > room && text.length() - stringStart > END);
    if (!inTail) {
      keep(c);
      return;
    }
    if (mayCutHere && tail.length() >= END) {
      whole &= beforeTail.isEmpty();
      beforeTail = tail.toString();
      tail.setLength(0);
    }
    if (tail.length() < 2 * END) { // Only broken escapes leave no place to cut.
      tail.append(c);
    }
    if (!inString) {
      text.append(beforeTail).append(tail);
      beforeTail = "";
      tail.setLength(0);
      inTail = false;
    }
  }

  private void addOutsideString(char c) {
    switch (c) {
      case '"' -> {
        inString = true;
        stringStart = text.length();
      }
      case '{', '[' -> {
        braces += c == '{' ? 1 : 0;
        depth++;
      }
      case '}', ']' -> {
        braces -= c == '}' ? 1 : 0;
        droppingAt = --depth < droppingAt ? NOT_DROPPING : droppingAt;
      }
      case ',' -> {
        // The object's own fields go last: they say what it is.
        if (droppingAt == NOT_DROPPING && cost() > room + room / (depth > 1 ? 4 : 2)) {
          droppingAt = depth;
        }
      }
      case ' ', '\t', '\r', '\n' -> {
        if (cost() > room) {
          return;
        }
      }
      default -> {}
    }
    values += droppingAt == NOT_DROPPING && (c == ',' || c == '{' || c == '[') ? 1 : 0;
    keep(c);
  }

  private void keep(char c) {
    if (droppingAt == NOT_DROPPING && cost() < 2 * room) {
      text.append(c);
    } else {
      whole = false;
    }
  }

  private long cost() {
    return text.length() + values * VALUE_COST;
  }
}
