package dev.wake.internal.extract;

import dev.wake.event.Message;
import dev.wake.internal.text.Typed;
import dev.wake.item.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a message holds that later sessions may want to know, and how much of it a session gets. */
public final class Findings {
  /** The worth of what is said in a form that leaves no doubt. No allowance holds it back. */
  public static final double CERTAIN = 100;

  private static final double ANSWERED = 4;
  private static final int MOST = 8;

  /** How clients hand an approved plan to a fresh session. */
  private static final Pattern HANDED_PLAN =
      Wording.of("(?:please )?implement (?:the following|this) plan:\\s*+");

  /** Such a question is about how to go on, and not about the project. */
  private static final Pattern PROCEDURE =
      Wording.of(
          "\\b(?:next|proceed|continue|ready|commit\\w*+|push|pr|pull request|now|first|this|these"
              + "|the plan|to do|look right|lint|fix)\\b");

  /** Leave to go ahead settles nothing for later. */
  private static final Pattern CONSENT = Wording.of("(?:yes|no|ok|okay|sure|skip|go ahead)\\b");

  private Findings() {}

  /** A summary yields nothing: it retells tool output too, and does not say which. */
  public static List<Finding> in(Message message) {
    return switch (message.kind()) {
      case PROMPT -> inPrompt(Typed.of(message.text()));
      case REFUSAL -> in(message.text(), Voice.USER);
      case REPLY -> inReply(message);
      case PLAN -> in(message.text(), Voice.PLAN);
      case ANSWER, REMARK -> in(message.text(), Voice.AGENT);
      case SUMMARY -> List.of();
    };
  }

  /** Among how many of its best a finding must be, in a session of so many messages. */
  public static int allowance(int messages) {
    return Math.min(MOST, 1 + (int) Math.sqrt(messages));
  }

  private static List<Finding> inPrompt(String text) {
    Matcher plan = HANDED_PLAN.matcher(text);
    return plan.lookingAt() ? in(text.substring(plan.end()), Voice.PLAN) : in(text, Voice.USER);
  }

  private static List<Finding> inReply(Message reply) {
    List<Finding> found = new ArrayList<>(in(reply.text(), Voice.USER));
    if (found.isEmpty()) {
      answered(reply.about().strip(), reply.text().strip()).ifPresent(found::add);
    }
    return found;
  }

  private static Optional<Finding> answered(String question, String answer) {
    String text = question + Finding.REPLY + answer;
    Set<Cue> cues = Cue.in(answer.toLowerCase(Locale.ROOT));
    boolean settles =
        !question.isEmpty()
            && !answer.isEmpty()
            && !answer.contains("?")
            && text.length() <= Passages.LONGEST
            && !PROCEDURE.matcher(question).find()
            && (cues.contains(Cue.REASON) || !CONSENT.matcher(answer).lookingAt())
            && !cues.contains(Cue.PASSING)
            && !OwnWords.retells(question)
            && new Enclosures(text).masked().equals(text);
    return settles ? Optional.of(new Finding(Entry.decision(text), ANSWERED)) : Optional.empty();
  }

  private static List<Finding> in(String text, Voice voice) {
    List<Finding> found = new ArrayList<>();
    for (Entry entry : Extractor.entriesIn(text, voice == Voice.USER)) {
      found.add(new Finding(entry, CERTAIN));
    }
    List<String> certain = found.stream().map(Finding::text).toList();
    for (Finding passage : Passages.in(text, voice)) {
      if (certain.stream().allMatch(said -> Quotes.find(passage.text(), said).isEmpty())) {
        found.add(passage);
      }
    }
    return found;
  }
}
