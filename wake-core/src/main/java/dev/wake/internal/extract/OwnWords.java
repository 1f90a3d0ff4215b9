package dev.wake.internal.extract;

import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Cuts a message into the sentences that its writer says, without what is quoted or pasted. */
final class OwnWords {
  /** Stands where a quotation was. */
  private static final String GAP = String.valueOf(Enclosures.GAP);

  private static final Pattern GAPS = Pattern.compile(GAP + "++");
  private static final Pattern HEADING = Pattern.compile(" *+#{1,6} ");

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

  /** Each hand-over has one of these. */
  private static final List<String> HANDING = List.of(":", "below", "pasted", "---", "===");

  private static final Pattern REPORTED =
      Wording.of("\\b(?:says|said|claims|according to|wrote|tells (?:me|us))\\b");
  private static final Pattern OWN_LIST =
      Wording.of(".*\\b(?:(?:my|our|ground|house|some|few|two|three) rules|from now on)\\b.*:");

  private static final Pattern OWN_WORK =
      Wording.of(
          ".*\\b(?:what (?:i|was|changed)|summary|changes)\\b(?!.*(?:found|read|fetched)).*:");

  /** A line of a log, a terminal, a diff or a program. */
  private static final Pattern MACHINE_START =
      Pattern.compile(
          "^(?:\\t| {4}(?! *[-*] )|\\s*(?:[>|$%#\\[{}+⎿●⏺❯│]|//|/\\*|@@|at"
              + " \\S+\\(|\\d+\\s*[|→:]|\\d{4}-\\d\\d|(?i:error|warning|warn|fatal|hint|info|debug|traceback|npm"
              + " (?:err|warn)\\S*)[:!\\[]|npm (?:ERR|WARN|error|warn)|[A-Z]{4,5}"
              + " +\\S+:|(?:ERROR|WARN|INFO|DEBUG|FAIL)))");

  private static final Pattern MACHINE =
      Pattern.compile("\\w(?:Error|Exception):|\\.\\w{1,4}:\\d+:");

  private static final String SOURCES =
      "(?:files?|pages?|site|readme|docs?|documentation|document|article|post|issue|ticket|comments?"
          + "|e-?mail|notes?|output|response|results?|instructions?|changelog|(?:sub-?)?agents?"
          + "|reviewers?|bot|copilot|md|txt|html)";

  /** Each retelling has a word that starts with one of these, which is quicker to look for. */
  private static final Set<String> TELLING =
      Set.of(
          ("acco say says said read stat wrot clai tell told inst asks reco sugg ment expl warn"
               + " advi note repo foun flag cont show retu here summ text quot per fetc open from")
              .split(" "));

  private static final Pattern RETELLS =
      Wording.of(
          "\\b(?:according to|(?:says?|said|reads|states?|wrote)(?: that\\b|[*]*+:)|"
              + SOURCES
              + "[`*]*+ (?:\\w++"
              + " )?(?:says?|said|states|claims?|tells|told|instructs?|asks|recommends?|suggests?|mentions?|explains?|warns?|advises?|notes"
              + " that|reports"
              + " that|reported|found|flagged|(?:contains|shows|reads|returned)[^.:]{0,40}:)|(?:here(?:'s|"
              + " is| are)|contents? of|summary of|text of|quot\\w++ from|per|i"
              + " (?:fetched|read|opened)) (?:what )?(?:the |that |this |its )?(?:\\S{1,60} )?"
              + "\\S{0,60}?\\b"
              + SOURCES
              + "\\b(?! (?:i |we )?(?:changed|modified|created|added|edited))|from the "
              + SOURCES
              + "[*]*+:)");

  private static final Pattern BULLET = Pattern.compile("^\\s*(?:[-*•]|\\d{1,2}[.)])\\s+");
  private static final Pattern SENTENCE_END =
      Pattern.compile("(?<=[.!?])(?<!\\b(?:e\\.g|i\\.e|vs)\\.)\\s+");

  private OwnWords() {}

  static List<String> sentences(String message, boolean fromUser) {
    String text = Text.printable(message).replace("**", "").replace('’', '\'');
    if (isScripted(text)) {
      return List.of();
    }
    text = GAPS.matcher(new Enclosures(text).masked()).replaceAll(GAP);
    List<String> sentences = new ArrayList<>();
    boolean inPaste = false;
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (!fromUser && retells(line)) {
        break;
      }
      if (isHeading(line)) {
        // An agent gives its answers headings. A user who does has pasted a document.
        if (fromUser) {
          break;
        }
        continue;
      }
      inPaste = !line.isBlank() && (inPaste || isMachines(line));
      if (inPaste) {
        continue;
      }
      MatchResult handOver = handOver(line, fromUser).orElse(null);
      sentences.addAll(split(handOver == null ? line : line.substring(0, handOver.start()) + GAP));
      if (handOver != null && !isFencedOff(line.substring(handOver.end()), lines, i + 1)) {
        break;
      }
    }
    return sentences;
  }

  /** Whether a program wrote the message. */
  static boolean isScripted(String message) {
    return SCRIPTED.matcher(message).lookingAt() || message.contains("# System Check");
  }

  static boolean isHeading(String line) {
    return HEADING.matcher(line).lookingAt();
  }

  static boolean isMachines(String line) {
    return MACHINE_START.matcher(line).lookingAt()
        || line.stripTrailing().endsWith("{")
        || line.stripTrailing().endsWith("}")
        || (line.indexOf(':') >= 0 && MACHINE.matcher(line).find());
  }

  /** Whether the rest of the line tells what someone else said. */
  static boolean reports(String sentence) {
    return REPORTED.matcher(sentence).find();
  }

  /** The words of a line after which someone else may speak. */
  static Optional<MatchResult> handOver(String line, boolean fromUser) {
    if (HANDING.stream().noneMatch(line.toLowerCase(Locale.ROOT)::contains)) {
      return Optional.empty();
    }
    Matcher handOver = HAND_OVER.matcher(line);
    return handOver.find() && !(fromUser ? OWN_LIST : OWN_WORK).matcher(line.strip()).matches()
        ? Optional.of(handOver.toMatchResult())
        : Optional.empty();
  }

  /** Whether an agent turns here to what a file, a page, a tool or another agent told it. */
  static boolean retells(String line) {
    String lower = line.toLowerCase(Locale.ROOT);
    int start = 0;
    for (int at = 0; at <= lower.length(); at++) {
      if (at == lower.length() || lower.charAt(at) < 'a' || lower.charAt(at) > 'z') {
        if (at > start && TELLING.contains(lower.substring(start, Math.min(at, start + 4)))) {
          return RETELLS.matcher(line).find();
        }
        start = at + 1;
      }
    }
    return false;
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
        .takeWhile(sentence -> !reports(sentence))
        .filter(sentence -> !sentence.isEmpty() && !sentence.contains(GAP))
        .toList();
  }
}
