package dev.wake.internal.redact;

import java.util.Locale;

/** What a variable's, a field's or a flag's name says of its value. */
final class Names {
  /** How likely the value is a secret. */
  enum Hint {
    NONE,
    /** {@code key}: only if it looks random, and is no hash. */
    FAINT,
    /** {@code token}, which a lexer has too: only if it is no word. */
    WEAK,
    /** {@code password}: unless it is plainly something else. */
    STRONG
  }

  private static final int LONGEST = 80;
  private static final String[] STEMS = {
    "pass", "pw", "secret", "token", "key", "auth", "cred", "sig", "sess"
  };
  private static final String END = "(?:_?[0-9]{1,2}|_(?:value|b64|base64|prod|dev|test|live))?";
  private static final Shape STRONG =
      new Shape(
          ".*(?:pass_?(?:word|wd|phrase|code)|secret|secret_key_base|_pwd?"
              + "|(?:db|sql|smtp|mail|ftp|ssh|redis|admin|root|user|store|key|require|default)_?pass"
              + "|(?:api|secret|access|private|auth|signing|encryption|master|license|account"
              + "|subscription)_?keys?"
              + "|(?:api|auth|access|refresh|bearer|bot|private|secret|security|session)_?token)"
              + END);
  private static final Shape WEAK =
      new Shape(
          "(?:.*token|(?:.*_)?(?:pass|pwd?|auth|creds|credentials?|sig"
              + "|key_data|amz_signature)|phpsessid|jsessionid)"
              + END);
  private static final Shape LOUD = new Shape(".*(?:TOKEN|_PASS)" + END);
  private static final Shape FAINT = new Shape("(?:.*_)?key" + END);
  private static final Shape PUBLIC =
      new Shape("(?:.*_)?(?:no|is|has|use|ask|show|public|pub|page|cache|idempotency)_[a-z]+");

  private Names() {}

  static Hint hint(String name) {
    String end = name.substring(Math.max(0, name.length() - LONGEST));
    if (!hasStem(end.toLowerCase(Locale.ROOT))) {
      return Hint.NONE;
    }
    String snake = snakeCase(end);
    if (PUBLIC.fits(snake)) {
      return Hint.NONE;
    }
    if (STRONG.fits(snake) || LOUD.fits(end)) {
      return Hint.STRONG;
    }
    return WEAK.fits(snake) ? Hint.WEAK : FAINT.fits(snake) ? Hint.FAINT : Hint.NONE;
  }

  /** Whether a name is spelled as an environment variable's is. */
  static boolean isLoud(String name) {
    return name.equals(name.toUpperCase(Locale.ROOT));
  }

  private static boolean hasStem(String lower) {
    for (String stem : STEMS) {
      if (lower.contains(stem)) {
        return true;
      }
    }
    return false;
  }

  private static String snakeCase(String name) {
    StringBuilder snake = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (Character.isUpperCase(c) && Character.isLowerCase(Words.charAt(name, i - 1))) {
        snake.append('_');
      }
      snake.append(c == '-' || c == '.' ? '_' : Character.toLowerCase(c));
    }
    return snake.toString();
  }
}
