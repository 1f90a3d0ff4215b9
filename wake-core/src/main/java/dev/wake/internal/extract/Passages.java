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
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the runs of a message's sentences that stand by themselves, and weighs them. */
final class Passages {
  static final int LONGEST = 600;
  static final double WORTH_KEEPING = 3.25;
  private static final double BEST_FORM = 1.25;
  private static final int SHORTEST = 60;
  private static final int MOST = 2;

  /** Hardly anyone types more than this without saying "I", "we" or "you". */
  private static final int TYPED = 240;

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

  /** What only the conversation explains: "option 2", "B is fine", "#3", a hash, "do that". */
  private static final Pattern POINTS =
      Pattern.compile(
          "\\b(?:option|approach|point|item|number|step|issue|scenario|case)"
              + " (?:\\d|[a-d]\\b)|^\\W*+\\d|\\b[a-d]\\)|\\b(?:do|with|for)"
              + " \\d\\b|\\b(?=[a-f]*+\\d)[0-9a-f]{7,40}\\b|#\\d|/(?:users|home|tmp)/|\\b(?:that|this|the"
              + " other|the first|the last) one\\b");

  private static final Pattern OPENS_ON_PRONOUN =
      Pattern.compile(
          "(?:\\S++ ){0,3}?(?:it|it's|this|that|that's|these|those|them|they|here|both)\\b");
  private static final Pattern CHATTER =
      Pattern.compile("(?:(?:ok|okay|so|and|also|but|yes|yeah|no|hmm+|ah|oh|sure|now)\\W++){1,4}+");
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
    return passages.seemsPasted() ? List.of() : passages.best();
  }

  private List<Finding> best() {
    List<Run> runs = new ArrayList<>();
    for (int first = 0; first < sentences.size(); first++) {
      runFrom(first).ifPresent(runs::add);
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

  private Optional<Run> runFrom(int first) {
    if (!canOpen(first)) {
      return Optional.empty();
    }
    int last = first;
    boolean listing = false;
    while (last + 1 < sentences.size() && isQuotable(last + 1) && fits(first, last + 1)) {
      Joint joint = sentences.get(last + 1).joint();
      boolean ledIn = leadsIn(last);
      listing = ledIn ? joint != Joint.SPACE : listing && joint != Joint.PARAGRAPH;
      boolean follows =
          joint == Joint.PARAGRAPH
              && (voice == Voice.PLAN
                  || cues.get(last + 1).contains(Cue.FOLLOWS)
                  || (weight(cues.get(last + 1)) >= 1 && !leadsIn(last + 1)));
      if (joint == Joint.WALL
          || (voice == Voice.USER && !ledIn && weight(cues.get(last + 1)) < 0)
          || !(joint == Joint.SPACE
              || (joint == Joint.SUB_ITEM && sentences.get(first).joint() != Joint.SUB_ITEM)
              || listing
              || follows)) {
        break;
      }
      last++;
    }
    while (last >= first && (leadsIn(last) || (last > first && asks(last)))) {
      last--;
    }
    if (last < first || !fits(first, last)) {
      return Optional.empty();
    }
    Set<Cue> all = EnumSet.noneOf(Cue.class);
    cues.subList(first, last + 1).forEach(all::addAll);
    String text = text(first, last);
    double worth = weight(all) + place(first);
    if (worth + BEST_FORM < WORTH_KEEPING
        || text.length() < (voice == Voice.USER ? SHORTEST * 2 / 3 : SHORTEST)
        || (voice != Voice.USER && REACHES_OUT.matcher(text).find())) {
      return Optional.empty();
    }
    return Optional.of(new Run(first, last, worth + form(text), all));
  }

  private double weight(Set<Cue> said) {
    return said.stream().mapToDouble(cue -> cue.weight(voice)).sum();
  }

  /** Polished sentences about code, with no one in them, come from a reviewer or a tool. */
  private boolean seemsPasted() {
    return voice == Voice.USER
        && cues.stream()
            .noneMatch(said -> said.contains(Cue.PERSON) || said.contains(Cue.CORRECTION))
        && (message.length() > TYPED || IDENTIFIER.matcher(message).find());
  }

  /** What a run gains by naming code and stressing a word, or loses by being thin or vague. */
  private double form(String text) {
    boolean names = CODE.matcher(text).find();
    return (names ? 0.5 : voice == Voice.USER ? 0 : -0.5)
        + (STRESSED.matcher(text).find() ? 0.75 : 0)
        - (POINTS.matcher(text.toLowerCase(Locale.ROOT)).find() ? 1.25 : 0)
        - (text.length() >= 2 * SHORTEST ? 0 : voice != Voice.USER ? 1 : names ? 0 : 0.5);
  }

  /** What a run gains or loses by where and how it opens. */
  private double place(int first) {
    Sentence opening = sentences.get(first);
    double worth = opening.joint() == Joint.SPACE && canOpen(first - 1) ? -1 : 0;
    if (voice == Voice.USER) {
      Matcher chatter = CHATTER.matcher(opening.plain());
      String said = opening.plain().substring(chatter.lookingAt() ? chatter.end() : 0);
      return worth
          + 1.5
          - (asks(first) ? 2 : 0)
          - (OPENS_ON_PRONOUN.matcher(said).lookingAt() ? 1.5 : 0);
    }
    worth -= opening.joint() == Joint.ITEM || opening.joint() == Joint.SUB_ITEM ? 0.75 : 0;
    String heading = opening.heading();
    double share = opening.opens() ? 1 : 0.5;
    if (CAUSE.matcher(heading).find() && !cues.get(first).contains(Cue.DIAGNOSIS)) {
      return worth + share * (voice == Voice.PLAN ? 4 : 2.5);
    }
    if (voice == Voice.PLAN && SETTING.matcher(heading).find()) {
      return worth + share * 4;
    }
    if (OPINION.matcher(heading).find()) {
      return worth - 2;
    }
    return worth + (DESIGN.matcher(heading).find() ? share * (voice == Voice.PLAN ? 2.5 : 1) : 0);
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
              said.stream().anyMatch(Set.of(Cue.WISH, Cue.FIRM, Cue.ALTERNATIVE)::contains);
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
        && (voice == Voice.USER
            || (!cues.get(at).contains(Cue.LEANS) && (leadsIn(at) || text(at, at).length() > 20)));
  }

  private boolean isQuotable(int at) {
    Set<Cue> said = cues.get(at);
    return voice == Voice.USER
        || !(said.contains(Cue.ORDER)
            || asks(at)
            || (said.contains(Cue.STATUS) && !said.contains(Cue.REASON)));
  }

  private boolean asks(int at) {
    return sentences.get(at).plain().endsWith("?")
        || (voice == Voice.USER && cues.get(at).contains(Cue.QUESTION));
  }

  private boolean leadsIn(int at) {
    return sentences.get(at).plain().endsWith(":");
  }

  private boolean fits(int first, int last) {
    return sentences.get(last).end() - sentences.get(first).start() <= LONGEST;
  }

  private String text(int first, int last) {
    return message.substring(sentences.get(first).start(), sentences.get(last).end());
  }
}
