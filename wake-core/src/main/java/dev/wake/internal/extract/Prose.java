package dev.wake.internal.extract;

import dev.wake.internal.fact.EventTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The writer's own sentences with their places in a message, so that runs of them can be quoted.
 */
final class Prose {
  /** What lies between a sentence and the one before it. */
  enum Joint {
    SPACE,
    /** It starts an indented item of a list. */
    SUB_ITEM,
    ITEM,
    PARAGRAPH,
    /** A heading, or words that are not the writer's. No quotation crosses it. */
    WALL
  }

  /**
   * One sentence.
   *
   * @param plain in lower case and without emphasis, with {@code `} for each name in backticks
   * @param heading the nearest above it, in the same form
   * @param opens whether it is the first under that heading
   */
  record Sentence(int start, int end, Joint joint, String plain, String heading, boolean opens) {}

  private static final Pattern MARKER = Pattern.compile("\\s*+(?:[-*•]|\\d{1,2}[.)])\\s++");
  private static final Pattern LABEL = Pattern.compile("\\*\\*[^*]{2,90}\\*\\*:?\\s*+");
  private static final Pattern END =
      Pattern.compile("[.!?](?<!\\b(?:e\\.g|i\\.e|vs|etc|\\d)\\.)(?<!\\.\\.)[*)]{0,2}(?=\\s)");
  private static final Pattern CHATTER =
      Wording.of(
          "\\s*+(?:(?:ok|okay|yes|yeah|yep|hmm++|ah|oh|sure|right|alright|exactly|good|great"
              + "|good catch|found it|also)(?:,| [—–-]) ++|(?:ok|okay|yeah|hmm++) ++){0,4}+");
  private static final Pattern NAME = Pattern.compile("`[^`]++`");
  private static final Pattern DRAWN =
      Pattern.compile("\\s*+(?:[|>…─━│┌├└★⏺⎿]|[-=*_]{3,}+\\s*+$|`★)");

  /**
   * The marks of a reviewer's or a bot's comment, which users paste without a word of their own.
   */
  private static final Pattern PASTED =
      Wording.of(
          "\\b(?:high|medium|low) severity\\b|\\bseverity:|\\bcomment (?:on|by|from)\\b"
              + "|\\bconsider \\w+ing\\b|\\bsuggested (?:change|fix)|\\bfeedback\\b[^.]{0,60}:"
              + "|\\*\\*| — [^\\n]* — |\\n {2,}+\\d\\. ");

  private final String masked;
  private final Voice voice;
  private final List<Sentence> sentences = new ArrayList<>();
  private Joint joint = Joint.WALL;
  private String heading = "";
  private boolean opens = true;

  private Prose(String masked, Voice voice) {
    this.masked = masked;
    this.voice = voice;
  }

  static List<Sentence> of(String message, Voice voice) {
    String masked = new Enclosures(message).masked();
    if (OwnWords.isScripted(message) || (voice == Voice.USER && PASTED.matcher(masked).find())) {
      return List.of();
    }
    Prose prose = new Prose(masked, voice);
    prose.read();
    return prose.sentences;
  }

  private void read() {
    boolean inPaste = false;
    int start = 0;
    while (start < masked.length()) {
      int newline = masked.indexOf('\n', start);
      int end = newline < 0 ? masked.length() : newline;
      String line = masked.substring(start, end);
      inPaste = !line.isBlank() && (inPaste || isPaste(line));
      if (line.isBlank()) {
        widen(Joint.PARAGRAPH);
      } else if (OwnWords.isHeading(line) || LABEL.matcher(line).matches()) {
        if (voice == Voice.USER || OwnWords.retells(line)) {
          return;
        }
        heading = plain(line);
        opens = true;
        widen(Joint.WALL);
      } else if (inPaste || DRAWN.matcher(line).lookingAt()) {
        widen(Joint.WALL);
      } else if (!readLine(line, start)) {
        return;
      }
      start = end + 1;
    }
  }

  /** An agent's prose names files with their lines, and errors by their class. */
  private boolean isPaste(String line) {
    return OwnWords.isMachines(
        voice == Voice.USER ? line : NAME.matcher(line).replaceAll("name").replace("**", ""));
  }

  /** Returns whether the writer still speaks after this line. */
  private boolean readLine(String line, int offset) {
    int from = 0;
    Matcher marker = MARKER.matcher(line);
    if (marker.lookingAt()) {
      from = marker.end();
      Joint item = line.startsWith(" ") ? Joint.SUB_ITEM : Joint.ITEM;
      joint = joint == Joint.WALL ? joint : item;
    }
    MatchResult handOver = voice == Voice.USER ? OwnWords.handOver(line, true).orElse(null) : null;
    Matcher ends = END.matcher(line);
    while (from < line.length()) {
      int to = ends.find(from) ? ends.end() : line.length();
      String text = line.substring(from, to);
      if (handOver != null && to > handOver.start()) {
        widen(Joint.WALL);
        return isFencedOff(offset + handOver.end());
      }
      if (voice != Voice.USER && OwnWords.retells(text)) {
        return false;
      }
      if (OwnWords.reports(text)) {
        widen(Joint.WALL);
        return true;
      }
      add(text, offset + from);
      from = to;
    }
    return true;
  }

  private boolean isFencedOff(int from) {
    return masked.substring(from).stripLeading().startsWith(String.valueOf(Enclosures.GAP));
  }

  private void add(String text, int offset) {
    if (text.indexOf(Enclosures.GAP) >= 0
        || text.contains("…")
        || text.contains(EventTypes.FORGOTTEN_TEXT)) {
      widen(Joint.WALL);
    } else if (!text.isBlank()) {
      Matcher chatter = CHATTER.matcher(text.stripTrailing());
      int start = offset + (chatter.lookingAt() ? chatter.end() : 0);
      int end = offset + text.stripTrailing().length();
      if (joint == Joint.SPACE && isWrapped(start)) {
        Sentence before = sentences.remove(sentences.size() - 1);
        start = before.start();
        joint = before.joint();
        opens = before.opens();
      }
      sentences.add(
          new Sentence(start, end, joint, plain(masked.substring(start, end)), heading, opens));
      joint = Joint.SPACE;
      opens = false;
    }
  }

  /** Whether a line goes on with the sentence of the line before. */
  private boolean isWrapped(int start) {
    char last = masked.charAt(sentences.get(sentences.size() - 1).end() - 1);
    return (Character.isLetter(last) || last == ',') && Character.isLowerCase(masked.charAt(start));
  }

  private void widen(Joint to) {
    joint = joint.compareTo(to) < 0 ? to : joint;
  }

  private static String plain(String text) {
    return NAME.matcher(text)
        .replaceAll("`")
        .replace("*", "")
        .replace("#", "")
        .replace('’', '\'')
        .toLowerCase(Locale.ROOT)
        .strip();
  }
}
