package dev.wake.internal.recall;

import dev.wake.internal.episode.FileNames;
import dev.wake.internal.episode.Whereabouts;
import dev.wake.internal.search.Keywords;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts first the files whose names a prompt speaks of, and leaves out those that it names. */
final class LikelyFiles {
  private static final Pattern FILE =
      Pattern.compile("(?<![\\w.-])[\\w.-]{1,80}\\.[A-Za-z]\\w{0,9}\\b");
  private static final double BY_NAME = 4;

  /** For the test of a file that the prompt names, or the file of a test. */
  private static final double BY_TWIN = 5;

  private LikelyFiles() {}

  static List<String> of(Map<String, Double> weights, String prompt) {
    Set<String> named =
        FILE.matcher(prompt).results().map(match -> match.group()).collect(Collectors.toSet());
    Set<String> twins = named.stream().map(FileNames::subject).collect(Collectors.toSet());
    Set<String> asked = Keywords.withParts(prompt);
    Map<String, Set<String>> words = new HashMap<>();
    Map<String, Integer> holders = new HashMap<>();
    for (String file : weights.keySet()) {
      words.put(file, Keywords.withParts(FileNames.subject(file)));
      words.getOrDefault(file, Set.of()).forEach(word -> holders.merge(word, 1, Integer::sum));
    }
    Map<String, Double> raised = new HashMap<>();
    words.forEach(
        (file, own) -> {
          double shared =
              own.stream()
                  .filter(asked::contains)
                  .mapToDouble(
                      word ->
                          1
                              - Math.log(holders.getOrDefault(word, 1))
                                  / Math.log(words.size() + 1.0))
                  .sum();
          double factor =
              1
                  + BY_NAME * shared / Math.sqrt(Math.max(1, own.size()))
                  + (twins.contains(FileNames.subject(file)) ? BY_TWIN : 0);
          if (!named.contains(FileNames.name(file)) && !prompt.contains(file)) {
            raised.put(file, weights.getOrDefault(file, 0.0) * factor);
          }
        });
    return List.copyOf(Whereabouts.ranked(raised).keySet());
  }
}
