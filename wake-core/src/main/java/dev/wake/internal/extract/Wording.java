package dev.wake.internal.extract;

import java.util.Optional;
import java.util.regex.Pattern;

/** What every kind of finding asks of a sentence. */
final class Wording {
  private static final int MAX_LENGTH = 400;

  private static final Pattern OPENER =
      of(
          "^(?:(?:no|nope|ok|okay|yes|yeah|right|good|great|thanks|wait|hey|oh|ugh|actually|again"
              + "|btw|by the way|important|note|rule|reminder|remember|one more thing|seriously"
              + "|that's wrong|for the record|claude|codex|gemini)\\s*[,:;!—–-]+\\s*"
              + "|(?:also|and|but|so|please|just|ok|okay|remember (?:that|to)|keep in mind that"
              + "|in the end),?\\s+)++");

  /** It is a question, a guess, or about this one time. */
  private static final Pattern PASSING =
      of(
          "\\?|…|\\b(?:maybe|perhaps|might|probably|i (?:think|guess|wonder)|not sure|for"
              + " now|yet|for the (?:moment|time being)|right now|today|tonight|temporar\\w+|this"
              + " (?:time|once)|(?:in|for|during|of) this"
              + " (?:task|pr|session|change|commit|run|step|turn|answer|conversation|chat|case|one|fix|test|function|method|refactor\\w*|review)|until"
              + " (?:i|we|you)|just kidding|lol|at the moment|(?:is|are) down|a chance)\\b");

  private static final Pattern POINTS_BACK =
      of(
          "(?:\\S+ ){0,4}(?:it|that|this|them|those|these|so|one|option \\w+)"
              + "(?: (?:again|here|instead|way|approach|change|first|too|please))*");

  private static final Pattern PICKS =
      of(
          "\\bthe (?:(?:first|second|third|other)"
              + " (?:approach|option|design|version|way|idea)|(?<!over the |than the )\\w+"
              + " one|former|latter)\\b"
              + "|\\b(?:your|my) (?:suggestion|idea|proposal|version|approach)\\b");

  private Wording() {}

  static Pattern of(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  /** The sentence without its opening words and its closing mark, if it may be meant to last. */
  static Optional<String> core(String sentence) {
    return Optional.of(sentence)
        .filter(text -> text.length() <= MAX_LENGTH && !PASSING.matcher(text).find())
        .map(text -> trimmed(OPENER.matcher(text).replaceFirst("")))
        .filter(text -> !text.endsWith(":"));
  }

  /** Whether a phrase says nothing without the conversation around it. */
  static boolean pointsBack(String phrase) {
    return POINTS_BACK.matcher(phrase).matches();
  }

  static String trimmed(String text) {
    return text.strip().replaceFirst("[\\s.!,;—–-]+$", "");
  }

  /** Whether a phrase picks one of several things that only the conversation shows. */
  static boolean picks(String phrase) {
    return PICKS.matcher(phrase).find();
  }

  /** A name such as {@code pnpm} keeps its case, so only common first words change. */
  static String capitalised(String text) {
    return text.matches(
            "(?:i|we|you|let's|use|never|always|don't|do|stop|from|in|going|\\w+ing)\\b.*")
        ? Character.toUpperCase(text.charAt(0)) + text.substring(1)
        : text;
  }
}
