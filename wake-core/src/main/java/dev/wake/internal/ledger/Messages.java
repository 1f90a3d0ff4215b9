package dev.wake.internal.ledger;

import dev.wake.event.Message;
import dev.wake.internal.episode.Sayings;
import dev.wake.internal.extract.Abridger;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Text;
import java.util.regex.Pattern;

/** What is stored of a message, whether a hook or a transcript brought it. */
final class Messages {
  /** The subject of the prompts that ask for something. */
  static final String REQUEST = "prompt";

  /** The subject of the other messages. */
  private static final String OTHER = "message";

  private static final int MAX_BYTES = 4096;

  /** How much is looked through for its telling parts. Masking it takes a hook's time. */
  private static final int MAX_READ_BYTES = 32 * 1024;

  private static final int MAX_ABOUT_BYTES = 400;

  private static final Pattern ONE_WORD = Pattern.compile("\\S{6,}+");

  /** The name that would have a value masked stands in the question, and not beside the value. */
  private static final Pattern ASKS_FOR_A_SECRET =
      Pattern.compile(
          "(?i)\\b(?:what|enter|paste|provide|give|type|need|which)\\b[^?]{0,80}(?:password|passphrase|secret|token|(?:api|access|private|licen[cs]e)["
              + " _-]?key|credentials?)(?:\\W*$| (?:for|of|to|should|do|here)\\b)");

  private Messages() {}

  static Fact.MessageSent factOf(Message message, Redactor redactor, ProjectPaths paths) {
    String text = message.text().strip();
    boolean secret =
        message.kind() == Message.Kind.REPLY
            && ONE_WORD.matcher(text).matches()
            && ASKS_FOR_A_SECRET.matcher(message.about()).find();
    return new Fact.MessageSent(
        message.kind(),
        secret ? Redactor.MARK : Abridger.abridge(redactor.head(text, MAX_READ_BYTES), MAX_BYTES),
        Text.oneLine(paths.within(redactor.head(message.about(), MAX_ABOUT_BYTES))));
  }

  /** "Yes, go on" does not replace the request that it answers. */
  static String subjectOf(Fact.MessageSent message) {
    return message.kind() == Message.Kind.PROMPT && Sayings.asks(message.text()) ? REQUEST : OTHER;
  }
}
