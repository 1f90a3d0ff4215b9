package dev.wake.bench.memory;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Decides whether one text quotes another: whether it holds five words of its prose in a row. */
final class Prose {
  private static final int RUN = 5;
  private static final Pattern WRAPPERS =
      Pattern.compile(
          "(?s)<(system[_-]instruction|system-reminder|ide_\\w+)>.*?</\\1>"
              + "|<task-notification>.*"
              + "|Implement the following plan:"
              + "|If you need specific details from before exiting plan mode.*");
  private static final Pattern SPACE = Pattern.compile("[\\s\\h]+");
  private static final Pattern NOT_LETTERS = Pattern.compile("\\P{L}+");

  private Prose() {}

  /** A prompt without what the client added to it. */
  static String unwrap(String prompt) {
    return WRAPPERS.matcher(prompt).replaceAll("").strip();
  }

  static boolean quotes(String text, String source) {
    return !Collections.disjoint(runs(List.of(words(text))), runs(passages(source)));
  }

  static boolean isQuotable(String source) {
    return passages(source).stream().anyMatch(passage -> passage.size() >= RUN);
  }

  static int count(String source) {
    return passages(source).stream().mapToInt(List::size).sum();
  }

  /** The stretches of words between code fences, paths and addresses. */
  private static List<List<String>> passages(String source) {
    List<List<String>> passages = new ArrayList<>();
    List<String> passage = new ArrayList<>();
    boolean fenced = false;
    for (String line : source.lines().toList()) {
      boolean fence = line.stripLeading().startsWith("```");
      fenced ^= fence && line.indexOf("```") == line.lastIndexOf("```");
      for (String token : SPACE.splitAsStream(line).toList()) {
        if (!fence && !fenced && !token.contains("/")) {
          passage.addAll(words(token));
        } else if (!passage.isEmpty()) {
          passages.add(passage);
          passage = new ArrayList<>();
        }
      }
    }
    passages.add(passage);
    return passages;
  }

  private static List<String> words(String text) {
    return SPACE
        .splitAsStream(text)
        .map(token -> NOT_LETTERS.matcher(token).replaceAll("").toLowerCase(Locale.ROOT))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static Set<List<String>> runs(List<List<String>> passages) {
    Set<List<String>> runs = new HashSet<>();
    for (List<String> words : passages) {
      for (int end = RUN; end <= words.size(); end++) {
        runs.add(words.subList(end - RUN, end));
      }
    }
    return runs;
  }
}
