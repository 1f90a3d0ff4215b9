package dev.wake.internal.extract;

import dev.wake.internal.extract.Pieces.Piece;
import dev.wake.internal.text.Text;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Shortens a long message to its start, its telling parts and its end. It only cuts, and whatever
 * it keeps of quoted or pasted text keeps the marks that show it to be so.
 */
public final class Abridger {
  private static final int START = 1_024;
  private static final int END = 500;

  /** The most that the marks of one cut take. */
  private static final int CUT_BYTES = 12;

  /** With less room than this, only scraps would fit. */
  private static final int SCRAP = 120;

  // A piece's turn is one of these plus how far into its section it starts, so that sections share.
  private static final int LEFT_TO_DO = 0;
  private static final int TELLING = 300;
  private static final int REASONED = 1_200;
  private static final int PLAIN = 100_000;
  private static final int LISTING = 200_000;
  private static final int BULK = 300_000;

  private static final Pattern LEFT_HEADING =
      Wording.of(
          "\\b(?:next steps?|pending|current work|remaining|left|to-?do|follow-?ups?|open"
              + " questions?|not done|blocke)");
  private static final Pattern TELLING_HEADING =
      Wording.of(
          "\\b(?:context|background|goal|intent|problem|cause|decision|why|rationale|approach"
              + "|alternative|trade-?off|solution|summary|conclusion|recommend|verdict|caveat"
              + "|limitation|risk|out of scope)|\\bfix\\W*+$");
  private static final Pattern LISTING_HEADING =
      Wording.of("\\b(?:files?|verification|test(?:s|ing)?|usage|examples?)\\b");
  private static final Pattern FILE_LINE =
      Pattern.compile(
          "[\\s\\d.*+-]*+(?:Files?\\W++)?`?[\\w@.-]*+(?:/[\\w@.-]++|(?<=\\.\\w{1,4})`)");
  private static final List<String> REASONS =
      List.of("because", "root cause", "instead of", "rather than", "decided", "turns out");

  private final String message;
  private final Pieces pieces;
  private final BitSet kept = new BitSet();
  private int room;

  private Abridger(String message, int limit) {
    this.message = message;
    this.pieces = new Pieces(message);
    this.room = limit - CUT_BYTES;
  }

  /** The message in at most {@code limit} UTF-8 bytes. */
  public static String abridge(String message, int limit) {
    return Text.bytes(message) <= limit ? message : new Abridger(message, limit).within(limit);
  }

  private String within(int limit) {
    int start = Text.head(message, START).length();
    for (int place = 0; place < pieces.size() && pieces.get(place).start() < start; place++) {
      if (!keep(place)) {
        return Text.head(message, limit);
      }
    }
    if (kept.isEmpty()) {
      return Text.head(message, limit);
    }
    int last = pieces.size() - 1;
    int place = last;
    while (place >= 0 && pieces.get(last).end() - pieces.get(place).end() < END && keep(place)) {
      place--;
    }
    int[] turns = turns();
    for (int next :
        IntStream.range(0, turns.length)
            .boxed()
            .sorted(Comparator.comparingInt(each -> turns[each]))
            .toList()) {
      if (room < SCRAP || turns[next] == Integer.MAX_VALUE) {
        break;
      }
      boolean unused = keep(next);
    }
    return joined();
  }

  private int[] turns() {
    int[] turns = new int[pieces.size()];
    int section = PLAIN;
    int depth = 0;
    for (int place = 0; place < turns.length; place++) {
      Piece piece = pieces.get(place);
      String text = piece.masked();
      if (piece.heading() == place) {
        section = rank(text);
        depth = 0;
        // It comes with the first piece under it.
        turns[place] = Integer.MAX_VALUE;
      } else if (piece.pasted() || Pieces.isEnclosed(piece)) {
        turns[place] = BULK + place;
      } else if (section >= PLAIN && FILE_LINE.matcher(text).lookingAt()) {
        turns[place] = LISTING + depth;
      } else {
        String lower = text.toLowerCase(Locale.ROOT);
        boolean reasons = REASONS.stream().anyMatch(lower::contains);
        turns[place] = Math.min(section + depth, reasons ? REASONED : Integer.MAX_VALUE);
        depth += text.length();
      }
    }
    return turns;
  }

  private static int rank(String heading) {
    if (LEFT_HEADING.matcher(heading).find()) {
      return LEFT_TO_DO;
    }
    if (TELLING_HEADING.matcher(heading).find()) {
      return TELLING;
    }
    return LISTING_HEADING.matcher(heading).find() ? LISTING : PLAIN;
  }

  /** Keeps a piece with all that it needs, if there is room. */
  private boolean keep(int wanted) {
    BitSet added = new BitSet();
    int cost = 0;
    Deque<Integer> open = new ArrayDeque<>(List.of(wanted));
    while (!open.isEmpty() && cost <= room) {
      int place = open.pop();
      if (!kept.get(place)) {
        cost += cost(place);
        kept.set(place);
        added.set(place);
        open.addAll(pieces.needs(place));
      }
    }
    if (cost > room) {
      kept.andNot(added);
      return false;
    }
    room -= cost;
    return true;
  }

  /** Its bytes and the space before it, and the cut that it adds or closes. */
  private int cost(int place) {
    int neighbours = (place == 0 || kept.get(place - 1) ? 1 : 0) + (kept.get(place + 1) ? 1 : 0);
    return Text.bytes(spaceBefore(place)) + Text.bytes(text(place)) + (1 - neighbours) * CUT_BYTES;
  }

  private String joined() {
    StringBuilder out = new StringBuilder();
    for (int place = kept.nextSetBit(0); place >= 0; place = kept.nextSetBit(place + 1)) {
      String space = spaceBefore(place);
      boolean resumes = place > 0 && !kept.get(place - 1) && space.isEmpty();
      out.append(resumes ? (endsSentence(place - 1) ? "\n" : "\n…") : space).append(text(place));
      if (place + 1 < pieces.size() && !kept.get(place + 1)) {
        out.append(spaceBefore(place + 1).isEmpty() && !endsSentence(place) ? "…\n…" : "\n…");
      }
    }
    return out.toString();
  }

  private boolean endsSentence(int place) {
    String text = text(place);
    return text.endsWith(". ") || text.endsWith("? ") || text.endsWith("! ");
  }

  private String text(int place) {
    return message.substring(pieces.get(place).start(), pieces.get(place).end());
  }

  private String spaceBefore(int place) {
    return message.substring(
        place == 0 ? 0 : pieces.get(place - 1).end(), pieces.get(place).start());
  }
}
