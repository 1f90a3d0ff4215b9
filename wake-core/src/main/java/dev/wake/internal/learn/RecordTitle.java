package dev.wake.internal.learn;

import dev.wake.internal.text.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes a record's number off its title. */
final class RecordTitle {
  private static final String KIND = "(?:(?:architectur(?:e|al) )?decision(?: record)?|m?adr)";
  private static final String GAP = "[\\s:：.)\\]|·_–—-]";
  private static final Pattern NAMED =
      Pattern.compile(
          "(?i)^[^\\p{L}\\d]*(?:\\w{1,10}-)?"
              + KIND
              + "[\\s:#№._(–—-]*(?:[a-z]{1,10}-)?(?:\\d+(?:[.-]\\d+){0,3}[a-z]?|x{3,}|n{3,})(?:"
              + GAP
              + "+|$)");
  private static final Pattern UNNUMBERED =
      Pattern.compile(
          "(?i)^(?:\\[adr]|(?:rfc|" + KIND + ")(?: \\(adr\\))?(?:\\s*[:：]|\\s+[–—-]\\s|$))\\s*");
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?i)^[\\[#]?([a-z]{1,6}[- ]?)??(\\d{1,14})((?:[.-]\\d+){0,3})(" + GAP + "+|$)");

  /** The project's name before the number, as in "Shop - ADR-3 - Use queues". */
  private static final Pattern OWNER =
      Pattern.compile(
          "(?i)[\\p{L} ]{1,40}(?: [–—-]|:)? (?:\\w{1,10}-)?adr[ -]?(\\d{1,9})(?::| [–—-]) ");

  private RecordTitle() {}

  /** Whether a heading starts as "ADR-12" does. */
  static boolean isNamed(String heading) {
    return NAMED.matcher(heading).find();
  }

  /**
   * A number that may be part of the title, as in "12 factor apps", stays unless it is the file's.
   */
  static String of(String heading, long fileNumber) {
    String title =
        Text.oneLine(heading)
            .replace("~~", "")
            .replaceFirst("\\s*\\{#[^}]*}$", "")
            .replaceFirst("(?i)^title: *", "");
    Matcher owner = OWNER.matcher(title);
    if (owner.lookingAt() && Long.parseLong(owner.group(1)) == fileNumber && !isNamed(title)) {
      title = title.substring(owner.end());
    }
    title = UNNUMBERED.matcher(NAMED.matcher(title).replaceFirst("")).replaceFirst("");
    Matcher number = NUMBERED.matcher(title);
    if (!isNamed(heading) && number.find()) {
      boolean own =
          Long.parseLong(number.group(2)) == fileNumber
              || number.group(2).matches("0\\d+")
              || number.group(3).matches("-\\d\\d-\\d\\d");
      boolean setOff = number.group(4).matches("(?s)[.:)\\]].*|\\s+\\S.*");
      if (number.group(1) == null
          ? own || setOff
          : own && (setOff || number.group(2).startsWith("0"))) {
        title = UNNUMBERED.matcher(title.substring(number.end())).replaceFirst("");
      }
    }
    return title.replaceFirst("(?i)\\s*[(\\[]adr[- ]?\\d+[)\\]]$", "").strip();
  }

  /** Whether it is still a template's. */
  static boolean isPlaceholder(String title) {
    return title.matches(
        "(?i)(?:(?:adr|number|num|[xn]++|[\\[{<][^\\]}>]*[\\]}>]+|\\W){1,12}"
            + " )?(?:[\\[{<][^\\]}>]*[\\]}>]+|(?:short |decision |adr )?title(?: of (?:the"
            + " )?(?:solved|decision|adr).*| (?:goes )?here)?|(?:m?adr |decision record"
            + " )?template)");
  }
}
