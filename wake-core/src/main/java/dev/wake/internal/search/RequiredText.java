package dev.wake.internal.search;

/** Finds text that every match of an RE2 pattern holds, which is far quicker to look for. */
public final class RequiredText {
  private static final String CLASSES_AND_ANCHORS = "AbBdDsSwWznt";

  private RequiredText() {}

  /** The longest plain run outside of groups and classes. Empty where the syntax leaves a doubt. */
  public static String of(String regex) {
    String longest = "";
    StringBuilder run = new StringBuilder();
    int depth = 0;
    for (int at = 0; at < regex.length(); at++) {
      char c = regex.charAt(at);
      boolean plain = "\\[](){}|?*+.^$".indexOf(c) < 0;
      if (c == '\\') {
        c = ++at < regex.length() ? regex.charAt(at) : 'x';
        plain = !Character.isLetterOrDigit(c);
        if (!plain && CLASSES_AND_ANCHORS.indexOf(c) < 0) {
          return "";
        }
      } else if (c == '[' || c == '{') {
        at = endOf(regex, at);
      } else if (c == '(' || c == ')') {
        depth += c == '(' ? 1 : -1;
      }
      boolean flags =
          !plain && c == '(' && regex.startsWith("?", at + 1) && !regex.startsWith("?:", at + 1);
      if (at < 0 || depth < 0 || flags || (!plain && c == '|' && depth == 0)) {
        return "";
      }
      boolean optional = at + 1 < regex.length() && "?*{+".indexOf(regex.charAt(at + 1)) >= 0;
      if (plain && depth == 0 && !optional && !Character.isSurrogate(c)) {
        run.append(c);
      } else {
        longest = run.length() > longest.length() ? run.toString() : longest;
        run.setLength(0);
      }
    }
    return depth != 0 ? "" : run.length() > longest.length() ? run.toString() : longest;
  }

  /** Where a simple class or count ends, or -1. */
  private static int endOf(String regex, int start) {
    boolean count = regex.charAt(start) == '{';
    int first = regex.startsWith("[^", start) ? start + 2 : start + 1;
    for (int at = first; at < regex.length(); at++) {
      char c = regex.charAt(at);
      if (c == (count ? '}' : ']')) {
        return at == first ? -1 : at;
      } else if (count ? c != ',' && !Character.isDigit(c) : c == '[') {
        return -1;
      } else if (c == '\\') {
        at++;
      }
    }
    return -1;
  }
}
