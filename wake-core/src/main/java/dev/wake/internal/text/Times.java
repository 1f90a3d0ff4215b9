package dev.wake.internal.text;

import dev.wake.error.WakeException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as wake stores and shows them: always UTC. */
public final class Times {
  private static final int STORED_LENGTH = "2026-01-01T00:00:00.000000Z".length();

  private static final Pattern SPAN =
      Pattern.compile(
          "(\\d{1,6}) ?(m|min(?:ute)?s?|h|hours?|d|days?|w|weeks?|mo|months?|y|years?)(?: ago)?");

  private Times() {}

  /** Fixed width, to the microsecond, so that text order is time order. */
  public static String format(Instant time) {
    LocalDateTime utc = LocalDateTime.ofEpochSecond(time.getEpochSecond(), 0, ZoneOffset.UTC);
    StringBuilder out = new StringBuilder(STORED_LENGTH).append(utc.toLocalDate()).append('T');
    pad(out, utc.getHour(), 2).append(':');
    pad(out, utc.getMinute(), 2).append(':');
    pad(out, utc.getSecond(), 2).append('.');
    return pad(out, time.getNano() / 1000, 6).append('Z').toString();
  }

  /**
   * Reads {@link #format}'s output directly, since every replayed event has one, or any ISO 8601
   * time or date.
   */
  public static Instant parse(String text) {
    if (text.length() != STORED_LENGTH || text.charAt(19) != '.' || !text.endsWith("Z")) {
      String iso = text.strip().replace(' ', 'T') + (text.strip().length() == 10 ? "T00:00" : "");
      iso = iso.replaceFirst("(T.*[+-]\\d\\d)(\\d\\d)$", "$1:$2");
      // A time without a zone is in UTC.
      return OffsetDateTime.parse(iso.matches(".*T.*[Z+-].*") ? iso : iso + "Z").toInstant();
    }
    try {
      return LocalDateTime.of(
              number(text, 0, 4),
              number(text, 5, 7),
              number(text, 8, 10),
              number(text, 11, 13),
              number(text, 14, 16),
              number(text, 17, 19),
              number(text, 20, 26) * 1000)
          .toInstant(ZoneOffset.UTC);
    } catch (NumberFormatException e) {
      throw new DateTimeException("Not a time: " + text, e);
    }
  }

  /**
   * A stored row cannot be corrected, so one with an unreadable time must not block the whole log.
   */
  public static Instant parseOrEpoch(String text) {
    try {
      return parse(text);
    } catch (DateTimeException e) {
      return Instant.EPOCH;
    }
  }

  /** The first moment of what someone typed: a date, a time, "yesterday", or a span such as 7d. */
  public static Instant from(String typed, Instant now) {
    String word = typed.strip().toLowerCase(Locale.ROOT);
    Matcher span = SPAN.matcher(word);
    if (span.matches()) {
      Duration unit =
          switch (span.group(2).charAt(0)) {
            case 'm' ->
                span.group(2).startsWith("mo") ? Duration.ofDays(30) : Duration.ofMinutes(1);
            case 'h' -> Duration.ofHours(1);
            case 'd' -> Duration.ofDays(1);
            case 'w' -> Duration.ofDays(7);
            default -> Duration.ofDays(365);
          };
      Instant then = now.minus(unit.multipliedBy(Long.parseLong(span.group(1))));
      return then.isBefore(Instant.EPOCH) ? Instant.EPOCH : then;
    }
    if (word.equals("today") || word.equals("yesterday")) {
      return now.truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(word.equals("today") ? 0 : 1));
    }
    try {
      return parse(typed);
    } catch (DateTimeException e) {
      throw WakeException.badInput(
          Text.quoted(typed) + " is not a date or a time.",
          "Write it as 2026-03-31, 2026-03-31T09:30, yesterday or 7d.");
    }
  }

  /** The last moment of the same: a date includes its whole day. */
  public static Instant through(String typed, Instant now) {
    boolean moment =
        typed.contains(":") || SPAN.matcher(typed.strip().toLowerCase(Locale.ROOT)).matches();
    return moment ? from(typed, now) : from(typed, now).plus(Duration.ofDays(1)).minusNanos(1);
  }

  /** "2026-01-31". */
  public static String day(Instant time) {
    return format(time).substring(0, 10);
  }

  /** "2026-01-31 09:05 UTC". */
  public static String minute(Instant time) {
    return format(time).substring(0, 16).replace('T', ' ') + " UTC";
  }

  private static int number(String text, int from, int to) {
    return Integer.parseInt(text, from, to, 10);
  }

  private static StringBuilder pad(StringBuilder out, int number, int width) {
    String digits = Integer.toString(number);
    return out.append("0".repeat(width - digits.length())).append(digits);
  }
}
