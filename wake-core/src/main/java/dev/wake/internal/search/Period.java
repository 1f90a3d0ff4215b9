package dev.wake.internal.search;

import dev.wake.internal.text.Text;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The days that a query names, in UTC. The end is not part of them. */
public record Period(Instant start, Instant end) {
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final String MONTH =
      "(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
          + "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\\b\\.?";
  private static final String DAY = "(\\d\\d?)(?:st|nd|rd|th)?\\b";
  private static final String YEAR = "((?:19|20)\\d\\d)\\b";
  private static final Pattern WRITTEN =
      Pattern.compile(
          "\\b(?:(in|during|of|last|early|late|mid)[ -])?(?:"
              + DAY
              + " ?(?:of )?)?"
              + MONTH
              + "(?: "
              + DAY
              + ")?(?:,? ?"
              + YEAR
              + ")?");
  private static final Pattern ISO = Pattern.compile("\\b" + YEAR + "-(\\d\\d)(?:-(\\d\\d))?\\b");
  private static final Pattern WHOLE_YEAR =
      Pattern.compile("\\b(?:in|during|of) " + YEAR + "(?!-)");
  private static final Pattern RELATIVE =
      Pattern.compile(
          "\\b(?:today|yesterday|(this|last) (week|month)|(\\d{1,3}) (day|week|month)s? ago"
              + "|(?:on|last) ((?:mon|tues|wednes|thurs|fri|satur|sun)day))\\b");

  /** How far back a date without a year is looked for. */
  private static final int YEARS = 5;

  private static final int MAX_DATES = 4;

  /** The periods that a text names, in English or as ISO 8601 dates. */
  public static List<Period> in(String query, Instant now) {
    String text = Text.oneLine(Text.head(query, 8_000)).toLowerCase(Locale.ROOT);
    LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
    List<Period> periods = new ArrayList<>();
    for (MatchResult date : find(WRITTEN, text)) {
      String day = date.group(2) == null ? date.group(4) : date.group(2);
      int month = MONTHS.indexOf(date.group(3).substring(0, 3)) / 3 + 1;
      if (date.group(5) != null) {
        of(Integer.parseInt(date.group(5)), month, day).ifPresent(periods::add);
      } else if (day != null || date.group(1) != null) {
        for (int back = 0; back < YEARS; back++) {
          of(today.getYear() - back, month, day).ifPresent(periods::add);
        }
      }
    }
    for (MatchResult date : find(ISO, text)) {
      of(Integer.parseInt(date.group(1)), Integer.parseInt(date.group(2)), date.group(3))
          .ifPresent(periods::add);
    }
    for (MatchResult year : find(WHOLE_YEAR, text)) {
      LocalDate first = LocalDate.of(Integer.parseInt(year.group(1)), 1, 1);
      periods.add(between(first, first.plusYears(1)));
    }
    find(RELATIVE, text).forEach(words -> periods.add(relative(words, today)));
    return periods;
  }

  /** The week that follows, in which what happened is still talked about. */
  public Period aftermath() {
    return new Period(end, end.plus(Duration.ofDays(7)));
  }

  private static List<MatchResult> find(Pattern pattern, String text) {
    return pattern.matcher(text).results().limit(MAX_DATES).toList();
  }

  private static Period relative(MatchResult words, LocalDate today) {
    if (words.group(5) != null) {
      DayOfWeek weekday = DayOfWeek.valueOf(words.group(5).toUpperCase(Locale.ROOT));
      LocalDate day = today.with(TemporalAdjusters.previous(weekday));
      return between(day, day.plusDays(1));
    }
    String unit = words.group(2) == null ? String.valueOf(words.group(4)) : words.group(2);
    int back =
        words.group(3) != null
            ? Integer.parseInt(words.group(3))
            : words.group().startsWith("t") ? 0 : 1;
    LocalDate monday = today.with(DayOfWeek.MONDAY).minusWeeks(back);
    LocalDate first = today.withDayOfMonth(1).minusMonths(back);
    return switch (unit) {
      case "week" -> between(monday, monday.plusWeeks(1));
      case "month" -> between(first, first.plusMonths(1));
      default -> between(today.minusDays(back), today.minusDays(back - 1L));
    };
  }

  private static Optional<Period> of(int year, int month, @Nullable String day) {
    try {
      LocalDate first = LocalDate.of(year, month, day == null ? 1 : Integer.parseInt(day));
      return Optional.of(between(first, day == null ? first.plusMonths(1) : first.plusDays(1)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Period between(LocalDate start, LocalDate end) {
    return new Period(
        start.atStartOfDay().toInstant(ZoneOffset.UTC),
        end.atStartOfDay().toInstant(ZoneOffset.UTC));
  }
}
