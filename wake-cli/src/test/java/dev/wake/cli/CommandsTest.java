package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.command.Commands;
import dev.wake.cli.fixture.InProcess;
import dev.wake.event.Event;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest extends InProcess {
  @Test
  void whatIsLoggedCanBeListedFetchedAndFound() {
    assertThat(ok("log", "decision", "--decision", "Poll for changes"))
        .isEqualTo("Logged d-001: Poll for changes\n");
    ok(
        "log",
        "decision",
        "Watch the folder",
        "--rejected",
        "a, b",
        "--rejected",
        "c",
        "--supersedes",
        "D-1");
    ok(
        "log",
        "knowledge",
        "--topic",
        "Watcher",
        "--summary",
        "It debounces",
        "--files",
        "a.js,b.js",
        "--files",
        "c.js");

    assertThat(ok("list", "--all"))
        .isEqualTo(
            """
            k-001  knowledge  Watcher: It debounces
            d-002  decision   Watch the folder
            d-001  decision   (superseded) Poll for changes
            """);
    assertThat(json("list", "Decisions").findValuesAsText("id")).containsExactly("d-002");
    assertThat(Json.texts(json("get", "d-2"), "rejected")).containsExactly("a, b", "c");
    assertThat(Json.texts(json("get", "k-1"), "files")).containsExactly("a.js", "b.js", "c.js");
    assertThat(ok("get", "d-1")).contains("superseded by  d-002\n", "superseded by human\n");
    assertThat(json("search", "watch", "--kind", "signposts").findValuesAsText("id"))
        .containsExactly("k-001");
    assertThat(json("search", "watch", "--limit", "1")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@pom.xml",
        "-handle it",
        "${HOME} %s %n",
        "\"quoted\"",
        "two\nlines",
        "decision",
        "--force is banned"
      })
  void usersTextStaysText(String text) throws IOException {
    Files.writeString(project.resolve("pom.xml"), "contents");

    assertThat(json("log", "decision", "--decision", text).path("text").asText()).isEqualTo(text);
  }

  @Test
  void finishingAnUnknownTaskNamesTheOpenOnesAndRenamingOneLosesNoText() {
    ok("log", "task-start", "Add refunds");

    assertThat(run("log", "task-done", "Added refunds").err())
        .startsWith("warning: ")
        .contains("t-002", "Still open: t-001");
    ok("log", "task-start", "Something else", "--task-id", "t-1");
    assertThat(ok("get", "t-1")).contains("Something else", "Formerly: Add refunds");
  }

  @Test
  void aMistypedSettingIsNamed() throws IOException {
    ok("log", "Decisions", "x");
    Files.writeString(
        project.resolve(".wake/config.toml"), "messages = false\n[briefing]\nbugdet = 3000");

    assertThat(ok("post"))
        .contains("Did you mean capture.messages?", "Did you mean briefing.budget?");
  }

  @Test
  void noEscapeSequenceReachesATerminal() {
    String output =
        ok("log", "decision", "a\u001b[2Jb\u009bc\u0007")
            + ok("list")
            + ok("get", "d-1")
            + ok("list", "--json")
            + run("get", "\u001b[2J").err();

    assertThat(output).contains("abc").doesNotContain("\u001b", "\u009b", "\u0007");
  }

  @Test
  void aMistakeNamesItsCauseAndItsRemedy() {
    assertThat(run("get", "c-009"))
        .isEqualTo(
            failure(
                "This project has no item \"c-009\".", "Run `wake list --all` to see every id."));
    assertThat(run("lsit"))
        .isEqualTo(
            failure(
                "`wake` has no command \"lsit\".",
                "Did you mean list? Run `wake --help` to see what it takes."));
    assertThat(run("log", "blocked"))
        .isEqualTo(
            failure(
                "`wake log blocked` needs --question.",
                "For example: wake log blocked --question \"Which tax provider do we use?\""));
    assertThat(run("log", "decision", "--decision", "Use", "cents").err())
        .contains("Put quotes around");
    assertThat(run("log", "decision", "x", "--rational", "y").err())
        .contains("Did you mean --rationale?");
    assertThat(run("log", "decision", "--decision", "--json"))
        .isEqualTo(failure("--decision needs a value.", "Put one after it."));
    assertThat(run("help", "nope").status()).isEqualTo(1);
    assertThat(run("search", "x", "--limit", "many").status()).isEqualTo(1);
    assertThat(project.resolve(".wake")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"WAKE_EXIT_ZERO", "CLAUDE_PROJECT_DIR"})
  void inAHookEveryFailureExitsZero(String variable) {
    environment.put(variable, "1");

    assertThat(List.of(run("get", "d-1"), run("nonsense")))
        .allMatch(result -> result.status() == 0 && result.err().startsWith("error: "));
  }

  @Test
  void aHookCommandExitsZeroWhateverItIsGivenAndIsReported() {
    assertThat(Commands.HOOK_COMMANDS)
        .allMatch(command -> run(command, "--nonsense").status() == 0);
    assertThat(json("post").path("problems")).hasSameSizeAs(Commands.HOOK_COMMANDS);
  }

  @Test
  void theWriterIsWorkedOutFromTheEnvironment() {
    environment.putAll(Map.of("CLAUDE_CODE_SESSION_ID", "c1", "WAKE_PROVIDER", "human"));
    ok("log", "decision", "one");
    environment.put("CODEX_SESSION_ID", "x1");
    ok("log", "decision", "two");
    environment.put("WAKE_PROVIDER", "Gemini");
    ok("log", "decision", "three");

    assertThat(events())
        .extracting(event -> event.origin().provider() + " " + event.origin().session().orElse("-"))
        .containsExactly("claude c1", "codex x1", "gemini -");
  }

  @Test
  void aScriptCanRunAWholeSessionQuietly() throws IOException {
    environment.put("WAKE_OUTPUT_DIR", "out");
    String printed = ok("session-start") + ok("session-start");
    ok("log", "task-start", "Add refunds");
    printed +=
        ok("session-end")
            + ok("session-end")
            + ok("snapshot")
            + ok("render-projection")
            + ok("render-wake-dir");

    assertThat(printed).isEmpty();
    assertThat(events())
        .extracting(Event::type)
        .containsExactly("session_started", "task_started", "session_ended", "snapshot");
    assertThat(PrivateFiles.children(project.resolve("out/.wake")))
        .extracting(file -> file.getFileName().toString())
        .containsExactly(
            ".gitignore",
            "blocked.md",
            "constraints.md",
            "decisions.md",
            "knowledge.md",
            "projection.md",
            "rejected.md",
            "stack.json");
    assertThat(Files.readString(project.resolve("out/.wake/projection.md")))
        .startsWith(ok("post"))
        .contains("Add refunds");
  }

  @Test
  void sessionCommandsTakeTheSessionOfAPayload() {
    pipe("{\"session_id\":\"s7\"}", "session-start");

    assertThat(json("session-end", "--session", "s7").path("session_id").asText()).isEqualTo("s7");
    assertThat(json("reduce").path("session_log").findValuesAsText("session_id"))
        .containsExactly("s7");
  }

  @Test
  void theDemoTouchesNoStoreOfTheUsers() {
    environment.put("WAKE_STORE", project.resolve("mine.db").toString());

    assertThat(ok("demo")).containsSubsequence("has logged nothing", "Session 2", "# System Check");
    assertThat(project).isEmptyDirectory();
  }

  @Test
  void theDemosBriefingTellsOfASessionThatLoggedNothing() {
    JsonNode demo = json("demo");

    assertThat(demo.path("steps").toString()).contains("is corrected", "| tail");
    assertThat(demo.path("briefing").asText())
        .containsSubsequence(
            "a cent off",
            "corrected",
            "don't round",
            "Left to do",
            "FAILED `npm test`",
            "expected 849.15",
            "uncommitted",
            "src/discount.js");
  }

  @Test
  void theVersionIsTheBuilds() {
    assertThat(ok("--version")).matches("wake \\d+\\.\\d+\\.\\d+\n");
  }
}
