package dev.wake.internal.redact;

import java.util.Locale;

/** Tells a secret from what else stands in its place: a variable, a type, a call or a word. */
final class Values {
  private static final Shape STAND_IN =
      new Shape(
          "(?s)\\$[{(].*|\\$(?:[A-Z_][A-Z0-9_]*+|[a-z_][A-Za-z_]*+|[0-9]|env:\\w++)(?:[/:.-].*)?|[#%]?\\{.*|<[\\w"
              + " -]*+>?|%\\w++%|%(?:\\(\\w++\\))?[sdvqr]|[^\\p{L}\\p{N}]*+|\\[?REDACTED\\]?|(?i:x{3,8}|your[_"
              + " -][a-z_ -]*+|true|false|null|none|nil|undefined)"
              + "|(?:~|\\.{1,2}|/(?:home|etc|run|var|tmp|usr|opt|Users|path|work))/.*");
  private static final Shape EXPRESSION =
      new Shape(
          "(?s)[&*!@]{0,2}(?:[A-Za-z_][A-Za-z_.:?>-]*+|\\w++\\.[\\w.]++|[a-z0-9]++_\\w++)"
              + "!?[(\\[<].*|[(\\[].*|[&*!@:]{1,2}[A-Za-z_.]++"
              + "|[A-Za-z_$]++(?:\\??\\.|::|->)[A-Za-z_][\\w.?:>!-]*+");
  private static final Shape DOTTED_PASSWORD = new Shape("(?!self|this|args)[a-z.]++[0-9]++");
  private static final Shape IDENTIFIER = new Shape("[\\p{L}_-]++[?!:]?");
  private static final Shape ABOUT_SECRETS =
      new Shape("(?i)pass|pwd|secret|token|key|cred|auth|hash");
  private static final Shape VOCABULARY =
      new Shape(
          "(?i)str|string|text|bytes|int|bool|boolean|number|any|unknown|object|char|varchar"
              + "|required|optional|missing|invalid|incorrect|wrong|expired|empty|unset|hidden"
              + "|yes|no|on|off|ok|read|write|await|new|value|input|data|flag|option|argument"
              + "|parameter|is|and|or|to|for|in|the|a|an|with|as|if|it|not|from|instead|was|when");
  private static final Shape TECHNICAL =
      new Shape(
          "(?i)(?:sha|md|aes|rsa|hs|rs|es|ed|base|utf|argon|pbkdf|oauth|v|u?int|rfc)"
              + "-?[0-9]{1,5}[a-z]{0,2}(?:[-.][a-z0-9]{1,10}){0,3}"
              + "|[0-9]{1,4}-[a-z-]{1,12}|[0-9]{4}-[0-9]{2}-[0-9TZ:.-]++"
              + "|[\\w./-]+\\.(?:py|[jt]sx?|java|go|rs|rb|md|txt|json|ya?ml|pem)[0-9:]*+");
  private static final Shape HASH = new Shape("[0-9a-f-]++");
  private static final Shape RANDOM = new Shape("[\\w+/=-]{20,}+");
  private static final int LONGEST_PLAIN = 200;

  private Values() {}

  /** Whether it is empty, or names where the secret is kept: {@code $TOKEN}, {@code <key>}. */
  static boolean standsIn(String value) {
    return STAND_IN.fits(value);
  }

  static boolean isExpression(String value) {
    return value.length() < LONGEST_PLAIN && EXPRESSION.fits(value) && !DOTTED_PASSWORD.fits(value);
  }

  static boolean isIdentifier(String value) {
    return IDENTIFIER.fits(value);
  }

  static boolean speaksOfSecrets(String value) {
    return ABOUT_SECRETS.occursIn(value);
  }

  /** Whether it is a type's name, or a word that follows "password" in prose. */
  static boolean isVocabulary(String value) {
    return VOCABULARY.fits(value);
  }

  /** Whether it is no word: it has letters and digits, or many changes of case. */
  static boolean isOpaque(String value, int shortest) {
    int digits = 0;
    int humps = 0;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (Character.isWhitespace(c)) {
        return false;
      }
      digits += Character.isDigit(c) ? 1 : 0;
      humps +=
          Character.isUpperCase(c) && Character.isLowerCase(Words.charAt(value, i - 1)) ? 1 : 0;
    }
    return value.length() >= shortest
        && ((digits > 0 && digits < value.length()) || (humps > 3 && humps * 6 > value.length()))
        && !(value.length() < LONGEST_PLAIN && TECHNICAL.fits(value));
  }

  /** Whether it looks generated, and is neither a hash nor a UUID. */
  static boolean isRandom(String value) {
    return RANDOM.fits(value)
        && !HASH.fits(value)
        && !value.equals(value.toLowerCase(Locale.ROOT))
        && !Names.isLoud(value)
        && isOpaque(value, 20);
  }
}
