package dev.wake.internal.learn;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a day in a text. One that could be two, such as 01/02/2024, is not guessed. */
final class RecordDates {
  private static final String MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec";
  private static final String MONTH = "(?<m>" + MONTHS + ")[a-z]*\\.?";
  private static final String DAY = "(?<d>\\d\\d?)(?:st|nd|rd|th)?";
  private static final String YEAR = "(?<y>(?:19|20)\\d\\d)";
  private static final List<Pattern> FORMS =
      Stream.of(
              YEAR + "[-/.](?<m>\\d\\d?)[-/.]" + DAY,
              YEAR + "(?<m>\\d\\d)(?<d>\\d\\d)",
              DAY + "[ -](?:of )?" + MONTH + ",?[ -]" + YEAR,
              MONTH + " " + DAY + ",? " + YEAR,
              DAY + "\\.(?<m>\\d\\d?)\\." + YEAR,
              "(?<d>1[3-9]|[23]\\d)[-/](?<m>\\d\\d?)[-/]" + YEAR,
              "(?<m>\\d\\d?)[-/](?<d>1[3-9]|[23]\\d)[-/]" + YEAR)
          .map(form -> Pattern.compile("(?i)(?<!\\d)" + form + "(?!\\d)"))
          .toList();

  private RecordDates() {}

  static Optional<LocalDate> in(String text) {
    return FORMS.stream()
        .map(form -> form.matcher(text))
        .filter(Matcher::find)
        .flatMap(match -> day(match).stream())
        .findFirst();
  }

  private static Optional<LocalDate> day(Matcher match) {
    String month = match.group("m").toLowerCase(Locale.ROOT);
    try {
      return Optional.of(
          LocalDate.of(
              Integer.parseInt(match.group("y")),
              month.length() < 3 ? Integer.parseInt(month) : MONTHS.indexOf(month) / 4 + 1,
              Integer.parseInt(match.group("d"))));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
