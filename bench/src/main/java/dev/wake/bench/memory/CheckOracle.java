package dev.wake.bench.memory;

import java.util.List;
import java.util.regex.Pattern;

/** Says whether a shell call that exited 0 was a check that failed, where that is beyond doubt. */
final class CheckOracle {
  enum Verdict {
    NOT_A_CHECK,
    PASSED,
    FAILED,
    DOUBTFUL
  }

  private static final Pattern QUOTED = Pattern.compile("(?s)'[^']*+'|\"[^\"]*+\"|<<.*");
  private static final Pattern SEPARATOR = Pattern.compile("&&|\\|\\|?|[;\n]");
  private static final Pattern WRAPPERS =
      Pattern.compile(
          "^(?:\\w+=\\S* |time |timeout \\S+ |doppler run .*? -- |(?:npx|bunx|uv run|poetry run) "
              + "|python3? -m ){0,6}");
  private static final Pattern CHECK =
      Pattern.compile(
          "(?:go (?:test|build|vet)|cargo (?:test|build|check|clippy)|golangci-lint run"
              + "|tsc|eslint|vitest|jest|pytest|mypy|ruff check|biome (?:check|lint)"
              + "|(?:mise|bun|npm|pnpm|yarn|turbo|make|just)(?: run)?(?: --filter[ =]\\S+)?"
              + " (?:test|lint|build|typecheck|check|verify)(?::\\S+)?)(?: |$)");

  /** Commands beside a check that print no verdict of their own. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(?:cd|echo|true|head|tail|grep|tee|sort|uniq|gofmt|go clean|\\w+ run (?:fmt|format))"
              + "(?: |$)|#|$");

  private static final Pattern HIDES_STATUS = Pattern.compile("[|;\n]");
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*m");

  /** A task runner's label before a line of output. */
  private static final String LINE = "(?m)^(?:\\[[\\w:-]+\\] |\\S+[: ]\\w+: )?";

  private static final Pattern FAILURE =
      Pattern.compile(
          LINE
              + "(?:FAIL(?:\\s|$)| *--- FAIL: |panic: |ERROR task failed|[1-9]\\d* issues:|(?:vet:"
              + " )?\\S+\\.go:\\d+:\\d+: | *[1-9]\\d* (?:fail|errors?)$|\\(fail\\) |.{0,200}error"
              + " TS\\d+:|Found [1-9]\\d* errors?\\b|error: script \\S+ exited with code| *ERROR"
              + " +run failed| *Tests?:? +[1-9]\\d* failed|=+ [1-9]\\d* failed|FAILED \\S+::|test"
              + " result: FAILED|error(?:\\[E\\d+\\]|: could not compile)|make: \\*\\*\\* )");
  private static final Pattern SUCCESS =
      Pattern.compile(
          LINE
              + "(?:ok +\t|PASS$|0 issues\\.| *0 fail$| *Tasks: +(\\d+) successful, \\1 total"
              + "| *Tests?:? +\\d+ passed|=+ \\d+ passed|test result: ok|All checks passed)");

  private static final Pattern COMPLAINT = Pattern.compile(LINE + "(?i:error)\\b");

  private CheckOracle() {}

  static Verdict judge(String command, String printed) {
    String bare = QUOTED.matcher(command.replace("\\\n", " ").strip()).replaceAll("_");
    List<String> parts =
        SEPARATOR
            .splitAsStream(bare)
            .map(part -> WRAPPERS.matcher(part.strip()).replaceFirst(""))
            .toList();
    List<String> others = parts.stream().filter(part -> !CHECK.matcher(part).lookingAt()).toList();
    if (others.size() == parts.size()) {
      return Verdict.NOT_A_CHECK;
    }
    String output = COLOUR.matcher(printed).replaceAll("");
    boolean failed = FAILURE.matcher(output).find();
    if (!HIDES_STATUS.matcher(bare).find()) {
      return failed ? Verdict.DOUBTFUL : Verdict.PASSED;
    }
    if (!others.stream().allMatch(part -> HARMLESS.matcher(part).lookingAt())) {
      return Verdict.DOUBTFUL;
    }
    if (failed) {
      return Verdict.FAILED;
    }
    if (COMPLAINT.matcher(output).find()) {
      return Verdict.DOUBTFUL;
    }
    boolean silent = output.isBlank() && !bare.contains("grep") && bare.contains("2>&1");
    return silent || SUCCESS.matcher(output).find() ? Verdict.PASSED : Verdict.DOUBTFUL;
  }
}
