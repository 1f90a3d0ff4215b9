package dev.wake.internal.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A call of {@code find}: what it finds, and what it does with that. */
public record Find(List<String> arguments) {
  private static final Set<String> RUNS = Set.of("-exec", "-execdir", "-ok", "-okdir");
  private static final Set<String> NO_FILTER =
      Set.of(
          "-type",
          "-mindepth",
          "-depth",
          "-print",
          "-print0",
          "-delete",
          "-xdev",
          "-name",
          "-iname",
          "-path",
          "-maxdepth");

  public boolean deletes() {
    return arguments.contains("-delete");
  }

  /**
   * For each starting folder, a glob of what is found; or an unknown file in it, where the tests
   * are beyond a glob.
   */
  public List<String> found() {
    List<String> own =
        arguments.stream()
            .dropWhile(word -> word.matches("-[HLP]"))
            .takeWhile(word -> !RUNS.contains(word))
            .toList();
    List<String> starts = own.stream().takeWhile(word -> !word.matches("(?s)-.*|[(!]")).toList();
    List<String> tests = own.subList(starts.size(), own.size());
    boolean plain =
        tests.stream().allMatch(word -> NO_FILTER.contains(word) || !word.matches("(?s)-.*|[(!]"));
    Options options = Options.of(tests, "-name -iname -path -maxdepth", false);
    if (plain && options.values("-path").size() == 1 && !options.has("-name -iname")) {
      return List.of(
          options.values("-path").get(0).replaceFirst("^\\*/", "**/").replaceFirst("/\\*$", "/**"));
    }
    List<String> names = options.values("-name -iname");
    String below =
        !plain || names.size() > 1 || options.has("-path")
            ? SimpleCommand.UNKNOWN
            : (options.values("-maxdepth").contains("1") ? "" : "**/")
                + (names.isEmpty() ? "*" : names.get(0));
    return (starts.isEmpty() ? List.of(".") : starts)
        .stream().limit(100).map(start -> start + "/" + below).toList();
  }

  /** The commands that it runs on what it finds. */
  List<List<String>> commands(Budget budget) {
    List<String> found = found();
    List<List<String>> commands = new ArrayList<>();
    int at = 0;
    while (at < arguments.size()) {
      if (RUNS.contains(arguments.get(at++))) {
        List<String> words =
            arguments.subList(at, arguments.size()).stream()
                .takeWhile(word -> !word.equals(";") && !word.equals("+"))
                .toList();
        found.forEach(file -> commands.add(Wrappers.filledIn(words, "{}", file, budget)));
        at += words.size();
      }
    }
    return commands;
  }
}
