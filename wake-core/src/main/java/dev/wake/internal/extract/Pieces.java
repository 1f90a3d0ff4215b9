package dev.wake.internal.extract;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** A message as lines, long ones in parts, each with the others that show whose words it holds. */
final class Pieces {
  private static final int LONGEST = 400;
  private static final Pattern LABEL =
      Pattern.compile("(?:\\d{1,2}\\. )?(?:\\*\\*[^*]{3,60}\\*\\*:?|[A-Z][A-Za-z ]{2,40}:)\\s*+");

  /** What makes the rest of a message someone else's, to one reader or another. */
  private static final List<Predicate<String>> TURNS =
      List.of(
          OwnWords::isHeading,
          OwnWords::retells,
          line -> line.contains("# System Check"),
          line -> OwnWords.handOver(line, true).isPresent(),
          line -> OwnWords.handOver(line, false).isPresent());

  /**
   * One piece.
   *
   * @param masked its text, with gaps for what is enclosed
   * @param heading the place of the heading above it, or -1
   * @param pasted whether it is in a paragraph that a program wrote
   * @param needs the places of the pieces without which it would be misread
   */
  record Piece(
      int start, int end, String masked, int heading, boolean pasted, List<Integer> needs) {}

  private final String text;
  private final List<Piece> all = new ArrayList<>();
  private final List<Predicate<String>> awaited = new ArrayList<>(TURNS);
  private int turnsKnown;
  private int lastTurn = -1;

  Pieces(String text) {
    this.text = text;
    Enclosures enclosures = new Enclosures(text);
    cut(enclosures.masked());
    int[] starts = all.stream().mapToInt(Piece::start).toArray();
    for (Enclosures.Span span : enclosures.spans()) {
      int first = placeOf(starts, span.start());
      int last = placeOf(starts, span.end() - 1);
      for (int place = first; first < last && place <= last; place++) {
        get(place).needs().add(place == first && span.closed() ? last : first);
      }
    }
  }

  int size() {
    return all.size();
  }

  Piece get(int place) {
    return all.get(place);
  }

  /** What must stay with a piece. Turns are sought only as far as anyone asks. */
  List<Integer> needs(int place) {
    for (; turnsKnown <= place; turnsKnown++) {
      Piece piece = get(turnsKnown);
      if (lastTurn >= 0) {
        piece.needs().add(lastTurn);
      }
      if (piece.pasted() && !OwnWords.isHeading(piece.masked())) {
        continue;
      }
      if (introducesFence(turnsKnown)) {
        piece.needs().add(turnsKnown + 1);
        lastTurn = OwnWords.retells(piece.masked()) ? turnsKnown : lastTurn;
      } else if (!isEnclosed(piece) && awaited.removeIf(turn -> turn.test(piece.masked()))) {
        lastTurn = turnsKnown;
      }
    }
    return get(place).needs();
  }

  static boolean isEnclosed(Piece piece) {
    return piece.masked().chars().allMatch(c -> c == Enclosures.GAP || c <= ' ');
  }

  private boolean introducesFence(int place) {
    return get(place).masked().stripTrailing().endsWith(":")
        && place + 1 < size()
        && isEnclosed(get(place + 1));
  }

  private void cut(String masked) {
    int heading = -1;
    int paste = -1;
    int start = 0;
    while (start < text.length()) {
      int newline = text.indexOf('\n', start);
      int lineEnd = newline < 0 ? text.length() : newline;
      String line = masked.substring(start, lineEnd);
      paste = line.isBlank() && (newline < 0 || masked.charAt(newline) == '\n') ? -1 : paste;
      if (!text.substring(start, lineEnd).isBlank()) {
        if (OwnWords.isHeading(line) || (paste < 0 && LABEL.matcher(line).matches())) {
          heading = size();
        } else if (paste < 0 && OwnWords.isMachines(line)) {
          paste = size();
        }
        addLine(masked, start, lineEnd, heading, paste);
      }
      start = lineEnd + 1;
    }
  }

  private void addLine(String masked, int from, int to, int heading, int paste) {
    int frame = size();
    boolean reported = false;
    int start = from;
    while (start < to) {
      int end = to - start <= LONGEST ? to : breakBefore(start + LONGEST);
      List<Integer> needs = new ArrayList<>(List.of(frame));
      for (int other : new int[] {heading, paste}) {
        if (other >= 0) {
          needs.add(other);
        }
      }
      String part = masked.substring(start, end);
      if (end < to && !reported && OwnWords.reports(part)) {
        reported = true;
        frame = size();
      }
      all.add(new Piece(start, end, part, heading, paste >= 0, needs));
      start = end;
    }
  }

  /** After a sentence, or else a word, or else a character. */
  private int breakBefore(int limit) {
    int word = -1;
    for (int at = limit; at > limit - LONGEST * 3 / 4; at--) {
      if (text.charAt(at - 1) == ' ') {
        if (".!?".indexOf(text.charAt(at - 2)) >= 0) {
          return at;
        }
        word = Math.max(word, at);
      }
    }
    return word >= 0 ? word : Character.isLowSurrogate(text.charAt(limit)) ? limit - 1 : limit;
  }

  private static int placeOf(int[] starts, int offset) {
    int found = Arrays.binarySearch(starts, offset);
    return found >= 0 ? found : -found - 2;
  }
}
