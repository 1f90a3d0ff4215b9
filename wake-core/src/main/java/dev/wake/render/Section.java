package dev.wake.render;

import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;

/** A part of the briefing: its candidate lines, best first, and those of them that were let in. */
final class Section {
  private static final String NONE = "_None._";

  private final String title;
  private final int total;
  private final IntFunction<String> lineAt;
  private final List<String> shown = new ArrayList<>();
  private final List<String> asides = new ArrayList<>();
  private IntFunction<String> longerAt;
  private String listedBy = "wake reduce";
  private int retired;
  private int elsewhere;
  private int limit = Integer.MAX_VALUE;
  private int share = 1;
  private int injected = Integer.MAX_VALUE;

  /** Lines are made only when they get their turn, so thousands of items cost little. */
  Section(String title, int total, IntFunction<String> lineAt) {
    this.title = title;
    this.total = total;
    this.lineAt = lineAt;
    this.longerAt = lineAt;
  }

  static Section of(String title, List<String> lines) {
    return new Section(title, lines.size(), lines::get);
  }

  /** The call that lists what is left out. */
  Section listedBy(String call) {
    listedBy = call;
    return this;
  }

  /** The form of a line for when there is room to spare. */
  Section longer(IntFunction<String> lines) {
    longerAt = lines;
    return this;
  }

  /** Gives its lines their longer form where that fits, and returns the bytes that it took. */
  int lengthen(int room) {
    int taken = 0;
    for (int i = 0; i < shown.size(); i++) {
      String longer = longerAt.apply(i);
      int more = Text.bytes(longer) - Text.bytes(shown.get(i));
      if (more > 0 && taken + more <= room) {
        shown.set(i, longer);
        taken += more;
      }
    }
    return taken;
  }

  Section retired(int count) {
    retired = count;
    return this;
  }

  /** How many items it leaves out because the reader has them from its own rule files. */
  Section elsewhere(int count) {
    elsewhere = count;
    return this;
  }

  /** Adds a line that is not one of its own, and comes after them. */
  void aside(String line) {
    asides.add(line);
  }

  /** The most lines that are worth showing, however much room there is. */
  Section atMost(int lines) {
    limit = lines;
    return this;
  }

  /** How many of its first lines an agent is given. The others only repeat, or are stale. */
  Section injectedAtMost(int lines) {
    injected = lines;
    return this;
  }

  String title() {
    return title;
  }

  /** Whether it has no line for anyone. */
  boolean isEmpty() {
    return total == 0 && asides.isEmpty() && elsewhere == 0;
  }

  int retired() {
    return retired;
  }

  /** How many lines it gets each time the sections take turns. */
  Section share(int lines) {
    share = lines;
    return this;
  }

  int share() {
    return share;
  }

  boolean hasMore() {
    return shown.size() < Math.min(total, limit);
  }

  String next() {
    return lineAt.apply(shown.size());
  }

  void admit(String line) {
    shown.add(line);
  }

  /** The most that it can take without any of its lines. */
  int frameBytes() {
    return Text.bytes(heading()) + Text.bytes(footer(total));
  }

  void render(StringBuilder out) {
    out.append(heading());
    shown.forEach(line -> out.append(line).append('\n'));
    asides.forEach(line -> out.append(line).append('\n'));
    out.append(footer(total - shown.size()));
  }

  /** The same for an agent's context, where a section without a line has no heading. */
  void inject(StringBuilder out) {
    int wanted = Math.min(total, injected);
    if (wanted > 0 || !asides.isEmpty() || elsewhere > 0) {
      List<String> lines = shown.subList(0, Math.min(shown.size(), wanted));
      out.append(heading());
      lines.forEach(line -> out.append(line).append('\n'));
      asides.forEach(line -> out.append(line).append('\n'));
      out.append(footer(wanted - lines.size()));
    }
  }

  private String heading() {
    return "\n## " + title + "\n";
  }

  private String footer(int leftOut) {
    StringJoiner notes = new StringJoiner(" ");
    boolean empty = total == 0 && asides.isEmpty();
    if (empty && elsewhere == 0) {
      notes.add(NONE);
    }
    if (elsewhere > 0) {
      notes.add("_" + elsewhere + " from your instruction files, not repeated._");
    }
    if (leftOut > 0) {
      notes.add("_" + leftOut + " more: `" + listedBy + "`._");
    }
    if (retired > 0) {
      notes.add("_" + retired + " retired._");
    }
    // The blank line keeps a note from reading as the end of the last item.
    return notes.length() == 0 ? "" : (empty ? "" : "\n") + notes + "\n";
  }
}
