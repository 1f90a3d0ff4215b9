package dev.wake.internal.learn;

import dev.wake.internal.learn.Outline.Part;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a record's status, date and the like, wherever its format puts them. */
final class RecordFields {
  private static final Pattern ABOUT =
      Pattern.compile(
          "(?:meta ?data|meta|(?:document |general"
              + " )?info(?:rmation)?|details|header|properties|status|date|decision(?:"
              + " outcome)?|outcome|summary|authors?|deciders)\\b.{0,20}");
  private static final int MAX_LINES = 12;

  private final Outline outline;
  private final List<String> opening = new ArrayList<>();
  private final List<String> lines = new ArrayList<>();

  /** The outline is without its title. */
  RecordFields(Outline outline) {
    this.outline = outline;
    boolean begun = false;
    boolean about = true;
    for (Part part : outline.parts()) {
      if (part.isHeading()) {
        about = ABOUT.matcher(part.label()).matches();
        begun = true;
      }
      if (about) {
        lines.addAll(linesOf(part));
      }
      if (!begun) {
        opening.addAll(linesOf(part));
      }
    }
  }

  /** The lines before the first section. */
  List<String> opening() {
    return opening;
  }

  /** The lines of the first field or section with such a name, links included. */
  List<String> get(String names) {
    Pattern name = Pattern.compile("(?iu)[^\\p{L}]*(?:" + names + ")[\\s:：]*");
    for (Map.Entry<String, String> field : outline.frontMatter().entrySet()) {
      if (name.matcher(field.getKey()).matches() && !field.getValue().isBlank()) {
        return List.of(field.getValue());
      }
    }
    Pattern line =
        Pattern.compile(
            "(?iu)(?:^[^\\p{L}|]*|[|·•] *|[\\d.] +)(?:" + names + ") *(?:[:：]|(?<= )[-–—] )(.*)");
    return Stream.<Supplier<List<String>>>of(
            () -> field(opening, name, line), () -> section(name), () -> field(lines, name, line))
        .map(Supplier::get)
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private List<String> section(Pattern name) {
    List<Part> parts = outline.parts();
    int top = parts.stream().filter(Part::isHeading).mapToInt(Part::level).findFirst().orElse(0);
    boolean about = true;
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      // Deeper down, it is the status of an option or of a step.
      if (part.isHeading()
          && (about || part.level() <= Math.max(2, top))
          && name.matcher(part.label()).matches()) {
        List<String> found =
            parts.stream()
                .skip(i + 1L)
                .takeWhile(next -> !next.isHeading() || RecordStatus.isWord(next.label()))
                .flatMap(next -> linesOf(next).stream())
                .filter(text -> !isRuler(text))
                .limit(MAX_LINES)
                .toList();
        return found.stream().anyMatch(text -> text.startsWith("|")) && !cell(found, name).isEmpty()
            ? cell(found, name)
            : found;
      }
      about = part.isHeading() ? ABOUT.matcher(part.label()).matches() : about;
    }
    return List.of();
  }

  private static List<String> field(List<String> lines, Pattern name, Pattern line) {
    for (int i = 0; i < lines.size(); i++) {
      Matcher field = line.matcher(lines.get(i));
      boolean alone = name.matcher(lines.get(i)).matches() && !lines.get(i).contains("|");
      String[] words = lines.get(i).split("(?<=\\p{L}) +", 2);
      if (alone && i + 1 < lines.size() && !isLabel(lines.get(i + 1))) {
        return List.of(lines.get(i + 1));
      } else if (words.length == 2
          && name.matcher(words[0]).matches()
          && RecordStatus.isWord(words[1])) {
        return List.of(words[1]);
      } else if (!alone && field.find() && !field.group(1).isBlank()) {
        return List.of(field.group(1).replaceFirst("^[\\s|]+", ""));
      }
    }
    return cell(lines, name);
  }

  private static boolean isLabel(String line) {
    return line.matches("[\\p{L} ]+:.*") || ABOUT.matcher(line.toLowerCase(Locale.ROOT)).matches();
  }

  /** The cell beside a table's label; or, if the label heads a column, those below it. */
  private static List<String> cell(List<String> lines, Pattern name) {
    for (int i = 0; i < lines.size(); i++) {
      List<String> cells = cells(lines.get(i));
      for (int column = 0; lines.get(i).contains("|") && column < cells.size(); column++) {
        if (!name.matcher(cells.get(column)).matches()) {
          continue;
        }
        String beside = column + 1 < cells.size() ? cells.get(column + 1) : "";
        boolean heads = i + 1 < lines.size() && isRuler(lines.get(i + 1));
        boolean isValue = beside.matches(".*\\d.*") || RecordStatus.of(List.of(beside)).isPresent();
        if (!beside.isEmpty() && (!heads || (isValue && cells.size() == 2))) {
          return List.of(beside);
        }
        int at = column;
        return lines.stream()
            .skip(i + 1L)
            .takeWhile(row -> row.contains("|"))
            .filter(row -> !isRuler(row))
            .map(RecordFields::cells)
            .filter(row -> row.size() > at || row.size() == 1)
            .map(row -> row.get(Math.min(at, row.size() - 1)))
            .limit(MAX_LINES)
            .toList();
      }
    }
    return List.of();
  }

  private static List<String> cells(String row) {
    return Stream.of(row.replaceAll("^\\||\\|$", "").split("\\|", -1)).map(String::strip).toList();
  }

  private static boolean isRuler(String row) {
    return row.matches("[-|:= ]+");
  }

  /** A sentence that was wrapped is one line again. */
  private static List<String> linesOf(Part part) {
    List<String> lines = new ArrayList<>();
    for (String line :
        RecordStatus.unstruck(part.linked())
            .lines()
            .map(String::strip)
            .filter(text -> !text.isEmpty())
            .toList()) {
      String last = lines.isEmpty() ? "" : lines.get(lines.size() - 1);
      boolean wrapped =
          last.matches("(?i).* by") || (last.length() > 50 && line.matches("\\p{Ll}[^:]*"));
      if (wrapped && last.length() < 1_000) {
        lines.set(lines.size() - 1, last + " " + line);
      } else {
        lines.add(Text.head(line, 2_000));
      }
    }
    return lines;
  }
}
