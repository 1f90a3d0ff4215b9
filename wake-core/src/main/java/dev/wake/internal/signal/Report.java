package dev.wake.internal.signal;

import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the output of tests, a build or a linter says of how they went. */
final class Report {
  /** What a line proves. */
  enum Kind {
    /** It only looks like a failure. */
    NOTHING,
    /** A task runner says what it starts. */
    BANNER,
    /** A task runner says that a task failed, and usually which. */
    RUNNER,
    /** It names a test that failed, or an error in a file. A retry may still pass. */
    NAMED,
    /** The same, in a form that a program's own logging takes too. */
    MARKED,
    /** A tool's summary of a run that failed. */
    FAILED,
    /** A tool's summary of a run that passed. */
    PASSED,
    /** The last line of a build tool or a task runner whose tasks all passed. */
    FINISHED,
    /** One package passed, and others may follow. */
    PARTLY,
    /** Tests have started, so an error may be one that they provoke. */
    RUNNING,
    /** An assertion's message. */
    DETAIL,
    /** An error, which counts only if nothing shows that the tool got going. */
    TROUBLE
  }

  /**
   * A line that proves something.
   *
   * @param task the label that a task runner put before it, or empty
   * @param words those by which the commands that print it are known
   */
  record Line(int index, String task, String text, Kind kind, Set<String> words) {
    /** Whether turbo printed it, which sums up all packages at its end. */
    boolean isOfOnePackage() {
      return task.endsWith(":") && !task.contains(" ");
    }
  }

  private static final int HEAD = 24 * 1024;
  private static final int TAIL = 40 * 1024;
  private static final int MAX_MATCHED = 400;
  private static final int MAX_NAMED = 4;
  private static final int NEAR = 30;

  /** Of mise, turbo, pnpm, nx, Compose and BuildKit; a time; a line number from grep. */
  private static final Pattern LABEL =
      Pattern.compile(
          "(?:\\[(?!(?i:error|warn|warning|info|debug)\\])[\\w:@/. -]{1,60}+\\]"
              + "|[\\w@/.-]++(?::[A-Za-z][\\w-]*+)++:"
              + "|[\\w@/.-]++ (?:test|lint|build|check|type)[\\w:-]*+(?<=:)"
              + "|@[\\w.-]++/[\\w.-]++:|[\\w.-]++ ++\\||#\\d++ [\\d.]++|\\d\\d:\\d\\d:\\d\\d)"
              + "(?:\\s++|$)|\\d++[:-](?!\\d++\\s++(?:error|warning))\\s*+");

  /** Where rustc, Ruff and Biome put the place of an error, and ESLint its file. */
  private static final Pattern PLACE =
      Pattern.compile("(?:--> |[╭,][─-]\\[)\\S++$|In \\S++ line \\d++:$|\\S++ \\S.*━$");

  /** Go prints a test's logging as it prints its assertions. */
  private static final Pattern COMPLAINT =
      Pattern.compile("(?i)want|expect|should|assert|error|fail|panic");

  private static final Pattern PATH = Pattern.compile("[^\\s:]++(?<=\\.\\w{1,8})");

  private final List<String> texts = new ArrayList<>();
  private final List<Line> lines = new ArrayList<>();
  private final int length;

  Report(String output) {
    this(output, Set.of());
  }

  /** What the command line itself echoes proves nothing. */
  Report(String output, Set<String> echoes) {
    // pnpm pads its labels with thin spaces.
    List<String> all = Text.printable(ends(output)).replace('\u2009', ' ').lines().toList();
    length = all.size();
    List<Matcher> signs = Signs.ALL.stream().map(sign -> sign.pattern().matcher("")).toList();
    Matcher label = LABEL.matcher("");
    for (String raw : all) {
      String text = raw.strip();
      if (text.isEmpty()) {
        continue;
      }
      Optional<Line> line =
          echoes.contains(text)
              ? Optional.of(new Line(texts.size(), "", text, Kind.BANNER, Set.of()))
              : read("", text, signs);
      if (line.isEmpty() && label.reset(text).lookingAt()) {
        String task = Character.isDigit(text.charAt(0)) ? "" : label.group().strip();
        text = text.substring(label.end());
        line = read(task.startsWith("#") ? "" : task, text, signs);
      }
      line.ifPresent(lines::add);
      if (!text.isEmpty()) {
        texts.add(text);
      }
    }
  }

  /** The whole lines at the start and the end of a long output. */
  static String ends(String output) {
    if (output.length() <= HEAD + TAIL) {
      return output;
    }
    int resumed = output.indexOf('\n', output.length() - TAIL);
    return output.substring(0, output.lastIndexOf('\n', HEAD) + 1)
        + (resumed < 0 ? "…" : output.substring(resumed + 1));
  }

  private Optional<Line> read(String task, String text, List<Matcher> signs) {
    for (int i = 0; i < signs.size(); i++) {
      if (signs.get(i).reset(text).region(0, Math.min(text.length(), MAX_MATCHED)).lookingAt()) {
        Signs.Sign sign = Signs.ALL.get(i);
        return Optional.of(new Line(texts.size(), task, text, sign.kind(), sign.words()));
      }
    }
    return Optional.empty();
  }

  /** How many lines were printed. */
  int length() {
    return length;
  }

  /** The lines that are not blank, without their labels. */
  List<String> texts() {
    return texts;
  }

  List<Line> of(Kind... kinds) {
    List<Kind> wanted = List.of(kinds);
    return lines.stream().filter(line -> wanted.contains(line.kind())).toList();
  }

  /** Whether nothing was printed but what task runners and passing tests print. */
  boolean isQuiet() {
    return texts.size() == of(Kind.BANNER, Kind.PARTLY).size();
  }

  /** The output up to its last sign of a failure, without what went well. */
  String upToFailure() {
    List<Line> failures = of(Kind.RUNNER, Kind.FAILED);
    int end = failures.isEmpty() ? texts.size() : failures.get(failures.size() - 1).index() + 1;
    BitSet well = new BitSet();
    of(Kind.BANNER, Kind.PARTLY, Kind.RUNNING, Kind.PASSED, Kind.FINISHED)
        .forEach(line -> well.set(line.index()));
    return IntStream.range(0, end)
        .filter(i -> !well.get(i))
        .mapToObj(texts::get)
        .collect(Collectors.joining("\n"));
  }

  /**
   * The lines that show a failure.
   *
   * @param alone whether one check printed it all, so that its good end outweighs what came before
   */
  List<Line> failures(boolean alone) {
    List<Line> ends = of(Kind.PASSED, Kind.FINISHED);
    List<Line> sure = of(Kind.RUNNER, Kind.FAILED);
    boolean packagesPassed = !of(Kind.PARTLY).isEmpty();
    return lines.stream()
        .filter(
            line ->
                switch (line.kind()) {
                  case RUNNER, FAILED -> true;
                  case NAMED -> !sure.isEmpty() || !isOutweighed(line, ends, alone);
                  case MARKED ->
                      !sure.isEmpty() || !(packagesPassed || isOutweighed(line, ends, true));
                  default -> false;
                })
        .toList();
  }

  private static boolean isOutweighed(Line line, List<Line> ends, boolean alone) {
    for (int i = ends.size() - 1; i >= Math.max(0, ends.size() - NEAR); i--) {
      Line end = ends.get(i);
      boolean sameTool = end.words().equals(line.words());
      // A client may put standard error, where tests log, after the summary.
      boolean logged = line.kind() == Kind.MARKED && end.words().contains("test");
      if ((end.index() > line.index() || logged)
          && end.task().equals(line.task())
          && (alone || sameTool)) {
        return true;
      }
    }
    return false;
  }

  /** Errors of a tool that never got going. */
  List<Line> troubles() {
    return of(Kind.PASSED, Kind.FINISHED, Kind.PARTLY, Kind.RUNNING).isEmpty()
        ? of(Kind.TROUBLE, Kind.DETAIL).stream()
            .filter(line -> !line.text().contains("_test.go:"))
            .toList()
        : List.of();
  }

  /** The tests that failed and the errors in files, in their order. */
  List<Line> named() {
    List<Line> named = of(Kind.NAMED);
    return named.isEmpty() ? of(Kind.MARKED) : named;
  }

  /** What to tell the next session: the first that failed, why, and the others. Often empty. */
  List<String> telling() {
    List<Line> named = named();
    if (named.isEmpty()) {
      return List.of();
    }
    Line first = named.get(0);
    Stream<String> why =
        of(Kind.DETAIL, Kind.TROUBLE).stream()
            .filter(line -> first.words().contains("test") && !line.text().startsWith("Traceback"))
            .filter(line -> Math.abs(line.index() - first.index()) <= NEAR)
            .min(
                Comparator.comparing(Line::kind)
                    .thenComparing(line -> !COMPLAINT.matcher(line.text()).find())
                    .thenComparingInt(line -> Math.abs(2 * (line.index() - first.index()) - 1)))
            .map(Line::text)
            .stream();
    Stream<String> count =
        of(Kind.FAILED).stream()
            .map(Line::text)
            .filter(text -> text.chars().anyMatch(Character::isDigit))
            .reduce((earlier, later) -> later)
            .stream();
    return Stream.of(
            named.stream().limit(5 * MAX_NAMED).map(this::placed).distinct().limit(MAX_NAMED),
            why,
            count)
        .flatMap(some -> some)
        .toList();
  }

  /** An error with its file, where that stands on a line of its own. */
  private String placed(Line line) {
    int at = line.index();
    if (line.words().contains("eslint")) {
      for (int i = at - 1; i >= Math.max(0, at - NEAR); i--) {
        if (PATH.matcher(texts.get(i)).matches()) {
          return texts.get(i) + ":" + line.text();
        }
      }
    }
    return Stream.of(at + 1, at - 1, at - 2)
        .filter(i -> i >= 0 && i < texts.size() && texts.get(i).length() <= MAX_MATCHED)
        .map(texts::get)
        .filter(text -> PLACE.matcher(text).lookingAt())
        .findFirst()
        .map(place -> line.text() + " " + place.replace("━", "").strip())
        .orElse(line.text());
  }
}
