package dev.wake.internal.extract;

import dev.wake.item.Entry;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A user's standing instructions. An order counts only if its wording says that it is to last. */
final class Instructions {
  private static final String VERB =
      "(?:add|ask|avoid|branch|build|bump|call|change|check|commit|create|delete|deploy|document"
          + "|edit|follow|format|hard-?code|import|include|indent|install|keep|leave|log|make|merge"
          + "|mock|modify|name|open|pin|prefer|prefix|push|put|rebase|remove|reply|respond|return|run"
          + "|send|sign|skip|squash|stick|store|tag|tell|test|throw|touch|treat|update|use|validate"
          + "|wrap|write)\\b";

  /** Any verb's bare form: "never seen" and "always fails" report, and "never mind" is no rule. */
  private static final String BARE =
      "(?!(?:mind|seen|saw|been|had|got|gotten|heard|thought|knew|did|done|was|were|have|has|felt"
          + "|made|ran|went|found|meant|the|a|an|in|on|at|to|with|when|and|or|is|again|before|so|too|good|nice|happy|glad|true|false|null|zero|empty|say"
          + " never|gonna|once|going)\\b|\\w+(?<!emb|e)ed\\b|\\w{3,}ing\\b|\\w+[^su\\W]s\\b)[a-z-]+"
          + " \\S";

  private static final String EVER = "(?:never(?:,? ever)?|always),? ";
  private static final String NOT = "(?:don'?t|do not) ";
  private static final String LASTING =
      "(?:from now on|from here on(?: out)?|going forward|moving forward|in (?:the )?future"
          + "|henceforth|as a (?:general )?rule|next time)";
  private static final String HERE =
      "(?:(?:anywhere )?(?:in|for|on|across|throughout) (?:this|our|the (?:whole|entire))"
          + " (?:project|repo|repository|codebase|code base|team|monorepo))";
  private static final String ORDER =
      "(?:(?:please |only |just |always |never |i want you to |let's |" + NOT + ")*" + VERB + ")";
  private static final String HABIT = "we (?:only |always |never |" + NOT + ")?" + VERB;
  private static final String DUTY =
      "(?!(?:where|how|what|why|which|who|do|does|is|are|can|should|there)\\b|.* but )"
          + "[^,]{0,80}?\\b(?:must|should|ha(?:s|ve) to|needs? to)\\b";
  private static final String NAME = "(?:`[^`]+`|[\\w@./+#-]+)";

  /** What a program does, and not whoever works on it. */
  private static final String BEHAVIOUR =
      "(?:accept|allow|block|close|default|display|fall|hide|keep|redirect|reject|render|retry|return|round|scroll|show|sort|throw)\\b";

  private static final Pattern FEATURE =
      Wording.of(
          "(?:(?:please|now|can you|could you|let's)"
              + " )*(?:add|build|change|create|implement|update|write|make(?! sure))\\b");
  private static final Pattern OF_THE_FEATURE =
      Wording.of(EVER + "(?:" + BEHAVIOUR + "|\\w+ (?:it|them)\\b)");

  /** The rules of such a message end with the errand. */
  private static final Pattern ERRAND =
      Wording.of(
          "\\b(?:read-only (?:task|investigation|review|audit|research)|report back|your"
              + " (?:task|job) is)\\b");

  private static final Pattern SECOND_CLAUSE =
      Wording.of("(?:,? and|,? but|;) (?=(?:please )?(?:never|always|from now on)\\b)");

  private static final Pattern STANDING =
      Wording.of(
          String.join(
              "|",
              "(?:(?:make sure|be sure) (?:to|you|that you) |i (?:want|need) you to )?"
                  + EVER
                  + BARE,
              NOT + "ever " + BARE,
              "(?:you|we) (?:should|must|need to|have to) (?:always|never|not ever) "
                  + "(?!(?:see|get|reach|hit|be|have)\\b)"
                  + BARE,
              "we (?:always|never) " + VERB + "(?! into| out)",
              "(?!(?:the|it|this|that|they|i|there)\\b)(?:\\S+ ){1,5}must (?:never|always) \\w",
              LASTING
                  + "[,:]? (?:please )?(?:i(?: want|'d like| would like) \\w|"
                  + ORDER
                  + "|"
                  + EVER
                  + BARE
                  + "|"
                  + NOT
                  + BARE
                  + "|"
                  + HABIT
                  + ")",
              "(?:from now on|going forward)[,:]? (?:all|every|no|new|you|we(?:'ll| will))\\b",
              HERE
                  + "[,:]? (?:"
                  + EVER
                  + BARE
                  + "|"
                  + NOT
                  + VERB
                  + "|"
                  + HABIT
                  + "|use |"
                  + DUTY
                  + ")",
              // In "keep it simple so we can extend it in the future", only the purpose lies ahead.
              "(?!.*\\b(?:so|to \\w+ .*)\\b.*(?:future|next time)$)(?:"
                  + ORDER
                  + "|"
                  + HABIT
                  + ").* "
                  + LASTING
                  + "$",
              "(?:"
                  + NOT
                  + "|(?:you|we) must not )"
                  + BARE
                  + ".*(?:under any circumstances|, ever|hard rule)$",
              "i (?:never|don'?t ever) want (?!to (?!see\\b))\\S",
              "(?:our|the team's|the project's) (?:convention|policy|rule) is (?:to|that) \\S",
              "(?:"
                  + NOT
                  + VERB
                  + "|(?:only )?use |"
                  + HABIT
                  + ").* "
                  + HERE
                  + "(?:$|[,;]| (?:and|unless|except|anymore)\\b)",
              "(?:" + NOT + VERB + "|we " + NOT + VERB + ").*\\b(?:ever|ever again|any ?more)$",
              "(?:whenever|every time|each time|any ?time) you [^,]+, (?:" + ORDER + ")",
              "(?:when|before|after|if) (?:(?:you|we|\\w+ing)\\b[^,]{0,80}, "
                  + EVER
                  + "|[^,]{3,80}, "
                  + EVER
                  + "(?!"
                  + BEHAVIOUR
                  + "))"
                  + BARE,
              "stop (?:using|adding|putting|writing|committing|pushing|creating|mocking) (?!.* and"
                  + " just )\\S",
              "i(?:'ve| have)? (?:already )?(?:told|asked) you (?:before |already )?"
                  + "(?:not to|to never|never to|to always) \\w",
              "(?:we|this (?:project|repo|codebase)) uses? [^,]{1,40}(?:,| and|, and)?"
                  + " (?:not|never) \\S",
              "i (?:always )?prefer .{2,60} over \\S"));

  /**
   * "No, use pnpm, not npm" corrects a habit. "Use a map, not a list" is about the code in hand.
   */
  private static final Pattern CORRECTION =
      Wording.of(
          "use "
              + NAME
              + "(?: here)?,? (?:not|never|instead of|rather than) "
              + NAME
              + "$|"
              + NOT
              + "use "
              + NAME
              + "[,;] use "
              + NAME
              + "(?: instead)?$");

  private static final Pattern OBJECTION = Wording.of("(?:no|nope|again|ugh|remember)\\b");
  private static final Pattern VAGUE =
      Wording.of(
          "(?:.*\\b)?(?:do|doing|try|say|use|using|touch|run) (?:that|this|it|those|them)"
              + "(?: (?:again|ever|any ?more|please|"
              + LASTING
              + "))*");
  private static final Pattern AT_HAND =
      Wording.of(
          "^(?:we )?(?:always |never |" + NOT + ")?(?:use|call|need) (?:this|that|these|those)\\b");
  private static final Pattern VARIABLE =
      Pattern.compile("(?<![`\\w])[a-z]+(?:[A-Z]|_)[a-z]+\\b(?<![cC]ase)");
  private static final Pattern REASON = Wording.of(",? because (?:of )?");

  private Instructions() {}

  /** Whether a message hands out one errand. */
  static boolean isErrand(String message) {
    return ERRAND.matcher(message).find();
  }

  /** After "Add a toggle", "always show it" belongs to the toggle. */
  static Optional<Entry> in(String sentence, List<String> before) {
    boolean specifies = before.stream().anyMatch(earlier -> FEATURE.matcher(earlier).lookingAt());
    return Wording.core(sentence)
        .flatMap(
            core ->
                rule(core, OBJECTION.matcher(sentence).lookingAt(), specifies)
                    .or(() -> secondClause(core, specifies)));
  }

  /** "Fix the test, and never skip one." After a statement, the clause would share its subject. */
  private static Optional<Entry> secondClause(String core, boolean specifies) {
    String[] clauses = SECOND_CLAUSE.split(core, 2);
    return clauses.length == 2
            && clauses[0].matches(
                "(?i)(?:fix|commit|merge|push|revert|undo|remove|rebase)"
                    + " (?:(?!\\b(?:that|which|so|when)\\b ).)*")
        ? Wording.core(clauses[1]).flatMap(clause -> rule(clause, false, specifies))
        : Optional.empty();
  }

  private static Optional<Entry> rule(String core, boolean objects, boolean specifies) {
    String[] parts = REASON.split(core, 2);
    String rule = parts[0];
    boolean corrects =
        objects
            && parts.length == 1
            && CORRECTION.matcher(rule).lookingAt()
            && !VARIABLE.matcher(rule).find();
    if (!(corrects || STANDING.matcher(rule).lookingAt())
        || VAGUE.matcher(rule).matches()
        || AT_HAND.matcher(rule).find()
        || Wording.picks(rule)
        || (specifies && OF_THE_FEATURE.matcher(rule).lookingAt())) {
      return Optional.empty();
    }
    Entry entry = Entry.constraint(Wording.capitalised(rule));
    return Optional.of(parts.length == 1 ? entry : entry.with("reason", parts[1]));
  }
}
