package dev.wake.internal.episode;

import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Finds what an answer or a summary says is left to do. */
final class Leftovers {
  private static final int MAX_BYTES = 500;
  private static final int MAX_LEAD_IN_BYTES = 160;
  private static final int LONGEST_LEAD = 70;

  /** Only a line with one of these is worth the patterns' time. */
  private static final List<String> CUES =
      List.of(
          "next",
          "remain",
          "still",
          "yet",
          "left",
          "pending",
          "todo",
          "to do",
          "follow",
          "open",
          "outstanding",
          "unresolved",
          "not ",
          "n't ",
          "need to");

  private static final Pattern LEAD =
      Pattern.compile(
          "[\\W\\d]*+(?:(?:what['’]s|what is|suggested|recommended|optional|possible|the) )?"
              + "(?:next steps?|next|remaining(?: \\w+){0,2}|what remains|left(?: to do)?"
              + "|still (?:to do|open|needed|missing|pending)|to ?dos?|pending(?: tasks)?"
              + "|follow[- ]?ups?|open (?:questions|items|issues)|outstanding(?: \\w+)?"
              + "|unresolved|not (?:yet )?(?:done|implemented|addressed|fixed))(?: \\([^)]*+\\))?"
              + "(?::|$)");
  private static final Pattern UNFINISHED =
      Pattern.compile(
          "\\b(?:still (?:fail|needs?\\b|to"
              + " (?:do|be)|missing|broken|red\\b|open\\b|pending|ha(?:s|ve) to)|not"
              + " yet|(?:haven['’]t|have not|hasn['’]t|has not) (?:yet|been (?:run|tested"
              + "|committed|pushed|fixed|implemented)|run|tested|committed|pushed|fixed|implemented)|(?:left|remains)"
              + " to (?:do|be)|(?<!the )remaining (?:work|step|task|issue|failure|item)|remains?"
              + " (?:un(?:committed|staged|fixed|resolved|done)|open|failing|broken)|next"
              + " step|next,? i['’]ll|you(?:['’]ll| will) (?:also |still )?need to|i (?:could"
              + " not|couldn['’]t|did not|didn['’]t) (?:run|test|verify|fix|finish|get))");
  private static final Pattern COURTESY =
      Pattern.compile("(?i)anything else|what would you like|how can i help|make sense\\?");
  private static final Pattern POINTS_BACK =
      Pattern.compile(
          "(?!.*\\b(?:commit|push)\\b)[^.?!]{0,60}\\b(?:that|this|it|these|those|them|proceed|go"
              + " ahead|prefer)\\b[^.?!]{0,20}\\?");
  private static final Pattern SENTENCE_END = Pattern.compile("(?<=[.!?])\\s++(?=\\p{Lu})");
  private static final Pattern ITEM = Pattern.compile("[-*•|]|\\d{1,2}[.)] ");

  private Leftovers() {}

  /** Its sections and sentences on what is unfinished, and its closing question. May be empty. */
  static String in(List<String> lines) {
    List<String> found = new ArrayList<>();
    boolean inSection = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      String lower = line.toLowerCase(Locale.ROOT);
      boolean cued = CUES.stream().anyMatch(lower::contains);
      if (cued && opensSection(lower)) {
        inSection = true;
        found.add(line);
      } else if (inSection && belongs(line, lines.get(i - 1))) {
        found.add(line);
      } else {
        inSection = false;
        boolean closes = i == lines.size() - 1 && line.contains("?");
        // "Want me to do that?" says nothing without what comes before it.
        if (closes
            && i > 0
            && POINTS_BACK.matcher(line).matches()
            && !found.contains(lines.get(i - 1))) {
          found.add(Text.tail(lines.get(i - 1), MAX_LEAD_IN_BYTES));
        }
        if (cued || closes) {
          addSentences(line, closes, found);
        }
      }
    }
    return Excerpt.start(found, MAX_BYTES);
  }

  private static boolean opensSection(String lower) {
    return LEAD.matcher(lower).region(0, Math.min(lower.length(), LONGEST_LEAD)).lookingAt();
  }

  private static boolean belongs(String line, String before) {
    boolean leads = Excerpt.isHeading(line) || line.endsWith(":");
    return !leads
        && (ITEM.matcher(line).lookingAt() || Excerpt.isHeading(before) || before.endsWith(":"));
  }

  private static void addSentences(String line, boolean closes, List<String> found) {
    for (String sentence : SENTENCE_END.split(line, -1)) {
      if ((closes && sentence.endsWith("?") && !COURTESY.matcher(sentence).find())
          || UNFINISHED.matcher(sentence.toLowerCase(Locale.ROOT)).find()) {
        found.add(sentence);
      }
    }
  }
}
