package dev.wake.internal.learn;

import dev.wake.internal.learn.Outline.Part;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a record's reasons and the options that it turned down. */
record RecordBody(List<Part> parts) {
  private static final int SECTION_BYTES = 1_000;
  private static final int OPTION_BYTES = 200;
  private static final int MAX_OPTIONS = 20;
  private static final String DECISION =
      "(?:the |proposed |final )?(?:decisions?(?: outcome| made| and .*|"
          + " \\(.*)?|outcome|solution|proposal|resolution)|chosen"
          + " .*|entscheidung|décision|decisi[oó]n|decisão";
  private static final String CONTEXT =
      "(?:the )?(?:context|problem|background|motivation|issue|kontext|contexte|contexto)\\b.*";
  private static final String OPTIONS =
      "(?:considered |possible |evaluated )?options?(?: considered| evaluated)?|considered"
          + " solutions";
  private static final String OTHERS =
      "(?:considered |other )?alternatives?(?: \\w+){0,2}|(?:rejected|discarded|other)"
          + " (?:alternatives?|options?|approaches|ideas)(?: considered)?|options rejected";
  private static final Pattern CHOSEN =
      Pattern.compile(
          "(?is)chosen (?:option|alternative|solution)\\s*(?:is)?:?\\s*(.+?)(?:,? because|\\. |$)");
  private static final Pattern LABEL =
      Pattern.compile("(?i)\\b(?:option|alternative) #?(\\d+|[a-z])\\b");
  private static final Pattern ASIDE =
      Pattern.compile("(?i)(?:pros?|cons?|good|bad|neutral|advantages|disadvantages)\\b.*");

  boolean looksLikeARecord() {
    return !section(DECISION).isEmpty()
        || (!section(CONTEXT).isEmpty() && !section("consequences").isEmpty());
  }

  /** A title often names only a topic, so what was decided comes first, and then why. */
  String rationale() {
    String decided = prose(section(DECISION));
    String why = prose(section("rationale|justification|reason(?:s|ing)?|why|arguments?"));
    String more = why.isEmpty() && !CHOSEN.matcher(decided).find() ? prose(section(CONTEXT)) : why;
    String both = (decided + "\n\n" + more).strip();
    return both.isEmpty()
        ? prose(
            parts.stream()
                .filter(
                    part ->
                        !part.isHeading()
                            && !part.text().matches("(?s)(?:[\\p{L} ]{1,20}:|\\|).*")
                            && !RecordStatus.isWord(part.text()))
                .limit(3)
                .toList())
        : both;
  }

  /** Where the chosen one cannot be told from the rest, no option counts as rejected. */
  List<String> rejected() {
    String decided = prose(section(DECISION));
    List<String> considered = options(section(OPTIONS));
    Matcher named = CHOSEN.matcher(decided);
    boolean isNamed = named.find();
    String choice = isNamed ? named.group(1) : decided.split("(?<=\\.)\\s", 2)[0];
    List<String> rejected = new ArrayList<>();
    Optional<String> chosen = chosen(considered, choice);
    if (chosen.isPresent()) {
      rejected.addAll(considered);
      rejected.remove(chosen.get());
    }
    List<String> others = new ArrayList<>(options(section(OTHERS)));
    chosen(others, isNamed ? choice : "").ifPresent(others::remove);
    rejected.addAll(others);
    return rejected.stream().limit(MAX_OPTIONS).toList();
  }

  private static Optional<String> chosen(List<String> options, String choice) {
    Optional<String> label = label(choice);
    return options.stream()
        .filter(
            option ->
                option.matches("(?i).*[(\\[–—-] ?(?:chosen|selected|accepted|preferred)\\b.*"))
        .findFirst()
        .or(
            () ->
                options.stream()
                    .filter(option -> label.isPresent() && label(option).equals(label))
                    .findFirst())
        .or(
            () ->
                label
                    .filter(name -> name.matches("[1-9]"))
                    .map(Integer::parseInt)
                    .filter(place -> place <= options.size())
                    .map(place -> options.get(place - 1)))
        .or(
            () ->
                options.stream()
                    .filter(option -> shared(option, choice) >= 0.6)
                    .max(
                        Comparator.<String>comparingDouble(option -> shared(option, choice))
                            .thenComparingDouble(
                                option -> covered(choice, option) + covered(option, choice))));
  }

  private static Optional<String> label(String text) {
    return LABEL
        .matcher(text)
        .results()
        .findFirst()
        .map(found -> found.group(1).toLowerCase(Locale.ROOT));
  }

  private static double shared(String one, String other) {
    return Math.max(covered(one, other), covered(other, one));
  }

  /** The share of one text's words that another has too. */
  private static double covered(String text, String by) {
    Set<String> own = words(text);
    Set<String> others = words(by);
    return own.stream().filter(others::contains).count() / (double) Math.max(1, own.size());
  }

  private static Set<String> words(String text) {
    return Stream.of(text.toLowerCase(Locale.ROOT).split("[^\\p{L}\\d]+", -1))
        .filter(word -> !word.isEmpty())
        .collect(Collectors.toSet());
  }

  /** A section's sub-headings; else its list, its table's first column, or its paragraphs. */
  private static List<String> options(List<Part> section) {
    int level = section.stream().filter(Part::isHeading).mapToInt(Part::level).min().orElse(0);
    boolean listed = section.stream().anyMatch(part -> part.depth() == 1);
    return section.stream()
        .filter(part -> part.level() == level && (level > 0 || part.depth() == (listed ? 1 : 0)))
        .flatMap(
            part ->
                part.text().startsWith("|")
                    ? part.text()
                        .lines()
                        .skip(2)
                        .map(row -> row.replaceFirst("^\\|", "").split("\\|", 2)[0])
                    : Stream.of(part.text()))
        .map(text -> Text.head(Text.oneLine(text), OPTION_BYTES))
        .filter(
            text ->
                !text.isEmpty()
                    && !text.endsWith(":")
                    && !ASIDE.matcher(text).matches()
                    && !text.matches("(?i)(?:none|n/a|tb[cd])\\b.*"))
        .limit(MAX_OPTIONS + 1L)
        .toList();
  }

  private List<Part> section(String names) {
    Pattern name = Pattern.compile(names);
    for (int i = 0; i < parts.size(); i++) {
      Part heading = parts.get(i);
      if (heading.isHeading() && name.matcher(heading.label()).matches()) {
        return parts.stream()
            .skip(i + 1L)
            .takeWhile(part -> !part.isHeading() || part.level() > heading.level())
            .toList();
      }
    }
    return List.of();
  }

  private static String prose(List<Part> section) {
    return Text.head(
        section.stream()
            .takeWhile(
                part -> !part.isHeading() || !part.label().matches(".*consequences|confirmation"))
            .map(
                part ->
                    Text.oneLine(part.text())
                        + (part.isHeading()
                            ? ":"
                            : part.depth() > 0 && !part.text().matches("(?s).*[.:;,!?]")
                                ? ";"
                                : ""))
            .collect(Collectors.joining(" "))
            .replaceFirst(";$", ""),
        SECTION_BYTES);
  }
}
