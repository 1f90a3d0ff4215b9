package dev.wake.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/** Seeded text whose words are as unevenly frequent as a real project's. */
final class Prose {
  private static final List<String> WORDS = vocabulary();
  private static final List<String> FILLERS =
      List.of("the", "a", "in", "for", "with", "to", "of", "and");

  private final Random random;

  Prose(long seed) {
    random = new Random(seed);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  String oneOf(String... choices) {
    return choices[below(choices.length)];
  }

  /** By Zipf's law. */
  String word() {
    return WORDS.get(skewed(WORDS.size()));
  }

  String sentence(int words) {
    StringJoiner text = new StringJoiner(" ");
    for (int i = 0; i < words; i++) {
      text.add(i % 3 == 2 ? FILLERS.get(below(FILLERS.size())) : word());
    }
    return text.toString();
  }

  String folder() {
    return "src/" + WORDS.get(below(60));
  }

  /** One of 6,000. */
  String file() {
    return folder() + "/" + WORDS.get(skewed(100)) + ".js";
  }

  String code(int lines) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < lines; i++) {
      text.append("  const %s = %s.%s(\"%s\");\n".formatted(word(), word(), word(), word()));
    }
    return text.toString();
  }

  private int skewed(int bound) {
    return (int) (8 * Math.pow((bound + 8) / 8.0, random.nextDouble())) - 8;
  }

  private static List<String> vocabulary() {
    List<String> roots =
        List.of(
            ("cart invoice refund session queue cache price stock account billing schema worker"
                 + " token report export import layout button review coupon address parcel ledger"
                 + " router locale metric tenant upload filter webhook catalog vendor payout"
                 + " profile search banner widget socket bundle theme limit retry index shard event"
                 + " audit policy quota batch stream draft label ticket avatar wallet receipt"
                 + " basket courier region margin")
                .split(" ", -1));
    List<String> words = new ArrayList<>(roots);
    roots.forEach(first -> roots.forEach(second -> words.add(first + second)));
    return words;
  }
}
