package dev.wake.internal.redact;

import dev.wake.internal.redact.Names.Hint;
import dev.wake.internal.redact.Words.Value;
import java.util.BitSet;
import java.util.Locale;
import java.util.regex.Matcher;

/** Finds the value that is given to a telling name, in shell, settings, data, code or prose. */
final class Assignments {
  private static final String QUOTE = "\\\\{0,7}+[\"'`]";

  /** What may stand between a name and its value. The named group says which form it is. */
  private static final Shape LINK =
      new Shape(
          ("(?<tight>=(?![=>~ \\t]))"
                  + "|(?:Q,\\s{0,40}+|(?:Q)?,?\\s{1,40}+|Q: ?\\{ ?)"
                  + "(?:Q)?value(?:Q)?[:=] ?(?<pair>)"
                  + "|(?:: ?[\\w&.<>?\\[\\]]{1,30}+| string) ?= ?(?=Q)"
                  + "|(?:Q)?\\]?\\*{0,2}[ \\t]{0,40}+"
                  + "(?:=>|[:?!=]?==?|:(?!:)|：)\\*{0,2}[ \\t]{0,40}+"
                  + "(?:[bfru@\\[](?=Q))?(?<loose>)"
                  + "|\\((?=Q)|(?<call>Q, ?(?=Q))"
                  + "|>(?=[^<\\n]{1,500}+</)(?<element>)"
                  + "|(?<space>[ \\t]{1,40}+(?:\\\\\\r?\\n[ \\t]{0,40}+)?"
                  + "(?<verb>(?:is|was|to):? )?)")
              .replace("Q", QUOTE));

  private static final Shape LINE_END = new Shape("[ \\t]{0,40}+(?:[\\r\\n#]|\\\\n|\\z)");

  private Assignments() {}

  /** Returns where to go on from, after the name that ends at {@code at}. */
  static int find(String text, String name, int at, BitSet secret) {
    Hint hint = Names.hint(name);
    Matcher link = hint == Hint.NONE ? null : LINK.at(text, at);
    if (link == null) {
      return at;
    }
    // In `grep "password=" file`, the quote closes a string and opens none.
    int next = link.end();
    if ("\"'`".indexOf(Words.charAt(text, next)) >= 0
        && " \t\r\n),;".indexOf(Words.charAt(text, next + 1)) >= 0) {
      return at;
    }
    Value value = Words.valueAt(text, next);
    if (isSecret(text, name, hint, link, value)) {
      value.mark(secret);
      return value.end();
    }
    // A short value may hold an assignment of its own. A long one is not read twice.
    return value.text().length() < 500 ? at : value.end() - 200;
  }

  /** Whether a field of parsed data holds a secret. */
  static boolean holdsSecret(String name, String value) {
    Hint hint = Names.hint(name);
    return hint != Hint.NONE && !Values.standsIn(value) && isSecretLiteral(name, hint, value);
  }

  private static boolean isSecret(String text, String name, Hint hint, Matcher link, Value value) {
    String given = value.text();
    if (Values.standsIn(given)) {
      return false;
    }
    boolean flag = name.startsWith("-") && hint != Hint.FAINT;
    boolean spaced = link.group("space") != null;
    if (flag && link.group("verb") == null) {
      return value.quoted()
          || !spaced
          || !(given.startsWith("-")
              || given.startsWith("id=")
              || Values.isVocabulary(given)
              || (Names.isLoud(given) && Values.isIdentifier(given)));
    }
    if (link.group("call") != null) {
      return hint == Hint.STRONG && Values.isOpaque(given, 8) && !Names.isLoud(given);
    }
    if (spaced) {
      boolean sql = value.quoted() && name.equals("PASSWORD");
      boolean said = link.group("verb") != null;
      return sql
          || (!Values.isExpression(given)
              && !given.contains("://")
              && !given.contains("=" + Redactor.MARK)
              && (hint == Hint.STRONG
                  ? Values.isOpaque(given, said ? 6 : 7) && !isPair(given)
                  : said
                      ? Values.isOpaque(given, 20) && hint == Hint.WEAK
                      : Values.isRandom(given)));
    }
    if (value.quoted() || link.group("element") != null || link.group("pair") != null) {
      return link.group().equals("(")
          ? hint == Hint.STRONG && Values.isOpaque(given, 6)
          : isSecretLiteral(name, hint, given);
    }
    boolean tight = link.group("tight") != null;
    if (name.equals("PASS") && !tight) {
      return false; // a test's result
    }
    if (hint == Hint.STRONG && tight && Names.isLoud(name)) {
      return !Values.isExpression(given) || Values.isOpaque(given, 12);
    }
    if (Values.isExpression(given) && !isOddlyPunctuated(given)) {
      return false;
    }
    if (hint != Hint.STRONG) {
      return isSecretLiteral(name, hint, given);
    }
    return Values.isIdentifier(given)
        ? isSecretWord(text, name, tight, value)
        : given.length() > 3 && (tight || Values.isOpaque(given, 4) || endsLine(text, value));
  }

  private static boolean isSecretLiteral(String name, Hint hint, String value) {
    return switch (hint) {
      case NONE -> false;
      case FAINT ->
          Values.isRandom(value)
              || (Names.isLoud(name) && name.contains("_") && Values.isOpaque(value, 16));
      case WEAK -> Values.isOpaque(value, 8) && !value.startsWith("/") && !value.contains("://");
      // A label, or the name of the variable that holds it.
      case STRONG ->
          !Values.isVocabulary(value)
              && !value.equalsIgnoreCase(name)
              && !(Values.speaksOfSecrets(value)
                  && (value.contains(" ")
                      ? value.toLowerCase(Locale.ROOT).contains(name.toLowerCase(Locale.ROOT))
                      : Names.isLoud(value) && Values.isIdentifier(value)));
    };
  }

  /** A bare word is a password in a settings file, and a variable or a type in code. */
  private static boolean isSecretWord(String text, String name, boolean tight, Value value) {
    String word = value.text();
    if (Values.isOpaque(word, 16)) {
      return true;
    }
    boolean plain = word.equals(word.toLowerCase(Locale.ROOT)) && !word.contains("_");
    if (word.length() < 4
        || Values.isVocabulary(word)
        || name.toLowerCase(Locale.ROOT).endsWith(word.toLowerCase(Locale.ROOT))
        || (!plain && Values.speaksOfSecrets(word))
        || ",)".indexOf(Words.charAt(text, value.end())) >= 0) {
      return false;
    }
    return tight || word.length() >= 16 || (plain && endsLine(text, value));
  }

  /** A generated password may start as a call does. */
  private static boolean isOddlyPunctuated(String value) {
    return Values.isOpaque(value, 8) && value.chars().anyMatch(c -> "#%^~".indexOf(c) >= 0);
  }

  private static boolean isPair(String value) {
    int equals = value.indexOf('=');
    return equals > 0 && equals < value.length() - 2;
  }

  private static boolean endsLine(String text, Value value) {
    return LINE_END.at(text, value.end()) != null;
  }
}
