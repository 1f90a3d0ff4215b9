package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An error that comes back brings its earlier fix along. */
class FailureMemoryTest extends InProcess {
  private static final String ROUNDING =
      "not ok 1 - total rounds to cents\n"
          + "  at /src/cart.test.js:12:3\n"
          + "AssertionError: expected 30, got 29\n"
          + "# fail 1\n"
          + "# duration_ms 41.2";

  private String call(String session, String recorded, Consumer<ObjectNode> change) {
    ObjectNode payload =
        Repository.payload("claude/" + recorded, project)
            .put("session_id", session)
            .put("tool_use_id", UUID.randomUUID().toString());
    change.accept(payload);
    return Json.parseOrMissing(hook("claude", payload).out())
        .at("/hookSpecificOutput/additionalContext")
        .asText();
  }

  private String fails(String session, String command, String error) {
    return call(
        session,
        "PostToolUseFailure.Bash",
        payload ->
            payload
                .put("error", "Exit code 1\n" + error)
                .putObject("tool_input")
                .put("command", command));
  }

  private void passes(String session, String command) {
    call(
        session,
        "PostToolUse.Bash",
        payload -> payload.putObject("tool_input").put("command", command));
  }

  private String prints(String session, String command, String output) {
    return call(
        session,
        "PostToolUse.Bash",
        payload -> {
          payload.putObject("tool_input").put("command", command);
          payload.putObject("tool_response").put("stdout", output);
        });
  }

  private void edits(String session, String file) {
    call(
        session,
        "PostToolUse.Edit",
        payload -> payload.putObject("tool_input").put("file_path", file));
  }

  @ParameterizedTest
  @ValueSource(strings = {"npm test", "node check.js"})
  void aLaterSessionIsToldOnceWhatFixedTheSameError(String command) {
    edits("one", "before.js");
    assertThat(fails("one", command, ROUNDING)).isEmpty();
    edits("one", "src/cart.js");
    passes("one", "npm install decimal.js");
    passes("one", command + " 2>&1");
    edits("one", "after.js");
    passes("one", command);
    assertThat(ok("render-projection", "--print")).doesNotContain("FAILED");

    String again =
        "ok 1 - handles errors\n"
            + ROUNDING.replace("ok 1", "ok 2").replace(":12:", ":40:").replace("41.2", "7");
    assertThat(fails("two", "node --test", again))
        .contains(command, "edited src/cart.js", "ran npm install decimal.js")
        .doesNotContain("before.js", "after.js");
    assertThat(fails("two", "node --test", again)).isEmpty();
    assertThat(
            fails("three", command, ROUNDING.replace("total rounds to cents", "tax is per line")))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A.java:3: error: cannot find symbol\n  symbol: variable %s\n1 error",
        "a.c: undefined reference to `%s'\ncollect2: error: ld returned 1 exit status"
      })
  void errorsThatDifferOnlyInTheMissingNameAreNotTheSame(String error) {
    fails("one", "make", error.formatted("total"));
    edits("one", "src/cart.c");
    passes("one", "make");

    assertThat(fails("two", "make", error.formatted("price"))).isEmpty();
    assertThat(fails("three", "make", error.formatted("total"))).contains("edited src/cart.c");
  }

  @Test
  void nothingIsClaimedOfAFlakeOrOfAResultThatWasHidden() {
    fails("one", "npm test", ROUNDING);
    passes("one", "npm test");
    fails("one", "make check", ROUNDING);
    edits("one", "src/cart.js");
    prints("one", "make check | head -1", "checking");
    fails("one", "node total.js", ROUNDING);
    edits("one", "src/tax.js");
    passes("one", "node total.js | tail");

    assertThat(fails("two", "npm test", ROUNDING)).isEmpty();
  }

  @Test
  void aCheckIsTheSameWhateverPipeHidesItsStatus() {
    prints("one", "npm run lint && npm test 2>&1 | tail -20", "Error: noise\n" + ROUNDING);
    edits("one", "src/cart.js");
    prints("one", "npm test | tail -5", "# fail 0");
    edits("one", "after.js");
    prints("one", "npm test | tail -3", "# fail 0");

    assertThat(prints("two", "npm test | grep 'not ok'", "not ok 4 - total rounds to cents"))
        .contains("`npm test` failed this way", "edited src/cart.js")
        .doesNotContain("after.js");
    assertThat(prints("three", "cat old.log", ROUNDING)).isEmpty();
  }

  @Test
  void aFailedLineIsGotPastOnceEachOfItsChecksHasPassed() {
    fails("one", "npm run fmt && npm run lint && npm test | tail", ROUNDING);
    passes("one", "npm run lint");
    assertThat(ok("reduce")).contains("total rounds to cents");

    prints("one", "npm test 2>&1 | tail -3", "# fail 0");
    assertThat(ok("reduce")).doesNotContain("total rounds to cents");
  }

  @Test
  void anImportedTranscriptTeachesItsFixesOnce() throws IOException {
    Path transcript =
        Files.writeString(
            project.resolve("past.jsonl"),
            past(1, "Bash", "command", "npm test | tail -9", ROUNDING)
                + past(2, "Edit", "file_path", "src/cart.js", "")
                + past(3, "Bash", "command", "npm test | tail -2", "# fail 0"));
    ok("import", "transcripts", transcript.toString());
    String once = ok("export");
    ok("import", "transcripts", transcript.toString());

    assertThat(ok("export")).isEqualTo(once);
    assertThat(fails("two", "npm test", ROUNDING)).contains("edited src/cart.js");
  }

  /** All at one time, so that only their order tells what came first. */
  private String past(int number, String tool, String key, String input, String output) {
    ObjectNode line =
        Json.object()
            .put("sessionId", "past")
            .put("cwd", project.toString())
            .put("timestamp", "2025-01-02T03:04:05Z");
    ObjectNode use = line.deepCopy().put("type", "assistant").put("uuid", "a" + number);
    use.putObject("message")
        .put("role", "assistant")
        .putArray("content")
        .addObject()
        .put("type", "tool_use")
        .put("id", "t" + number)
        .put("name", tool)
        .putObject("input")
        .put(key, input);
    line.put("type", "user")
        .put("uuid", "u" + number)
        .putObject("message")
        .put("role", "user")
        .putArray("content")
        .addObject()
        .put("type", "tool_result")
        .put("tool_use_id", "t" + number)
        .put("content", output);
    return Json.compact(use) + "\n" + Json.compact(line) + "\n";
  }

  @Test
  void aCommandThatStillFailsIsInTheNextBriefing() {
    fails("one", "npm test", ROUNDING);
    IntStream.range(0, 50).forEach(i -> edits("one", i + ".js"));
    ok("session-end", "--session", "one");

    assertThat(call("two", "SessionStart.startup", payload -> {}))
        .contains("- FAILED `npm test`, not run again after the last changes. Output: `");
  }
}
