package dev.wake.internal.extract;

import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Cuts a message into the sentences that its writer says, without what is quoted or pasted. */
final class OwnWords {
  /** Stands where a quotation was. */
  private static final String GAP = "\uFFFC";

  private static final Pattern FENCE =
      Pattern.compile("(?s)(`{3,}+|~{3,}+|\"\"\"|''').*?(?:\\1|\\z)");
  private static final Pattern ELEMENT =
      Pattern.compile(
          "(?s)(?<![`\\w])<([A-Za-z][\\w-]*+)(?: [^<>]*+)?>.*</\\1>|<!--.*?(?:-->|\\z)"
              + "|(?m:^) *+<[A-Za-z][\\w-]*+(?: [^<>]*+)?>.*");

  /** A quoted word or two is a name, and stays. */
  private static final Pattern QUOTATION =
      Pattern.compile(
          "(?s)\"[^\"]*+(?:\"|\\z)|“[^”]*+(?:”|\\z)|«[^»]*+»|`[^`]*+`"
              + "|(?<![\\w`])['‘](?=\\w).*?['’](?!\\w)");

  private static final Pattern SCRIPTED =
      Wording.of("\\s*(?:you are (?:an?|the) |you're an? |base directory for|\\[?wake\\b:?\\]? )");

  /** All that follows one of these may be someone else's. */
  private static final Pattern HAND_OVER =
      Wording.of(
          "\\b(?:says?|said|saying|reads|wrote|writes|states|contains|prints|printed|shows|returned|replied|suggests|tells"
              + " (?:me|us|you)|told (?:me|us)|according to)\\b[^.!?:]{0,60}:|\\b(?:here(?:'s| is|"
              + " are)|below is|the"
              + " following|pasted?|copied|forwarded|summari[sz]e|translate|proofread|rewrite|review|look"
              + " at|read|explain|got|get|see)\\b[^!?:]{0,100}:(?=\\s|$)"
              + "|\\b(?:logs?|output|errors?|stderr|stdout|trace|page|readme|docs?|e-?mail|issue"
              + "|ticket|comments?|message|response|text|contents?|prompt|example|feedback|file|this)(?:"
              + " \\w+){0,3}:(?=\\s|$)|\\b(?:below|pasted)[.!]?$|\\[pasted|^-{3,}|^={3,}");

  private static final Pattern REPORTED =
      Wording.of("\\b(?:says|said|claims|according to|wrote|tells (?:me|us))\\b");
  private static final Pattern OWN_LIST =
      Wording.of(".*\\b(?:(?:my|our|ground|house|some|few|two|three) rules|from now on)\\b.*:");

  private static final Pattern OWN_WORK =
      Wording.of(
          ".*\\b(?:what (?:i|was|changed)|summary|changes)\\b(?!.*(?:found|read|fetched)).*:");

  /** A line of a log, a terminal, a diff or a program. */
  private static final Pattern MACHINE =
      Pattern.compile(
          "^(?:\\t| {4}(?! *[-*] )|\\s*(?:[>|$%#\\[{}+⎿●⏺❯│]|//|/\\*|@@|at"
              + " \\S+\\(|\\d+\\s*[|→:]|\\d{4}-\\d\\d|(?i:error|warning|warn|fatal|hint|info|debug|traceback|npm"
              + " (?:err|warn)\\S*)[:!\\[]|npm (?:ERR|WARN|error|warn)|[A-Z]{4,5}"
              + " +\\S+:|(?:ERROR|WARN|INFO|DEBUG|FAIL)))"
              + "|\\w(?:Error|Exception):|\\.\\w{1,4}:\\d+:|[{}]\\s*$");

  private static final Pattern BULLET = Pattern.compile("^\\s*(?:[-*•]|\\d{1,2}[.)])\\s+");
  private static final Pattern SENTENCE_END =
      Pattern.compile("(?<=[.!?])(?<!\\b(?:e\\.g|i\\.e|vs)\\.)\\s+");

  private OwnWords() {}

  static List<String> sentences(String message, boolean fromUser) {
    String text = Text.printable(message).replace("**", "").replace('’', '\'');
    if (SCRIPTED.matcher(text).lookingAt() || text.contains("# System Check")) {
      return List.of();
    }
    text = ELEMENT.matcher(FENCE.matcher(text).replaceAll(GAP)).replaceAll(GAP);
    text = QUOTATION.matcher(text).replaceAll(OwnWords::nameOrGap);
    List<String> sentences = new ArrayList<>();
    boolean inPaste = false;
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.matches(" *#{1,6} .*")) {
        // An agent gives its answers headings. A user who does has pasted a document.
        if (fromUser) {
          break;
        }
        continue;
      }
      inPaste = !line.isBlank() && (inPaste || MACHINE.matcher(line).find());
      if (inPaste) {
        continue;
      }
      Matcher handOver = HAND_OVER.matcher(line);
      boolean handsOver =
          !(fromUser ? OWN_LIST : OWN_WORK).matcher(line.strip()).matches() && handOver.find();
      List<String> own = split(handsOver ? line.substring(0, handOver.start()) + GAP : line);
      sentences.addAll(own);
      if (handsOver && !isFencedOff(line.substring(handOver.end()), lines, i + 1)) {
        break;
      }
    }
    return sentences;
  }

  /** Whether what is handed over has an end of its own, after which the writer speaks again. */
  private static boolean isFencedOff(String restOfLine, List<String> lines, int next) {
    return Stream.concat(Stream.of(restOfLine), lines.stream().skip(next))
        .filter(line -> !line.isBlank())
        .limit(1)
        .anyMatch(line -> line.strip().equals(GAP));
  }

  private static List<String> split(String line) {
    return Stream.of(SENTENCE_END.split(BULLET.matcher(line).replaceFirst(""), -1))
        .map(String::strip)
        .takeWhile(sentence -> !REPORTED.matcher(sentence).find())
        .filter(sentence -> !sentence.isEmpty() && !sentence.contains(GAP))
        .toList();
  }

  private static String nameOrGap(MatchResult quotation) {
    String text = quotation.group();
    int words = text.split("\\s+", -1).length;
    boolean name =
        words <= (text.startsWith("`") ? 8 : 3) && !text.matches("(?s).*(?:\\n|\\w[.!?] ).*");
    return name ? Matcher.quoteReplacement(text) : GAP;
  }
}
