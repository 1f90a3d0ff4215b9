package dev.wake.internal.search;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Porter's stemmer for English, after a look at the irregular forms that it cannot know. */
final class Stemmer {
  private static final Map<String, String> IRREGULAR =
      pairs(
          "ate:eat became:become began:begin begun:begin bought:buy broke:break broken:break"
              + " brought:bring built:build came:come caught:catch children:child chose:choose"
              + " chosen:choose dealt:deal drawn:draw drew:draw driven:drive drove:drive eaten:eat"
              + " fallen:fall fell:fall felt:feel flew:fly flown:fly forgot:forget forgotten:forget"
              + " found:find froze:freeze frozen:freeze gave:give given:give goes:go gone:go"
              + " got:get gotten:get grew:grow grown:grow heard:hear held:hold hid:hide hidden:hide"
              + " hung:hang indices:index kept:keep knew:know known:know led:lead lost:lose"
              + " made:make men:man meant:mean met:meet overridden:override overwritten:overwrite"
              + " overwrote:overwrite paid:pay ran:run rebuilt:rebuild rewritten:rewrite"
              + " rewrote:rewrite said:say sat:sit saw:see seen:see sent:send shown:show"
              + " slept:sleep sold:sell spent:spend spoke:speak spoken:speak stood:stand"
              + " stuck:stick taken:take taught:teach thought:think threw:throw thrown:throw"
              + " told:tell took:take understood:understand went:go women:woman won:win"
              + " written:write wrote:write");
  private static final Map<String, String> DOUBLE_ENDINGS =
      pairs(
          "ational:ate tional:tion enci:ence anci:ance izer:ize bli:ble alli:al entli:ent eli:e"
              + " ousli:ous ization:ize ation:ate ator:ate alism:al iveness:ive fulness:ful"
              + " ousness:ous aliti:al iviti:ive biliti:ble logi:log");
  private static final Map<String, String> LIGHT_ENDINGS =
      pairs("icate:ic ative: alize:al iciti:ic ical:ic ful: ness:");
  private static final Map<String, String> LAST_ENDINGS =
      pairs(
          "al: ance: ence: er: ic: able: ible: ant: ement: ment: ent: sion:s tion:t ou: ism: ate:"
              + " iti: ous: ive: ize:");

  private record Known(String word, String stem) {}

  /** Recent words by their hashes. A thread that misses another's entry stems the word again. */
  private static final @Nullable Known[] RECENT = new Known[4096];

  private Stemmer() {}

  /** The stem of a word in lower case. One that is not English stays as it is. */
  static String stem(String word) {
    if (word.length() < 3 || !Term.isWithin(word, 'a', 'z')) {
      return word;
    }
    int place = word.hashCode() & (RECENT.length - 1);
    Known known = RECENT[place];
    if (known == null || !known.word().equals(word)) {
      known = new Known(word, porter(word));
      RECENT[place] = known;
    }
    return known.stem();
  }

  private static String porter(String word) {
    String stem = withoutTense(singular(IRREGULAR.getOrDefault(word, word)));
    if (stem.endsWith("y") && shape(cut(stem, 1)).contains("v")) {
      stem = cut(stem, 1) + "i";
    }
    stem = replace(replace(replace(stem, DOUBLE_ENDINGS, 1), LIGHT_ENDINGS, 1), LAST_ENDINGS, 2);
    if (stem.endsWith("e")) {
      String rest = cut(stem, 1);
      stem = measure(rest) > 1 || (measure(rest) == 1 && !endsShort(rest)) ? rest : stem;
    }
    return stem.endsWith("ll") && measure(stem) > 1 ? cut(stem, 1) : stem;
  }

  private static String singular(String word) {
    if (word.endsWith("sses") || word.endsWith("ies")) {
      return cut(word, 2);
    }
    return word.endsWith("s") && !word.endsWith("ss") ? cut(word, 1) : word;
  }

  private static String withoutTense(String word) {
    if (word.endsWith("eed")) {
      return measure(cut(word, 3)) > 0 ? cut(word, 1) : word;
    }
    String stem = cut(word, word.endsWith("ed") ? 2 : word.endsWith("ing") ? 3 : 0);
    if (stem.length() == word.length() || !shape(stem).contains("v")) {
      return word;
    }
    char last = stem.charAt(stem.length() - 1);
    if (stem.length() > 3
        && stem.charAt(stem.length() - 2) == last
        && "aeioulsz".indexOf(last) < 0) {
      return cut(stem, 1);
    }
    boolean lostE = stem.endsWith("at") || stem.endsWith("bl") || stem.endsWith("iz");
    return lostE || (measure(stem) == 1 && endsShort(stem)) ? stem + "e" : stem;
  }

  /** Replaces the longest of some endings, if what stays is long enough. */
  private static String replace(String word, Map<String, String> endings, int least) {
    for (int at = Math.max(1, word.length() - 7); at < word.length() - 1; at++) {
      String replacement = endings.get(word.substring(at));
      if (replacement != null) {
        String rest = word.substring(0, at);
        return measure(least > 1 ? rest + replacement : rest) >= least ? rest + replacement : word;
      }
    }
    return word;
  }

  /** How often a consonant follows a vowel. */
  private static int measure(String word) {
    String shape = shape(word);
    return (shape.length() - shape.replace("vc", "").length()) / 2;
  }

  private static boolean endsShort(String word) {
    return shape(word).endsWith("cvc") && "wxy".indexOf(word.charAt(word.length() - 1)) < 0;
  }

  /** A "v" for each vowel, and a "c" for each consonant. */
  private static String shape(String word) {
    char[] shape = new char[word.length()];
    for (int i = 0; i < shape.length; i++) {
      char c = word.charAt(i);
      shape[i] = "aeiou".indexOf(c) >= 0 || (c == 'y' && i > 0 && shape[i - 1] == 'c') ? 'v' : 'c';
    }
    return new String(shape);
  }

  private static String cut(String word, int letters) {
    return word.substring(0, word.length() - letters);
  }

  private static Map<String, String> pairs(String text) {
    return Stream.of(text.split(" ", -1))
        .map(pair -> pair.split(":", -1))
        .collect(Collectors.toUnmodifiableMap(pair -> pair[0], pair -> pair[1]));
  }
}
