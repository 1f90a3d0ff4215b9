package dev.wake.internal.extract;

import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Work that was tried and taken back, with the reason. */
final class DeadEnds {
  private static final String UNDID =
      "(?:reverted|rolled(?: \\w+)? back|backed(?: \\w+)? out|undid|abandoned|went back to|switched"
          + " back|had to (?:revert|roll|back|undo))";

  private static final Pattern TRIED =
      Wording.of(
          "(?:i|we)(?:'ve| have)?(?: already| first| also| initially)? tried (?:to )?(.{4,120}?)(?:"
              + " (?:before|first|already|earlier|once|last \\w+))?(?:,? but|,? and(?= it| that|"
              + " they| the| had| reverted| rolled)|[;:]| [—–-]) (.{8,})");
  private static final Pattern UNDONE = Wording.of("\\b" + UNDID + "\\b");
  private static final Pattern UNDONE_NEXT =
      Wording.of(
          "(?:so,? )?(?:(?:i|we)(?:'ve| have)? )?" + UNDID + " (?:it|that|this|the change)\\b");
  private static final Pattern SO_UNDONE =
      Wording.of("(?:^|[,;]? (?:so|and) |[,;] )(?:(?:i|we)(?:'ve| have)? )?" + UNDID + "\\b(.*)");
  private static final Pattern REVERTED =
      Wording.of(
          "(?:(?:i|we)(?:'ve| have)? )?(?:reverted|rolled back|backed out|abandoned|had to revert)"
              + " (.{4,120}?)(?:,? because|,? since|, as|:| [—–-]) (.{8,})");
  private static final Pattern BACKFIRED =
      Wording.of(
          "(\\w{2,}ing .{3,120}?) ((?:broke|caused|failed|made|slowed|didn't|did not) .{3,}?),? so"
              + " (?:i|we)(?:'ve| have)? "
              + UNDID
              + "\\b.*");
  private static final Pattern LONG_AGO =
      Wording.of("we(?:'ve| have)?(?: already tried| tried.* (?:before|already|last \\w+))\\b");
  private static final Pattern WENT_WRONG =
      Wording.of(
          "\\b(?:didn't|did not|doesn't|broke|failed|too \\w+|caused|leaked|slower|worse)\\b");
  private static final Pattern SLIP =
      Wording.of(
          "\\b(?:accident\\w*|by mistake|typo|unrelated|debug\\w*|you asked|as requested|no longer"
              + " need\\w*|is (?:now )?(?:clean|finished|done))\\b");

  private DeadEnds() {}

  /** The sentence after it may be the one that says that the work was taken back. */
  static Optional<Entry> in(String sentence, String next) {
    String core = Wording.core(sentence).filter(text -> !SLIP.matcher(text).find()).orElse("");
    Matcher reverted = REVERTED.matcher(core);
    if (reverted.matches()) {
      return rejection(reverted.group(1), reverted.group(2));
    }
    Matcher backfired = BACKFIRED.matcher(core);
    if (backfired.matches() && !core.matches("(?i)\\w*thing\\b.*")) {
      return rejection(backfired.group(1), "it " + backfired.group(2));
    }
    Matcher tried = TRIED.matcher(core);
    if (tried.matches()
        && (UNDONE.matcher(tried.group(2)).find()
            || UNDONE_NEXT.matcher(next).lookingAt()
            || (LONG_AGO.matcher(core).lookingAt() && WENT_WRONG.matcher(tried.group(2)).find()))) {
      return rejection(tried.group(1), reasonIn(tried.group(2)));
    }
    return Optional.empty();
  }

  /** It stands before "so I reverted it", or after "reverted it because". */
  private static String reasonIn(String outcome) {
    Matcher undone = SO_UNDONE.matcher(outcome);
    if (!undone.find()) {
      return outcome;
    }
    String[] after = undone.group(1).split(" (?:because|since|when) |: ", 2);
    return undone.start() == 0 && after.length == 2
        ? after[1]
        : outcome.substring(0, undone.start());
  }

  private static Optional<Entry> rejection(String approach, String reason) {
    return Wording.pointsBack(approach) || reason.isBlank()
        ? Optional.empty()
        : Optional.of(
            Entry.of(EntryKind.REJECTION, Wording.capitalised(Wording.trimmed(approach)))
                .with("reason", Wording.trimmed(reason)));
  }
}
