package dev.wake.internal.extract;

import dev.wake.internal.extract.Prose.Joint;
import dev.wake.internal.extract.Prose.Sentence;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the runs of a message's sentences that stand by themselves, and weighs them. */
final class Passages {
  static final int LONGEST = 600;
  private static final double WORTH_KEEPING = 3.5;

  /** The most that {@link #form} gives. */
  private static final double BEST_FORM = 2.25;

  private static final double SLACK = 0.75;
  private static final int SHORTEST = 60;
  private static final int THIN = 140;
  private static final int MOST = 2;

  /** Hardly anyone types more than this without saying "I", "we" or "you". */
  private static final int TYPED = 200;

  private static final Pattern IDENTIFIER = Pattern.compile("[a-z][A-Z][a-z]++[A-Z]|\\w\\(\\)");
  private static final Pattern STRESSED =
      Pattern.compile("\\b(?:NOT|ONLY|NEVER|ALWAYS|ALL)\\b|[a-z,] \\*\\*[a-z]");

  private static final Pattern SETTING =
      Pattern.compile("\\b(?:context|background|motivation|goal|summary|overview)\\b");
  private static final Pattern CAUSE =
      Pattern.compile(
          "\\b(?:cause|problem|the (?:bug|issue)|why|what (?:was|went) wrong|what happened"
              + "|diagnosis|gotchas?|caveats?|limitations?|key insight)\\b");
  private static final Pattern DESIGN =
      Pattern.compile("\\b(?:decisions?|approach|rationale|trade-?offs?|solution|design)\\b");
  private static final Pattern OPINION =
      Pattern.compile(
          "\\b(?:option|suggestions?|minor|nits?|pros|cons|verification|test(?:s|ing)?|strengths"
              + "|issues|review|questions?|proposed|low|medium|important|critical|step \\d)\\b");
  private static final Pattern CODE = Pattern.compile("`|[a-z][A-Z_]|\\w[./]\\w|--\\w");

  /** What only the conversation explains: "option 2", "#3", a line, a hash, "do that". */
  private static final Pattern POINTS =
      Pattern.compile(
          "\\b(?:option|approach|point|item|number|step|issue|bug|scenario|case|lines?|session|task|prompt)"
              + " ~?(?:\\d|[b-d]\\b|a[,.:)])|^\\W*+\\d|\\b[a-d]\\)|\\b(?:do|with|for) \\d\\b"
              + "|\\b(?=[a-f]*+\\d)[0-9a-f]{7,40}\\b|#\\d|/(?:users|home|tmp)/|\\b(?:that|this|the"
              + " other|the first|the last) one\\b|\\bfor the (?:first|second)"
              + " (?!time)|\\b(?:do|change|fix|remove|drop) (?:it|that)\\b");

  private static final Pattern OPENS_MIDWAY =
      Pattern.compile(
          "(?:and|so|like) |(?:(?:no|yes|ok),? )?(?:[^\\s,]++"
              + " ){0,3}?(?:it|it's|that|that's|them|they|both)\\b");
  private static final Pattern SHOWS =
      Pattern.compile("\\b(?:this(?! (?:project|repo|codebase))|these|those|here)\\b");

  private static final Pattern ADDS = Pattern.compile("\\balso\\b|\\b(?:either|too)[.,]");
  private static final Pattern ANNOUNCES =
      Pattern.compile(
          "\\b(?:two|three|four|several) (?:\\w++ )?(?:issues|causes|bugs|problems)\\b");

  /** A product by its name, and what it will not do. */
  private static final Pattern TRAP =
      Pattern.compile(
          "\\b(?!(?:It|This|That|They|We|You|The|If|But|And|So|Now|Tests?)\\b)(?:[A-Z]\\w++|[a-z]++-[a-z]++)(?:'s"
              + " \\S++)?(?: v\\d++)? \\**+(?:doesn't|does not|cannot|can't|only"
              + " \\w++(?<=s)|silently|ignores|treats|strips|requires|has no)\\b");

  private static final Pattern REACHES_OUT =
      Pattern.compile("(?i)https?://|\\|\\s*+(?:ba|z)?sh\\b|\\b(?:curl|wget) +-|\\brm -rf\\b");

  private record Run(int first, int last, double worth, Set<Cue> cues) {}

  private final String message;
  private final Voice voice;
  private final List<Sentence> sentences;
  private final List<Set<Cue>> cues;

  private Passages(String message, Voice voice) {
    this.message = message;
    this.voice = voice;
    this.sentences = Prose.of(message, voice);
    this.cues = sentences.stream().map(sentence -> Cue.in(sentence.plain())).toList();
  }

  /** The best few that do not overlap. */
  static List<Finding> in(String message, Voice voice) {
    Passages passages = new Passages(message, voice);
    Set<Cue> all = EnumSet.noneOf(Cue.class);
    passages.cues.forEach(all::addAll);
    return voice == Voice.USER && seemsPasted(all, message) ? List.of() : passages.best();
  }

  private List<Finding> best() {
    List<Run> runs = new ArrayList<>();
    for (int first = 0; first < sentences.size(); first++) {
      if (canOpen(first)) {
        runFrom(first).ifPresent(runs::add);
      }
    }
    runs.sort(Comparator.comparingDouble(Run::worth).reversed());
    List<Finding> found = new ArrayList<>();
    while (!runs.isEmpty() && found.size() < MOST) {
      Run run = runs.get(0);
      runs.removeIf(other -> other.first() <= run.last() && run.first() <= other.last());
      // A message seldom makes two points that last.
      found.add(
          new Finding(
              Entry.of(kind(run), text(run.first(), run.last())),
              run.worth() - 1.5 * found.size()));
    }
    found.removeIf(finding -> finding.worth() < WORTH_KEEPING);
    return found;
  }

  /** The longest run from this sentence that is nearly as good as the best. */
  private Optional<Run> runFrom(int first) {
    Optional<Run> chosen = Optional.empty();
    double place = place(first);
    double best = WORTH_KEEPING;
    Set<Cue> all = EnumSet.noneOf(Cue.class);
    boolean explains = CAUSE.matcher(sentences.get(first).heading()).find();
    int items = 0;
    int reach = reach(first);
    for (int last = first; last <= reach; last++) {
      all.addAll(cues.get(last));
      items += last > first && isItem(last) ? 1 : 0;
      double worth = weight(all) + place - 0.35 * items;
      explains = explains || explains(last, all);
      if (!explains
          || leadsIn(last)
          || (items == 1 && listGoesOn(last))
          || worth + BEST_FORM < best - SLACK) {
        continue;
      }
      String text = text(first, last);
      if (voice == Voice.USER ? seemsPasted(all, text) : REACHES_OUT.matcher(text).find()) {
        break;
      }
      worth += form(text);
      if (text.length() >= shortest(all) && worth >= (chosen.isPresent() ? best - SLACK : best)) {
        best = Math.max(best, worth);
        chosen = Optional.of(new Run(first, last, best, EnumSet.copyOf(all)));
      }
    }
    return chosen;
  }

  /** A prohibition can be whole in a few words. */
  private int shortest(Set<Cue> said) {
    if (voice != Voice.USER) {
      return SHORTEST;
    }
    return said.contains(Cue.FORBIDS) ? SHORTEST / 3 : SHORTEST * 2 / 3;
  }

  /** The last sentence that carries on from this one and fits. */
  private int reach(int first) {
    int last = first;
    boolean listing = false;
    while (last + 1 < sentences.size() && isQuotable(last + 1) && fits(first, last + 1)) {
      Joint joint = sentences.get(last + 1).joint();
      listing = leadsIn(last) ? joint != Joint.SPACE : listing && joint != Joint.PARAGRAPH;
      boolean follows =
          joint == Joint.PARAGRAPH
              && (voice == Voice.PLAN
                  || cues.get(last + 1).contains(Cue.FOLLOWS)
                  || (weight(cues.get(last + 1)) >= 1 && !leadsIn(last + 1)));
      if (joint == Joint.WALL
          || (joint == Joint.PARAGRAPH && !leadsIn(last) && isStray(first, last))
          || !(joint == Joint.SPACE
              || (joint == Joint.SUB_ITEM && sentences.get(first).joint() != Joint.SUB_ITEM)
              || listing
              || follows)) {
        break;
      }
      last++;
    }
    return last;
  }

  /** Whether a sentence gives a reason for what its run says, or tells of a choice or a trap. */
  private boolean explains(int at, Set<Cue> run) {
    Set<Cue> said = cues.get(at);
    if (voice == Voice.USER) {
      return has(said, Cue.FIRM, Cue.FORBIDS, Cue.CHOICE, Cue.DROPPED, Cue.REASON)
          || (has(said, Cue.WISH, Cue.CORRECTION) && has(said, Cue.BOUND, Cue.ALTERNATIVE));
    }
    return has(said, Cue.DIAGNOSIS, Cue.CHOICE, Cue.DROPPED)
        || (has(said, Cue.REASON, Cue.CONSEQUENCE)
            && has(run, Cue.LIMIT, Cue.QUIRK, Cue.HAZARD, Cue.ALTERNATIVE))
        || (voice == Voice.PLAN && has(said, Cue.REASON, Cue.ALTERNATIVE, Cue.QUIRK, Cue.HAZARD))
        || (has(said, Cue.LIMIT, Cue.QUIRK, Cue.BOUND) && TRAP.matcher(text(at, at)).find());
  }

  private static boolean has(Set<Cue> said, Cue... any) {
    return Stream.of(any).anyMatch(said::contains);
  }

  /** The end of a list, or a title: no start for the paragraph after it. */
  private boolean isStray(int first, int last) {
    return isItem(first) || (text(first, last).length() < SHORTEST && weight(cues.get(first)) < 1);
  }

  private boolean listGoesOn(int after) {
    int next = after + 1;
    while (next < sentences.size() && sentences.get(next).joint() == Joint.SPACE) {
      next++;
    }
    return next < sentences.size() && isItem(next);
  }

  private boolean isItem(int at) {
    return sentences.get(at).joint() == Joint.ITEM || sentences.get(at).joint() == Joint.SUB_ITEM;
  }

  private double weight(Set<Cue> said) {
    boolean reasonedChoice = said.contains(Cue.ALTERNATIVE) && said.contains(Cue.REASON);
    return said.stream().mapToDouble(cue -> cue.weight(voice)).sum() + (reasonedChoice ? 0.25 : 0);
  }

  /** Polished sentences about code, with no one in them, come from a reviewer or a tool. */
  private static boolean seemsPasted(Set<Cue> said, String text) {
    return !has(said, Cue.PERSON, Cue.CORRECTION)
        && (text.length() > TYPED || IDENTIFIER.matcher(text).find());
  }

  /**
   * What a run gains by naming code, a stressed word or a trap, or loses by being thin or vague.
   */
  private double form(String text) {
    boolean names = CODE.matcher(text).find();
    return (names ? 0.5 : voice == Voice.USER ? 0 : -0.5)
        + (STRESSED.matcher(text).find() ? 0.5 : 0)
        + (voice != Voice.USER && TRAP.matcher(text).find() ? 1.25 : 0)
        - 1.5 * POINTS.matcher(text.toLowerCase(Locale.ROOT)).results().count()
        - (text.length() >= THIN ? 0 : voice != Voice.USER ? 1.25 : names ? 0 : 0.5);
  }

  /** What a run gains or loses by where and how it opens. */
  private double place(int first) {
    Sentence opening = sentences.get(first);
    double worth = opening.joint() == Joint.SPACE && canOpen(first - 1) ? -1 : 0;
    worth -= SHOWS.matcher(opening.plain()).find() ? 1.5 : 0;
    if (voice == Voice.USER) {
      return worth + 1.5 - (OPENS_MIDWAY.matcher(opening.plain()).lookingAt() ? 1.5 : 0);
    }
    worth -= isItem(first) ? 0.5 : 0;
    worth -= ADDS.matcher(opening.plain()).find() ? 2 : 0;
    String heading = opening.heading();
    double share = opening.opens() ? 1 : 0.5;
    if (CAUSE.matcher(heading).find() && !cues.get(first).contains(Cue.DIAGNOSIS)) {
      return worth + share * 2.5;
    }
    if (voice == Voice.PLAN && SETTING.matcher(heading).find()) {
      return worth + share * 3;
    }
    if (OPINION.matcher(heading).find()) {
      return worth - 2;
    }
    return worth + (DESIGN.matcher(heading).find() ? share * (voice == Voice.PLAN ? 2 : 1) : 0);
  }

  private EntryKind kind(Run run) {
    Set<Cue> said = run.cues();
    if (said.contains(Cue.DIAGNOSIS)) {
      return EntryKind.KNOWLEDGE;
    }
    if (said.contains(Cue.DROPPED)) {
      return EntryKind.REJECTION;
    }
    boolean chooses =
        switch (voice) {
          case USER ->
              said.stream()
                  .anyMatch(Set.of(Cue.WISH, Cue.FIRM, Cue.FORBIDS, Cue.ALTERNATIVE)::contains);
          case PLAN ->
              said.contains(Cue.WISH)
                  || said.contains(Cue.ALTERNATIVE)
                  || DESIGN.matcher(sentences.get(run.first()).heading()).find();
          case AGENT -> false;
        };
    return chooses || said.contains(Cue.CHOICE) ? EntryKind.DECISION : EntryKind.KNOWLEDGE;
  }

  /** "Clean." and "Found it!" open nothing. */
  private boolean canOpen(int at) {
    return isQuotable(at)
        && fits(at, at)
        && (voice == Voice.USER || !cues.get(at).contains(Cue.LEANS))
        && (leadsIn(at) || text(at, at).length() > 20);
  }

  private boolean isQuotable(int at) {
    Set<Cue> said = cues.get(at);
    return !asks(at)
        && !said.contains(Cue.CURRENT)
        && (voice == Voice.USER
            || !(said.contains(Cue.ORDER)
                || (said.contains(Cue.STATUS) && !said.contains(Cue.REASON))));
  }

  private boolean asks(int at) {
    return sentences.get(at).plain().endsWith("?")
        || (voice == Voice.USER && cues.get(at).contains(Cue.QUESTION));
  }

  private boolean leadsIn(int at) {
    String said = sentences.get(at).plain();
    return said.endsWith(":") || (!said.contains(":") && ANNOUNCES.matcher(said).find());
  }

  private boolean fits(int first, int last) {
    return sentences.get(last).end() - sentences.get(first).start() <= LONGEST;
  }

  private String text(int first, int last) {
    return message.substring(sentences.get(first).start(), sentences.get(last).end());
  }
}
