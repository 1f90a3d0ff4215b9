package dev.wake.internal.signal;

import static dev.wake.event.ToolCall.Outcome.FAILED;
import static dev.wake.event.ToolCall.Outcome.OK;
import static dev.wake.event.ToolCall.Outcome.UNKNOWN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Event;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.event.ToolCall.Outcome;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.fact.Results;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What came of a shell call: its checks, its commits and its files. */
class ResultsTest {
  private static final Path ROOT = Path.of("/no/such/shop");

  private static Fact.ToolCalled ran(String command, Outcome outcome, String output) {
    ToolCall.Builder call =
        ToolCall.builder()
            .tool("Bash")
            .kind(ToolCall.Kind.SHELL)
            .target(command.replace('⏎', '\n'))
            .outcome(outcome)
            .output(output.replace('⏎', '\n'));
    if (outcome == FAILED) {
      call.exitCode(1);
    }
    Fact.ToolCalled fact =
        Classifier.classify(
            call.build(),
            new ProjectPaths(ROOT, ROOT),
            new Classifier.Reads() {
              @Override
              public boolean ever(String file) {
                return false;
              }

              @Override
              public Optional<String> stateInSession(String file) {
                return Optional.empty();
              }
            },
            Redactor.BUILT_IN);
    assertThat(stored(FactWriter.write(fact).payload())).isEqualTo(fact.results());
    return fact;
  }

  private static Results stored(ObjectNode payload) {
    Event event =
        Event.builder()
            .id("1")
            .type("tool_called")
            .time(Instant.EPOCH)
            .origin(Origin.builder().provider("claude").build())
            .payload(Json.compact(payload))
            .build();
    return ((Fact.ToolCalled) FactReader.read(event)).results();
  }

  private static String checks(Results results) {
    return results.checks().stream()
        .map(check -> check.outcome() + " " + check.command())
        .collect(Collectors.joining(", "));
  }

  static Stream<Arguments> reports() throws IOException {
    try (InputStream table = ResultsTest.class.getResourceAsStream("reports.txt")) {
      return Stream.of(new String(table.readAllBytes(), UTF_8).split("\n\\$ ", -1))
          .skip(1)
          .map(
              report -> {
                String[] parts = (report + "\n").split("\n", 2);
                String[] head = parts[0].split(" => ", -1);
                return Arguments.of(
                    head[0],
                    Outcome.valueOf(head[1]),
                    head.length > 2 ? head[2].replace('⏎', '\n') : "",
                    parts[1]);
              });
    }
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("reports")
  void theOutputTellsWhatTheStatusHides(
      String command, Outcome outcome, String error, String output) {
    String coloured =
        output
            .lines()
            .map(line -> "\u001b[31m" + line + "\u001b[0m\r\n")
            .collect(Collectors.joining());

    for (String printed : List.of(output, coloured)) {
      Fact.ToolCalled call = ran(command, OK, printed);
      assertThat(call.outcome()).isEqualTo(outcome);
      assertThat(call.error()).contains(error);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '§',
      value = {
        "cd web && CI=1 TZ='Europe/Oslo' timeout 60 npm test -- -t 'a b' 2>&1 => cd web && CI=1"
            + " TZ='Europe/Oslo' npm test -- -t 'a b'",
        "cd /no/such/shop && uv run python -m pytest /no/such/shop/tests/*.py => uv run python -m"
            + " pytest tests/*.py",
        "source .venv/bin/activate && export A=1 && pytest > out.log => source .venv/bin/activate"
            + " && A=1 pytest",
        "bash -lc 'go vet ./...' && echo done => go vet ./...",
        "docker compose exec -T api pytest -q => docker compose exec -T api pytest -q",
        "API_TOKEN=hunter2hunter2hunter2 make -C api lint => API_TOKEN=[REDACTED] make -C api lint",
        "deno task verify => deno task verify",
        "npm run ci => npm run ci"
      })
  void aCheckIsKeptAsOneWouldTypeItAgain(String line, String expected) {
    assertThat(checks(ran(line, OK, "").results())).isEqualTo("OK " + expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "npm ci",
        "npm install vitest",
        "npm run dev",
        "npm run test:watch",
        "mise run fmt",
        "make clean",
        "prettier --write .",
        "go run ./cmd/lint",
        "cargo run -- test",
        "python check_balance.py",
        "docker compose logs test",
        "docker exec db cat test",
        "tsc --version",
        "cd /tmp/try && go test"
      })
  void notEverythingIsACheckOfTheProject(String line) {
    assertThat(ran(line, OK, "").results().checks()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '§',
      value = {
        "make fmt && make lint && make test => make: *** [Makefile:4: lint] Error 1 => FAILED make"
            + " lint",
        "tsc && npm test => Tests: 1 failed, 2 total => OK tsc, FAILED npm test",
        "tsc && npm test => a.ts(1,1): error TS2304: No. => FAILED tsc",
        "ruff check . && mypy . => All checks passed!⏎a.py:1: error: No⏎Found 1 error in 1 file =>"
            + " OK ruff check ., FAILED mypy .",
        "npm run build && npm test => it broke => FAILED npm run build && npm test",
        "rm -rf dist && npm run build => it broke => FAILED npm run build",
        "npm test && git push => ! [rejected] main -> main (fetch first) => OK npm test",
        "go build . && ./shop => it broke => UNKNOWN go build .",
        "cd wbe && npm test => bash: cd: wbe: No such file or directory => UNKNOWN cd wbe && npm"
            + " test",
        "go test ./... | grep FAIL => §§ => UNKNOWN go test ./..."
      })
  void ofALineThatFailedOnlyTheCheckThatDidIsBlamed(String line, String output, String expected) {
    assertThat(checks(ran(line, FAILED, output).results())).isEqualTo(expected);
  }

  @Test
  void withoutAnExitCodeOnlyTheOutputTells() {
    assertThat(ran("pytest", UNKNOWN, "1 failed in 0.1s").outcome()).isEqualTo(FAILED);
    assertThat(ran("pytest", UNKNOWN, "1 passed in 0.1s").outcome()).isEqualTo(OK);
    assertThat(ran("tsc", UNKNOWN, "").outcome()).isEqualTo(UNKNOWN);
    assertThat(ran("pytest", OK, "1 failed in 0.1s").outcome()).isEqualTo(OK);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a", "a:", "1 a, ", "a: ", " > ", "[", "1:", "a.", "_", "Tests: 1 a, ", "\n"})
  void aHugeOutputIsReadAtItsEnds(String piece) {
    String output =
        (piece.repeat(200) + "\n").repeat(3_000)
            + piece.repeat(20_000)
            + "\n--- FAIL: TestTotal (0s)\n";

    assertThat(ran("go test | cat", OK, output).error()).startsWith("--- FAIL: TestTotal");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '§',
      value = {
        "cd src && git add a.js ../docs/*.md && git commit -m x && git push => FAILED => [main"
            + " 1a2b3c4] Round totals⏎fatal: no remote => 1a2b3c4 Round totals [src/a.js, docs] []",
        "git commit -am 'Round totals' => OK => [detached HEAD 1a2b3c4] Round totals => 1a2b3c4"
            + " Round totals [] [.]",
        "git commit -q -m \"$(cat <<'EOF'⏎Round totals⏎⏎Why.⏎EOF⏎)\" a.js => OK => §§ => Round"
            + " totals [a.js] []",
        "git add -A; git commit -qF - <<EOF⏎Round totals⏎EOF => OK => §§ => Round totals [] [.]",
        "git commit -m 'Round totals' | tail -1 => OK => nothing to commit, working tree clean =>"
            + " []",
        "git add a.js && git commit -m 'Round totals' => FAILED => husky - pre-commit script failed"
            + " => [a.js]",
        "git add a.js => FAILED => fatal: pathspec 'a.js' did not match any files => []",
        "git add . => OK => §§ => [.]",
        "git commit --dry-run -m 'Round totals' => OK => §§ => []",
        "cd /tmp/try && git commit -m Try => OK => [main (root-commit) 1a2b3c4] Try => []",
        "cat notes => OK => [main 1a2b3c4] Round totals => []"
      })
  void aCommitIsKnownWithWhatItTookAndWhatIsLeftStaged(
      String line, Outcome outcome, String output, String expected) {
    Results results = ran(line, outcome, output).results();

    assertThat(
            (results.commits().stream()
                        .map(made -> made.hash() + " " + made.subject() + " " + made.paths() + " ")
                        .collect(Collectors.joining())
                    + results.staged())
                .strip())
        .isEqualTo(expected);
  }

  @Test
  void onlyAPullRequestThatWasOpenedCounts() {
    String address = "https://git.example/shop/shop/pull/7";

    assertThat(
            ran("git push && gh pr create --fill", OK, "remote: " + address + "0\n" + address)
                .results()
                .pullRequests())
        .containsExactly(address);
    assertThat(
            ran("gh pr create", FAILED, "a pull request already exists:\n" + address)
                .results()
                .pullRequests())
        .isEmpty();
    assertThat(ran("gh pr view", OK, address).results().pullRequests()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '§',
      value = {
        "cd src && sed -i s/a/b/ a.js && npm test | tee test.log => [src/a.js] []",
        "cat > b.js <<EOF⏎x⏎EOF⏎echo x | tee -a c.txt /tmp/d => [b.js, c.txt] []",
        "git mv a.js b.js && rm c.js *.bak $X => [a.js, b.js, c.js] [a.js, c.js]",
        "apply_patch <<EOF⏎*** Begin Patch⏎*** Delete File: a.js⏎*** End Patch⏎EOF => [a.js]"
            + " [a.js]",
        "rm -rf dist node_modules ../other; mkdir src; git checkout -- a.js => [] []"
      })
  void theFilesThatALinePlainlyChangesAreKept(String line, String expected) {
    Fact.ToolCalled call = ran(line, OK, "");

    assertThat(call.files() + " " + call.removed()).isEqualTo(expected);
  }

  @Test
  void whatTheTargetImpliesIsNotStoredAndSoOldEventsHaveItToo() {
    ObjectNode old =
        Json.object().put("action", "test").put("outcome", "failed").put("folder", "web");
    ObjectNode commit = Json.object().put("action", "commit").put("outcome", "ok");

    assertThat(
            FactWriter.write(ran("npm test 2>&1 | tail", OK, "# fail 0")).payload().has("checks"))
        .isFalse();
    assertThat(checks(stored(old.put("target", "npm test -- -t 'a|b' 2>&1 | tail; echo $?"))))
        .isEqualTo("FAILED cd web && npm test -- -t 'a|b'");
    for (String message :
        List.of(
            "-m 'Round totals' && git push",
            "-m \"$(cat <<'EOF' Round totals Co-Authored-By: A EOF )\"")) {
      assertThat(stored(commit.put("target", "git commit " + message)).commits())
          .containsExactly(new Results.Commit("", "Round totals"));
    }
  }
}
