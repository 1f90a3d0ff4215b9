package dev.wake.internal.redact;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A regular expression that is compiled at its first use: most hooks need none of them. */
final class Shape {
  private final String regex;
  private volatile @Nullable Pattern compiled;

  Shape(String regex) {
    this.regex = regex;
  }

  boolean fits(String text) {
    return matcher(text).matches();
  }

  boolean occursIn(String text) {
    return matcher(text).find();
  }

  /** The match that starts at an index, if there is one. */
  @Nullable Matcher at(String text, int index) {
    Matcher match = matcher(text).region(index, text.length()).useTransparentBounds(true);
    return match.lookingAt() ? match : null;
  }

  private Matcher matcher(String text) {
    Pattern pattern = compiled;
    if (pattern == null) {
      pattern = Pattern.compile(regex);
      compiled = pattern;
    }
    return pattern.matcher(text);
  }
}
