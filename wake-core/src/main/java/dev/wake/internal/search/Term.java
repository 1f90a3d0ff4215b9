package dev.wake.internal.search;

import dev.wake.internal.text.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A word of a text, as the indexes keep it.
 *
 * @param word in lower case, and without accents
 * @param extra whether it is another reading of its neighbours: a whole camelCase word beside its
 *     parts, or a character beside the pairs of a script without spaces
 */
public record Term(String word, String stem, int start, int end, boolean extra) {
  private static final int MAX_LENGTH = 48;
  private static final Pattern ACCENT = Pattern.compile("[\\u0300-\\u036f]");
  private static final Set<String> STOP_WORDS =
      Set.of(
          ("a about after again all also am an and any are as at be because been before being"
               + " between both but by can could d did didn do does doesn doing don during each for"
               + " from had has have having he her here hers herself him himself his how i if in"
               + " into is isn it its itself just ll m many may me might more most much my no nor"
               + " not of on only or other our ours out over re s shall she should so some such t"
               + " than that the their theirs them then there these they this those through to too"
               + " up us ve very was wasn we were what when where which while who whom whose why"
               + " will with would you your yours")
              .split(" ", -1));

  /** A text's terms in their order. Punctuation parts words, so paths and snake_case fall apart. */
  public static List<Term> in(String text) {
    List<Term> terms = new ArrayList<>();
    int at = 0;
    while (at < text.length()) {
      int first = text.codePointAt(at);
      int end = at + Character.charCount(first);
      if (Character.isLetterOrDigit(first)) {
        while (end < text.length() && continues(first, text.codePointAt(end))) {
          end += Character.charCount(text.codePointAt(end));
        }
        if (isUnspaced(first)) {
          addPairs(text, at, end, terms);
        } else {
          addParts(text, at, end, terms);
        }
      }
      at = end;
    }
    return terms;
  }

  /** The terms of a query that say what it is about, each once. All, if it has only stop words. */
  public static List<Term> asked(String query) {
    List<Term> all = in(Text.head(query, 8_000));
    all.removeIf(term -> term.extra && isUnspaced(term.word.codePointAt(0)));
    List<Term> telling = all.stream().filter(term -> !term.isStopWord()).toList();
    Set<String> seen = new HashSet<>();
    return (telling.isEmpty() ? all : telling)
        .stream().filter(term -> seen.add(term.stem)).limit(32).toList();
  }

  public boolean isStopWord() {
    return STOP_WORDS.contains(word);
  }

  /** Whether longer words that start with it may be meant, as "auth" means "authentication". */
  public boolean mayBeShortened() {
    return word.length() >= 3 && stem.length() >= 3 && word.chars().allMatch(Character::isLetter);
  }

  static boolean isUnspaced(int point) {
    return point >= 0xe00
        && switch (Character.UnicodeScript.of(point)) {
          case HAN, HIRAGANA, KATAKANA, HANGUL, THAI, LAO, KHMER -> true;
          // The long-vowel and voicing marks belong to no one script.
          default -> "\u30fc\uff70\uff9e\uff9f".indexOf(point) >= 0;
        };
  }

  /** A word in lower case, without accents and in the usual width. */
  static String plain(String word) {
    if (isWithin(word, 0, 0x7f)) {
      return word.toLowerCase(Locale.ROOT);
    }
    String apart = Normalizer.normalize(word, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
    return Normalizer.normalize(ACCENT.matcher(apart).replaceAll(""), Normalizer.Form.NFC)
        .replace("ß", "ss")
        .replace("æ", "ae")
        .replace("œ", "oe")
        .replace('ø', 'o')
        .replace('ł', 'l')
        .replace('đ', 'd')
        .replace('ı', 'i')
        .replace('ς', 'σ');
  }

  static boolean isWithin(String word, int lowest, int highest) {
    for (int i = 0; i < word.length(); i++) {
      if (word.charAt(i) < lowest || word.charAt(i) > highest) {
        return false;
      }
    }
    return true;
  }

  private static boolean continues(int first, int next) {
    int type = Character.getType(next);
    return type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK
        || (Character.isLetterOrDigit(next) && isUnspaced(first) == isUnspaced(next));
  }

  private static void addParts(String text, int start, int end, List<Term> terms) {
    int from = start;
    for (int i = start + 1; i < end; i++) {
      // The last capital of HTTPServer starts a word. That of URLs does not.
      if (Character.isUpperCase(text.charAt(i))
          && (Character.isLowerCase(text.charAt(i - 1))
              || (i + 2 < end && Character.isLowerCase(text.charAt(i + 1))))) {
        add(text, from, i, false, terms);
        from = i;
      }
    }
    add(text, from, end, false, terms);
    if (from > start) {
      add(text, start, end, true, terms);
    }
  }

  private static void add(String text, int start, int end, boolean extra, List<Term> terms) {
    String plain = plain(text.substring(start, end));
    // A ligature may unfold to several words.
    String word = isWithin(plain, '0', Character.MAX_VALUE) ? plain : plain.replaceAll("[ -/]", "");
    if (!word.isEmpty()) {
      word = Text.head(word, MAX_LENGTH);
      terms.add(new Term(word, Stemmer.stem(word), start, end, extra));
    }
  }

  /** Without spaces, each pair of characters stands for a word. */
  private static void addPairs(String text, int start, int end, List<Term> terms) {
    int[] points = plain(text.substring(start, end)).codePoints().toArray();
    for (int i = 0; i < points.length; i++) {
      int at = Math.min(start + i, end - 1);
      if (i + 1 < points.length) {
        String pair = new String(points, i, 2);
        terms.add(new Term(pair, pair, at, Math.min(at + 2, end), false));
      }
      String single = Character.toString(points[i]);
      terms.add(new Term(single, single, at, at + 1, points.length > 1));
    }
  }
}
