package dev.wake.internal.extract;

import dev.wake.item.Entry;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Choices that are stated with their reason. */
final class Choices {
  private static final Pattern REASONED =
      Wording.of("(.{8,}?)(?:,? (?:because|since)|, as(?= it| they| we)) (.{10,})");

  /** A purpose is a reason only where an alternative is named. */
  private static final Pattern PURPOSED =
      Wording.of(
          "(.+ (?:instead of|rather than|over) .+?),? ((?:so that|to avoid|to prevent) .{8,})");

  private static final Pattern CHOSEN =
      Wording.of(
          "(?:decision: |(?:i|we)(?:'ve| have)? (?:chose|chosen|decided|opted|picked|settled on"
              + "|went with|gone with)|(?:let's|(?:i|we)(?:'ll| will)) (?:go|stick) with"
              + "|(?:we're|we are|i'm|i am) (?:going|sticking) with)\\s*(.+)");
  private static final Pattern AGREED =
      Wording.of(
          "(?:let's|we(?:'ll| will| should)?|we're|we are)"
              + " (?:use|using|switch(?:ing|ed)? to|mov(?:e|ing|ed) to|adopt|store) (.+)");

  /** Without an alternative, these tell of a step and not of a choice. */
  private static final Pattern USED =
      Wording.of(
          "(?:(?:i|we)(?:'ve|'ll|'m| have| will| am)? )?(?:used?|using|switched to|kept|stored?)"
              + " (.+)");

  private static final Pattern ALTERNATIVE =
      Wording.of("(.+?)(?:,? instead of|,? rather than| over|, not) (.+)");

  /** How the agent goes about a turn is nothing to remember. */
  private static final Pattern ROUTINE =
      Wording.of(
          "\\b(?:grep|rg|sed|cat|tool|sub-?agent|sandbox|curl|reproduce|at random|you"
              + " (?:asked|said|wanted|requested|did(?:n't| not)|may))\\b|\\bto"
              + " (?:skip|stop|wait|ask|check|look|read|run|leave|start|inspect|investigate|search|verify|commit|push)\\b");

  private Choices() {}

  static Optional<Entry> in(String sentence, boolean fromUser) {
    String core = Wording.core(sentence).orElse("");
    Matcher reasoned = (REASONED.matcher(core).matches() ? REASONED : PURPOSED).matcher(core);
    if (!reasoned.matches() || (!fromUser && ROUTINE.matcher(sentence).find())) {
      return Optional.empty();
    }
    String choice = reasoned.group(1);
    Matcher alternative = ALTERNATIVE.matcher(choice);
    boolean contrasted = alternative.matches();
    return Stream.of(
            Optional.of(CHOSEN),
            Optional.of(AGREED).filter(any -> fromUser),
            Optional.of(USED).filter(any -> contrasted))
        .flatMap(Optional::stream)
        .map(pattern -> pattern.matcher(choice))
        .filter(Matcher::matches)
        .findFirst()
        .filter(match -> !Wording.pointsBack(match.group(1)) && !Wording.picks(choice))
        .map(
            any -> Entry.decision(Wording.capitalised(choice)).with("rationale", reasoned.group(2)))
        .map(entry -> contrasted ? entry.with("rejected", alternative.group(2)) : entry);
  }
}
