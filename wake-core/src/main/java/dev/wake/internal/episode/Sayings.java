package dev.wake.internal.episode;

import dev.wake.internal.text.Text;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells the messages that say something from those that only move a session along. */
public final class Sayings {
  private static final int LONGEST_FILLER = 80;
  private static final int SHORTEST_ACCOUNT = 150;
  private static final int LONGEST_RECEIPT = 400;

  private static final Set<String> ASSENT =
      words(
          "yes yeah yep yup y ya ok okay k sure fine good great perfect nice cool right correct"
              + " agreed lgtm thanks thank thx ty you please pls go ahead on continue contine"
              + " proceed resume carry keep going do it that this so sounds looks let lets s us try"
              + " again retry next done now and then hi hello hey where left off from we working"
              + " with the task work no nope n all a b c option both weiter ja oui si sí sim 继续 好"
              + " 好的 是 続けて はい 계속 да продолжай");
  private static final Set<String> CHORES = words("commit push pr merge amend stage");
  private static final Set<String> OF_CHORES =
      words(
          "create open make draft pull request change changes these those them everything up can"
              + " could i to branch message git add new an for as well also just first");

  /** The clients' own commands, which ask the agent for nothing. */
  private static final Pattern BUILT_IN =
      Pattern.compile(
          "/(?:clear|compact|compress|model|exit|quit|context|cost|usage|status|config|resume|help"
              + "|login|logout|ide|mcp|hooks|permissions|plugins?|add-dir|rename|effort|theme"
              + "|export|rewind|approvals)(?:\\s|$)");

  private static final Pattern OBJECTION =
      Pattern.compile(
          "(?i)^\\W*+(?:(?:ok|okay|hm+|um+|uh+|ah|oh|well|sorry)\\W++)?(?:no\\b(?!"
              + " (?:problem|worries|rush|need))|(?:nope|not|wait(?! for| until)|stop(?= *+[,.!]|"
              + " *+$| \\w+ing\\b| that| it)|wrong|actually|but|undo|revert)\\b|why (?:did|are|is"
              + " it still))|\\b(?:(?<!i )(?<!we )(?:don['’]?t|do not)"
              + " (?!know|see|think|understand)|instead|rather than|shouldn['’]?t|should not|must"
              + " not|never\\b|i (?:said|meant|told you|asked|didn['’]?t|did not)|(?:i|we)"
              + " (?:don['’]?t|do not) (?:want|like|need)|(?:that['’]?s|is) (?:wrong|incorrect|not"
              + " (?:what|right|correct))|you (?:forgot|missed|broke|removed|didn['’]?t)|still"
              + " (?:fail|broken|not|doesn|does not|wrong))|, not \\w");

  private static final Pattern RECEIPT =
      Pattern.compile(
          "(?i)\\W*+(?:(?:all )?(?:done|perfect|great|ok)\\W++)?(?:(?:i['’]ve|i have|i|the|all"
              + "|changes|everything|successfully|are|is|have been) ){0,4}(?:committed|pushed"
              + "|amended|commit \\S+ (?:created|pushed)|(?:created|opened) (?:the |a )?(?:draft )?"
              + "(?:pr|pull request|commit)\\b|(?:draft )?(?:pr|pull request)\\b\\W*+(?:\\d+ )?"
              + "(?:created|opened|is up|https))");

  private static final Pattern OF_THE_CLIENT =
      Pattern.compile(
          "(?:[^\\n"
              + "]{0,40}[.·] )?API Error(?::| \\(|$)|No response requested\\.?$|Prompt is too"
              + " long$|Request timed out\\.?$|(?:Invalid API key|Not logged in) ·|Credit balance"
              + " is too low|(?:Claude AI usage|Session|Weekly|5-hour) limit reached|You['’]ve hit"
              + " your (?:\\w+ )?limit|\\[no response text\\]|\\(no content\\)");

  private Sayings() {}

  /** Whether a prompt asks for something by itself, as "yes, go on" does not. */
  public static boolean asks(String prompt) {
    return !prompt.isBlank()
        && !BUILT_IN.matcher(prompt).lookingAt()
        && (prompt.startsWith("/") || !consistsOf(prompt, false));
  }

  /** Whether it asks only to commit, to push or to open a pull request. */
  static boolean isChore(String prompt) {
    return consistsOf(prompt, true);
  }

  static boolean corrects(String prompt) {
    return OBJECTION.matcher(prompt.substring(0, Math.min(prompt.length(), 300))).find();
  }

  /** Whether an answer is more than "Done." or a receipt for a commit. */
  static boolean saysSomething(String answer) {
    int bytes = Text.bytes(answer);
    return bytes >= SHORTEST_ACCOUNT && (bytes > LONGEST_RECEIPT || !isReceipt(answer));
  }

  static boolean isReceipt(String answer) {
    return RECEIPT.matcher(answer).lookingAt();
  }

  /** Whether the client wrote an answer in the model's place. */
  static boolean isOfTheClient(String answer) {
    return OF_THE_CLIENT.matcher(answer).lookingAt();
  }

  private static boolean consistsOf(String prompt, boolean chores) {
    if (prompt.length() > LONGEST_FILLER) {
      return false;
    }
    boolean chore = false;
    for (String word : prompt.toLowerCase(Locale.ROOT).split("[^\\p{L}]+", -1)) {
      chore |= CHORES.contains(word);
      if (!word.isEmpty()
          && !ASSENT.contains(word)
          && !(chores && (CHORES.contains(word) || OF_CHORES.contains(word)))) {
        return false;
      }
    }
    return chore == chores;
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }
}
