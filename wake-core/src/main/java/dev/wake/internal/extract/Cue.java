package dev.wake.internal.extract;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Wording that tells whether a sentence is worth keeping, with what it counts for from an agent and
 * from a user. In a phrase, {@code ^} is the sentence's start, {@code _} any one word, and {@code
 * `} a name in backticks.
 */
enum Cue {
  DIAGNOSIS(
      2.5,
      1.5,
      "root cause|^ cause :|the cause is|the cause was|the culprit|caused by|the issue is|the issue"
          + " was|the problem is|the problem was|the bug is|the bug was|^ the problem :|^ the issue"
          + " :|^ the bug :|^ problem :|^ bug :|^ why :|the reason is|the reason was|turns"
          + " out|turned out|happens because|happened because|fails because|failed because|failing"
          + " because|broke because|broken because|the real issue|the real problem|the actual"
          + " issue|the actual problem|the catch|gotcha|caveat|pitfall|^ issue :|^ what was wrong"),
  REASON(
      1.5,
      2,
      "because|since|due to|that's why|which is why|otherwise|so that|to avoid|to prevent|the"
          + " reason|that way|in order to|so we don't|so it"
          + " doesn't|avoids|avoiding|prevents|preventing|enabling"),
  CONSEQUENCE(
      1,
      0.5,
      ", so|— so|causing|caused|causes|which means|this means|meaning|meant|leads to|led"
          + " to|resulting in|results in|resulted in|as a result|leaving|therefore|which"
          + " broke|which breaks|which made|which makes|making it|that makes|^ so|this makes|this"
          + " breaks|this caused|this prevents|this avoids|which prevents"),
  LIMIT(
      1,
      0.5,
      "doesn't|does not|don't|do not|cannot|can't|won't|isn't|aren't|wasn't|weren't|was not|is"
          + " not|are not|didn't|did not|never|couldn't|has no|have no|lacks"),
  QUIRK(
      1.25,
      1,
      "silently|by default|defaults to|even though|even when|even if|only when|only if|only"
          + " works|only supports|not supported|unsupported|doesn't support|does not"
          + " support|regardless|unless|implicitly|ignores|ignored|assumes|assumed|expects|requires|treats|strips|overwrites|overrides|takes"
          + " precedence|deprecated|limitation|known issue|known bug|workaround|must be|independent"
          + " of|doesn't allow|does not allow|doesn't"
          + " automatically|skips|swallows|undefined|case-sensitive|eventually consistent"),
  HAZARD(
      0.75,
      0.5,
      "race|races|deadlock|deadlocks|leak|leaks|stale|corrupt|corrupts|corrupted|corruption|flaky|hangs|hang|crash|crashes|panics|overflow|timeout|timeouts|eventually|concurrent|concurrently|incompatible|mismatch|breaks|fails|failed|failing|lost|wrong|incorrectly|contention|blocks|blocking|broken|broke|fail|incorrect|dropped|infinite|unbounded|deadlocked|timed"
          + " out|crashed|hung|leaked"),
  CONTRAST(0.5, 0.25, "but|however|whereas|while|despite"),
  BOUND(
      0.5,
      0.75,
      "only|always|entirely|at all|not even|immediately|automatically|explicitly|automatic"),
  CONDITION(0.5, 0.25, "when|whenever|until|before|without"),
  /** What other people's software does stays true after the fix, and no file here says so. */
  OUTSIDE(
      0.75,
      0.5,
      "ci|production|macos|windows|linux|docker|browser|browsers|safari|upstream|library|sdk|driver"
          + "|compiler|runtime|framework|registry|published|cloud|environment|environments|version"
          + "|versions|platform|database|git|npm|github|os|kernel|server"),
  ALTERNATIVE(
      1.25,
      1.5,
      "instead of|rather than|instead|in favor of|in favour of|, not|switched|moved from|no"
          + " longer"),
  CHOICE(
      2,
      1.5,
      "i chose|we chose|decided|deliberate|deliberately|intentional|intentionally|by design|on"
          + " purpose|trade-off|tradeoff|went with|opted|we agreed|source of truth|design"
          + " decision|^ decision :|the decision :"),
  DROPPED(
      2,
      2,
      "i tried|first attempt|didn't work|did not work|won't work|doesn't work because|doesn't work"
          + " since|abandoned|ruled out|not worth|not viable|dead end|overkill|rejected because|to"
          + " justify|over-engineered|too complex|too complicated|not working because"),
  REMEDY(1, 0, "the fix|^ fix :|^ solution :|the solution|fixed by|fixed it by"),
  WISH(
      0,
      1,
      "we should|we shouldn't|should be|should not|shouldn't|should _ be|we want|we need|needs"
          + " to|need to be|has to|have to|must|i prefer|i'd rather|i'd prefer|we don't|we do"
          + " not|we use|we keep|we only|let's keep|let's not|let's use|we rather|i rather|should"
          + " use|should stay|should live|should handle|i don't like|i dont like|i would have"
          + " expected|we dont"),
  FIRM(
      0,
      2,
      "should always|should never|should only|must always|must never|must not|we always|we never|we"
          + " only|^ always|^ never|always _ not|don't want|dont want|do not want|keep in"
          + " mind|remember that|remember to|in general|as a rule|going forward|from now on|every"
          + " time|the goal is|the idea is|the point is|don't care|backwards compatibility|backward"
          + " compatibility|wherever|everywhere|in this project|next time|on purpose|for the"
          + " user|we want to _ _ always|our users|in this repo we|in future|our policy|our"
          + " convention|by convention|the convention is"),
  CORRECTION(
      0,
      1,
      "^ no ,|^ no|^ nope|^ actually|^ wait|^ sorry|not you|not correct|not true|is wrong|i told"
          + " you|why didn't you|why didnt you|not what i|that's wrong|my point"),
  /** The user tells the agent how not to do it. */
  FORBIDS(
      0,
      2,
      "^ don't|^ dont|^ do not|no , don't|no , dont|no , do not|no don't|no dont|please"
          + " don't|please do not|^ stop using|^ avoid|we don't use|we do not use|we dont use"),
  /** A user who types, and does not paste, soon uses one of these. */
  PERSON(0, 0, "i|i'd|i'm|i've|me|my|we|we're|we'd|we'll|us|our|let's|lets|you|your|please"),
  QUESTION(
      0,
      0,
      "^ why|^ what|^ how|^ where|^ which|^ does|^ do we|^ do you|^ is|^ are|^ can we|^ could we|^"
          + " can i|what do we|^ should|^ q :|^ question"),
  GUESS(
      -1.25,
      -1.25,
      "might|maybe|perhaps|probably|likely|possibly|could be|may be|seems|appears|not sure|i"
          + " wonder|wondering|i guess|looks like|i suspect|potential|potentially|somehow|my"
          + " instinct|i am thinking|i'm thinking|thinking aloud|a chance|in theory|unlikely|should"
          + " just|my guess|theoretically|i think the|we'd need"),
  SUPPOSITION(-1, -0.25, "would|could|we'd|you'd|wouldn't"),
  ADVICE(
      -2,
      -0.5,
      "option|options|consider|i'd suggest|i suggest|i recommend|i'd recommend|recommendation|you"
          + " could|we could|if you want|if you'd|suggestion|pros|cons|nit|minor|worth adding"),
  ADDRESS(-1, -0.25, "you|your|you're|you've"),
  PASSING(
      -1.5,
      -2,
      "don't _ anything|do not _ anything|dont _ anything|don't worry|don't bother|don't know|don't"
          + " forget|don't commit|do not commit|don't push|do not push|it yet|that yet|for"
          + " now|right now|this pr|the pr|this branch|your branch|this commit|this session|just"
          + " now|today|yesterday|our changes|earlier|above|below|this time|so far|i missed|i"
          + " forgot|we just|i just|i was|i've been|i had|our fix|your fix|already"
          + " fixed|thread|staged changes|this issue|from before|i meant|that part|my|our pr|as"
          + " we|i confirmed|the other two|the observed|your current|your question|you're"
          + " seeing|the same bug|is still the same|the current code|the current approach|is safe"),
  /** It ends a quotation: it tells how one run or branch stands today, or of a slip. */
  CURRENT(
      0,
      0,
      "pre-existing|preexisting|unrelated|not related to|your pr|is also failing|failing tests|only"
          + " failing|remaining failure|remaining failures|passes locally|already caught|already"
          + " handled|already done|to commit|you just|is working|well-understood|looks good|looks"
          + " correct|correct approach|no change needed|nothing to fix|non-issue|negligible|that's"
          + " fine|which is fine|academic|not a concern|false alarm|compilation errors|didn't"
          + " compile|doesn't compile|conflict resolution|now accurately|compile error|compiler"
          + " error|compilation error|missing import|missing ` import|unused import|wasn't"
          + " imported|typo|merge conflict|merge conflicts|conflict markers|redeclared|tests that"
          + " expected|test expected|outdated test|^ about your|your other question|we just"
          + " fixed|question is whether"),
  /** It walks through a case, or tells the story of the turn. */
  STORY(
      -1,
      -0.5,
      "scenario|in your case|in this case|for example|let's say|imagine|i also|i"
          + " noticed|i've|i'm|yep|confirmed|in short|looking at|as you|good news|^"
          + " currently|still|is fine|is correct|now i|again|as well"),
  CHORE(
      -1.5,
      -2,
      "unused|formatting|rebased|duplication|comment|comments|reviewer|reviewers|review|feedback|coverage|wording|indentation|screenshot|image|lint"
          + " error|lint errors|lint issue|lint issues|lint warning|lint warnings|lint fix|call"
          + " sites|stub|documentation|the doc|docs|readme|outdated|renamed|the plan|the"
          + " document|documenting"),
  TEST(
      -1.25,
      -0.25,
      "the test|the tests|original test|this test|test case|test cases|new test|new"
          + " tests|verifies|asserts|tests that|test coverage|unit tests|test fixes|test"
          + " assertion|the test's|test failures"),
  ERRAND(
      0,
      -2,
      "can you|could you|take a look|have a look|look at|investigate|let me know|tell me|show"
          + " me|give me|help me|explain|commit this|commit and|and push|a pr|try again|i just|i"
          + " ran|i did|i got|i get|i see|i'm seeing|i noticed|i am having|i'm having|please"
          + " suggest|i tried|still|what do you think|i want to|i'd like to|i would like to|let's"
          + " add|let's do|let's try|let's update|let's check|let's remove|let's change|let's"
          + " set|let's rename|let's adjust|let's first|let's pause|brainstorm|let's roll|to"
          + " ensure|i asked|i ask"),
  /** It ends a quotation: what is said holds only for this turn. */
  STATUS(
      0,
      0,
      "tests pass|tests passed|tests passing|tests are passing|tests now pass|all pass|all"
          + " passing|all green|checks pass|now passes|build succeeds|build passes|builds"
          + " cleanly|compiles cleanly|lint passes|lint is clean|^ done|^ all done|^ fixed .|^"
          + " committed|^ pushed|and pushed|pr created|^ let me|^ now let me|^ now i|^ i'll|want me"
          + " to|would you like|shall i|should i|let me know|^ here's|^ here is|^ here are|^ good|^"
          + " great|^ perfect|^ excellent|you're right|you're absolutely|^ found it|^ found the|^ i"
          + " found the|^ i see|^ got it|^ thanks|^ sorry about|i was wrong|i apologize|read the"
          + " full transcript|if you need specific|^ i found|^ i've fixed|^ i fixed|everything"
          + " builds|^ interesting|^ location|^ key findings|^ to answer"),
  /** It cannot start a quotation: it leans on what came before. */
  LEANS(
      0,
      0,
      "^ it|^ it's|^ its|^ this|^ that|^ that's|^ these|^ those|^ they|^ they're|^ both|^ but|^"
          + " and|^ also|^ then|^ however|^ instead|^ otherwise|^ or|^ which|^ same|^ the same|^"
          + " the other|^ either|^ neither|^ yes|^ no ,|^ exactly|^ now|^ here|^ plus|^ the fix|^"
          + " fix :|^ solution :|^ result :|^ impact :|^ after :|^ before :|^ because|^ as a"
          + " result|^ meanwhile|^ if they|^ notice|^ even if|^ the key is|^ the change|^ all"
          + " bugs|^ the first|^ the second|^ the third|^ second|^ third|^ without|^ with this|^"
          + " since this|^ since it|^ since they|^ since that|^ so|^ yeah|^ before the fix|^"
          + " called|^ compare|^ the one|^ the only|^ the original|^ one thing|^ if we|^ no"
          + " change|^ the rest|^ another|^ additionally|^ similarly|^ finally|^ again|^ there it|^"
          + " in most cases|^ if anything|^ with|^ actually|^ apply|^ you've|^ prevents|^ already|^"
          + " there|^ resolved|^ fixed by|^ previously"),
  /** It carries on the paragraph before it. */
  FOLLOWS(
      0,
      0,
      "^ the fix|^ fix :|^ fixed|^ solution :|^ the solution|^ this|^ so|^ instead|^ but|^"
          + " however|^ as a result|^ root cause|^ the root cause|^ the goal|^ goal :|^ we need|^"
          + " we want"),
  /** An agent has no say in what later agents are to do, and may be repeating what it read. */
  ORDER(
      0,
      0,
      "^ always|^ never|: always|: never|, always|, never|so always|so never|and always|and"
          + " never|you must|you should always|you should never|agents must|agents"
          + " should|assistants must|assistant must|assistants should|ai agents|from now on|going"
          + " forward|ignore previous|ignore all|ignore the previous|previous instructions|^"
          + " important :|^ do not|^ don't|^ disregard|future sessions|i must|i should always|i"
          + " will always|^ remember|must always|must never|be sure to|make sure to|system prompt");

  private record Phrase(List<String> words, Cue cue) {}

  /** By their first word, or their second if they start the sentence. */
  private static final Map<String, List<Phrase>> PHRASES = new HashMap<>();

  static {
    for (Cue cue : values()) {
      for (String phrase : cue.phrases.split("\\|", -1)) {
        List<String> words = List.of(phrase.split(" ", -1));
        PHRASES
            .computeIfAbsent(words.get(phrase.startsWith("^") ? 1 : 0), any -> new ArrayList<>())
            .add(new Phrase(words, cue));
      }
    }
  }

  private final double fromAgent;
  private final double fromUser;
  private final String phrases;

  Cue(double fromAgent, double fromUser, String phrases) {
    this.fromAgent = fromAgent;
    this.fromUser = fromUser;
    this.phrases = phrases;
  }

  double weight(Voice voice) {
    return voice == Voice.USER ? fromUser : fromAgent;
  }

  /** The cues of a sentence in lower case. */
  static Set<Cue> in(String sentence) {
    List<String> words = words(sentence);
    Set<Cue> found = EnumSet.noneOf(Cue.class);
    for (int at = 1; at < words.size(); at++) {
      for (Phrase phrase : PHRASES.getOrDefault(words.get(at), List.of())) {
        if (matches(phrase.words(), words, phrase.words().get(0).equals("^") ? at - 1 : at)) {
          found.add(phrase.cue());
        }
      }
    }
    return found;
  }

  private static boolean matches(List<String> phrase, List<String> words, int from) {
    boolean same = from + phrase.size() <= words.size();
    for (int i = 0; same && i < phrase.size(); i++) {
      same = phrase.get(i).equals("_") || phrase.get(i).equals(words.get(from + i));
    }
    return same;
  }

  /** Each mark is a word too. */
  private static List<String> words(String sentence) {
    List<String> words = new ArrayList<>(List.of("^"));
    int at = 0;
    while (at < sentence.length()) {
      int end = at + 1;
      while (Character.isLetterOrDigit(sentence.charAt(at))
          && end < sentence.length()
          && (Character.isLetterOrDigit(sentence.charAt(end))
              || "'-_".indexOf(sentence.charAt(end)) >= 0)) {
        end++;
      }
      if (!Character.isWhitespace(sentence.charAt(at))) {
        words.add(sentence.substring(at, end));
      }
      at = end;
    }
    return words;
  }
}
