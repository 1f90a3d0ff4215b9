package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole sessions of the kinds that go wrong in memory tools. */
class ScenariosTest extends InProcess {
  private static final Map<String, String> PROMPT_HOOKS =
      Map.of(
          "claude",
          "claude/UserPromptSubmit",
          "codex",
          "codex/UserPromptSubmit",
          "gemini",
          "gemini/BeforeAgent");

  private static String context(Captured reply) {
    return Json.parse(reply.out()).at("/hookSpecificOutput/additionalContext").asText();
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude", "codex", "gemini"})
  void aPromptThatIsCutOffAnywhereIsNeverBlocked(String client) {
    String whole = Json.compact(Repository.payload(PROMPT_HOOKS.get(client), project));

    for (int length = 0; length < whole.length(); length += 7) {
      Captured reply = pipe(whole.substring(0, length), "hook", client);
      assertThat(reply.status()).isZero();
      assertThat(reply.out()).isEmpty();
    }
    assertThat(context(hook(client + "/SessionStart.startup"))).contains("hook lost its event");
  }

  @Test
  void routineReadsAndARepeatedPromptDoNotBloatTheContext() {
    List.of("Refunds go through the ledger", "Keep money in cents", "Send mail through a queue")
        .forEach(text -> ok("log", "decision", text));
    ObjectNode read = Repository.payload("claude/PostToolUse.Read", project);
    StringBuilder reads = new StringBuilder();
    for (int i = 0; i < 2000; i++) {
      read.put("tool_use_id", "read " + i)
          .putObject("tool_input")
          .put("file_path", "src/file" + i % 200 + ".js");
      reads.append(Json.compact(read)).append('\n');
    }
    assertThat(pipe(reads.toString(), "ingest").err()).isEmpty();
    ObjectNode prompt =
        Repository.payload("claude/UserPromptSubmit", project)
            .put("prompt", "Do refunds go through the ledger?");

    assertThat(
            IntStream.range(0, 5)
                .mapToObj(i -> hook("claude", prompt).out())
                .filter(told -> !told.isEmpty()))
        .singleElement()
        .asString()
        .contains("Refunds go through the ledger");
    assertThat(context(hook("codex/SessionStart.startup")))
        .contains("Keep money in cents")
        .hasSizeLessThan(4000);
  }

  @Test
  void emojiAreNeverCutInHalfWhereverTextIsShortened() throws IOException {
    List<String> outputs = new ArrayList<>();
    for (String start : List.of("", "a", "ab", "abc")) {
      String text = start + "😀".repeat(5000);
      List.of("decision", "constraint", "blocked", "task-start")
          .forEach(kind -> outputs.add(run("log", kind, text).out()));
      outputs.add(
          hook("claude", Repository.payload("claude/UserPromptSubmit", project).put("prompt", text))
              .out());
      ObjectNode failure =
          Repository.payload("claude/PostToolUseFailure.Bash", project)
              .put("tool_use_id", "call " + start)
              .put("error", text);
      failure.putObject("tool_input").put("command", text);
      outputs.add(hook("claude", failure).out());
    }
    outputs.add(context(hook("claude/SessionStart.compact")));
    List.of("list", "reduce", "export").forEach(command -> outputs.add(ok(command)));
    outputs.add(Files.readString(project.resolve(".wake/projection.md")));

    // Half a pair would be written as a question mark, an escape or the replacement character.
    assertThat(String.join("\n", outputs))
        .contains("😀…")
        .doesNotContain("😀?", "?😀", "\uFFFD")
        .doesNotContainIgnoringCase("\\ud83d");
  }

  @Test
  void wholeSessionsFromASubFolderMakeOnlyTheRootsFolder() throws IOException {
    Files.createDirectory(project.resolve(".wake"));
    Path root = project;
    project = Files.createDirectories(root.resolve("pkg/sub/deep"));
    Map<String, String> before = Repository.contents(root);

    Repository.payloadNames().forEach(this::hook);

    assertThat(project).isEmptyDirectory();
    try (Stream<Path> paths = Files.walk(root)) {
      assertThat(paths.filter(path -> path.endsWith(".wake")))
          .containsExactly(root.resolve(".wake"));
    }
    assertThat(Repository.contents(root)).isEqualTo(before);
    assertThat(
            ok("export")
                .lines()
                .flatMap(line -> Json.texts(Json.parse(line).path("payload"), "files").stream()))
        .isNotEmpty()
        .allMatch(file -> file.startsWith("pkg/sub/deep/"));
  }

  @Test
  void lookingAtWakeStoresNothingAndTheBriefingNeverNests() {
    ok("log", "decision", "Keep money in cents");
    String briefing = context(hook("claude/SessionStart.startup"));
    int before = events().size();

    for (String client : List.of("claude", "codex")) {
      for (String command :
          List.of("wake list", "wake render-projection --print", "cat .wake/projection.md")) {
        ObjectNode call =
            Repository.payload(client + "/PostToolUse.Bash", project)
                .put("tool_response", briefing);
        call.putObject("tool_input").put("command", command);
        hook(client, call);
      }
    }
    ObjectNode read = Repository.payload("claude/PostToolUse.Read", project);
    read.putObject("tool_input").put("file_path", project + "/.wake/projection.md");
    hook("claude", read);
    assertThat(events()).hasSize(before);

    hook("claude", Repository.payload("claude/UserPromptSubmit", project).put("prompt", briefing));
    hook(
        "claude",
        Repository.payload("claude/Stop", project).put("last_assistant_message", briefing));
    assertThat(
            context(hook("claude/SessionStart.compact"))
                .lines()
                .filter(line -> line.startsWith("#")))
        .doesNotHaveDuplicates();
    assertThat(json("list")).hasSize(1);
  }
}
