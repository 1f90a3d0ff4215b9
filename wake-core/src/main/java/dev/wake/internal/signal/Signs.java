package dev.wake.internal.signal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The table in {@code signs.txt}, which is read when the first output is. */
final class Signs {
  /**
   * The lines of one kind that one family of tools prints.
   *
   * @param words those by which a command of that family is known
   */
  record Sign(Report.Kind kind, Set<String> words, Pattern pattern) {}

  static final List<Sign> ALL = load();

  private Signs() {}

  private static List<Sign> load() {
    try (InputStream table = requireNonNull(Signs.class.getResourceAsStream("signs.txt"))) {
      String[] sections = new String(table.readAllBytes(), UTF_8).split("\n== ", -1);
      List<Sign> signs = new ArrayList<>();
      for (int i = 1; i < sections.length; i++) {
        signs.add(sign(sections[i].lines().toList()));
      }
      return List.copyOf(signs);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Sign sign(List<String> section) {
    List<String> heading = List.of(section.get(0).split(" ", -1));
    List<String> patterns =
        section.stream()
            .skip(1)
            .filter(line -> !line.isEmpty() && !line.startsWith("// "))
            .toList();
    return new Sign(
        Report.Kind.valueOf(heading.get(0)),
        Set.copyOf(heading.subList(1, heading.size())),
        Pattern.compile(
            String.join("|", patterns)
                .replace("<n>", "[1-9]\\d*+")
                .replace("<file>", "(?:[A-Z]:)?[^\\s:(]++(?<=\\.\\w{1,8})")));
  }
}
