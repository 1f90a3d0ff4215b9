package dev.wake.internal.signal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Text;
import java.nio.file.Path;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClassifierTest {
  private static final ProjectPaths PATHS =
      new ProjectPaths(Path.of("/no/such/shop"), Path.of("/no/such/shop"));
  private static final Classifier.Reads NO_READS =
      new Classifier.Reads() {
        @Override
        public boolean ever(String file) {
          return false;
        }

        @Override
        public Optional<String> stateInSession(String file) {
          return Optional.empty();
        }
      };

  private static ToolCall.Builder shell(String command) {
    return ToolCall.builder()
        .tool("Bash")
        .kind(ToolCall.Kind.SHELL)
        .target(command)
        .output("some output");
  }

  private static Fact.ToolCalled classify(ToolCall.Builder call) {
    return Classifier.classify(call.build(), PATHS, NO_READS, Redactor.BUILT_IN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '§',
      value = {
        "git commit -m 'run npm test' => COMMIT HIGH",
        "git -C sub -c a=b commit => COMMIT HIGH",
        "cd web && CI=1 npm run test:unit 2>&1 | tail -5 => TEST HIGH",
        "python3 -m pytest -q => TEST HIGH",
        "uv run pytest => TEST HIGH",
        "./gradlew test => TEST HIGH",
        "timeout 60 cargo test => TEST HIGH",
        "bash -lc 'go test ./...' => TEST HIGH",
        "./run_tests.sh => TEST HIGH",
        "mvn -q package => BUILD HIGH",
        "npx tsc --noEmit => BUILD HIGH",
        "sudo apt-get install -y jq => INSTALL HIGH",
        "pip install requests => INSTALL HIGH",
        "echo x > a.txt => WRITE HIGH",
        "sed -i.bak s/a/b/ f => WRITE HIGH",
        "wake list && rm a => WRITE HIGH",
        "cat src/a.js => READ MEDIUM",
        "sed -n 1,20p a.js | head => READ MEDIUM",
        "grep -rn 'npm test' . => SEARCH LOW",
        "git status --short => RUN LOW",
        "ls 2>/dev/null => RUN LOW",
        "test -f a => RUN LOW",
        "echo 'git commit' # make => RUN LOW",
        "git log --grep commit => RUN LOW",
        "cat a; ls => RUN LOW",
        "wake list --json | jq . => RUN DISCARD",
        "cd sub && WAKE_PROVIDER=codex wake log decision 'rm > x' => RUN DISCARD",
        "cat .wake/projection.md => READ DISCARD"
      })
  void aCommandIsKnownByWhatItRuns(String command, String expected) {
    Fact.ToolCalled call = classify(shell(command));

    assertThat(call.action() + " " + call.signal()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "npm test => OK", "cd a; make && npm test && ls | head => OK",
            "set -o pipefail; npm test | tail => OK", "(npm test) && echo ok => OK",
        "npm test 2>&1 | tail -5 => UNKNOWN", "npm test |& tail => UNKNOWN",
            "pytest || true => UNKNOWN", "mvn verify; echo done => UNKNOWN",
        "(cd a && make) | tee log => UNKNOWN", "npm test & => UNKNOWN",
            "true || npm test => UNKNOWN", "sh -c 'npm test' | tail => UNKNOWN"
      })
  void aTestPassedOnlyIfTheLinesStatusIsItsOwn(String command, ToolCall.Outcome expected) {
    assertThat(classify(shell(command)).outcome()).isEqualTo(expected);
  }

  @Test
  void aPathThatNoSystemAllowsIsOnlyShortened() {
    assertThat(classify(shell("").kind(ToolCall.Kind.EDIT).addFiles("/a".repeat(100_000))).files())
        .singleElement()
        .asString()
        .startsWith("…")
        .endsWith("/a/a");
  }

  @Test
  void aHereDocumentIsOnlyText() {
    assertThat(classify(shell("python3 - <<'EOF'\nmake\nEOF\nls")).action()).isEqualTo(Action.RUN);
    assertThat(classify(shell("python3 - <<-EOF\nls\n\tEOF\nmake")).action())
        .isEqualTo(Action.BUILD);
  }

  @Test
  void aSilentGrepFoundNothingAndABrokenOneFailed() {
    ToolCall.Builder grep = shell("grep x a").outcome(ToolCall.Outcome.FAILED);

    assertThat(classify(grep.exitCode(1).output("")))
        .extracting(Fact.ToolCalled::outcome, Fact.ToolCalled::signal)
        .containsExactly(ToolCall.Outcome.EMPTY, Signal.MEDIUM);
    assertThat(classify(grep.exitCode(2).output("grep: a: No such file")).signal())
        .isEqualTo(Signal.HIGH);
  }

  @Test
  void aFailureKeepsItsCauseAndNotTheTraceAfterIt() {
    String output =
        "noise\n".repeat(9_000)
            + "\u001b[31mTypeError: x is undefined in /no/such/shop/src/a.js\u001b[0m\n"
            + "    at run (node:internal/x:1:2)\n".repeat(30)
            + "\nNode.js v20\n";

    assertThat(classify(shell("node a.js").outcome(ToolCall.Outcome.FAILED).output(output)).error())
        .endsWith("\nTypeError: x is undefined in src/a.js\nNode.js v20")
        .hasSizeLessThanOrEqualTo(400);
  }

  @Test
  void pathsAreStoredRelativeToTheRoot() {
    assertThat(
            classify(shell("cd lib && cat ../a.js /no/such/shop/b.js /etc/hosts").folder("pkg"))
                .files())
        .containsExactly("pkg/a.js", "b.js", "/etc/hosts");
    assertThat(classify(shell("cd /no/such/shop && ls /no/such/shop/src /no/such/shop2")).target())
        .isEqualTo("cd . && ls src /no/such/shop2");
  }

  @Provide
  Arbitrary<String> lines() {
    return Arbitraries.of(
            "cat",
            "bash -c",
            " ",
            "'",
            "\"",
            "\\",
            "<<",
            ">",
            "&",
            "|",
            "\n",
            "#",
            "(",
            "cd",
            "2",
            "😀",
            "\0",
            "git",
            "-C",
            "x".repeat(200))
        .list()
        .ofMaxSize(25)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "1", tries = 2000)
  void anyCommandGivesABoundedWellFormedSummary(@ForAll("lines") String line) {
    Fact.ToolCalled call = classify(shell(line).outcome(ToolCall.Outcome.FAILED).output(line));

    assertThat(Text.bytes(call.target())).isLessThanOrEqualTo(300);
    assertThat(Text.bytes(call.error())).isLessThanOrEqualTo(400);
    assertThat(Text.wellFormed(call.target() + call.error()))
        .isEqualTo(call.target() + call.error());
  }
}
