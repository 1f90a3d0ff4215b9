package dev.wake.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Wake;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.PythonData;
import dev.wake.cli.fixture.Repository;
import dev.wake.cli.fixture.Secrets;
import dev.wake.cli.fixture.Secrets.Sample;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Json;
import dev.wake.item.EntryKind;
import dev.wake.item.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of secret goes through every way in, and is then in no file. */
class SecretsTest extends InProcess {
  private static final List<Sample> SAMPLES = Secrets.all(7);

  private void use(String store) throws IOException {
    Files.writeString(
        Files.createDirectory(project.resolve(".git")).resolve("HEAD"),
        "ref: refs/heads/fix/" + SAMPLES.get(0).text());
    environment.put("WAKE_STORE", ".wake/" + store);
    environment.put("WAKE_HOME", project.resolveSibling("state").toString());
    environment.put("WAKE_REDACT_PATTERNS", Secrets.OWN_PATTERN);
  }

  /** A few samples to a text keep the test quick, and fit in a stored message. */
  private static List<String> inFives() {
    return IntStream.iterate(0, at -> at < SAMPLES.size(), at -> at + 5)
        .mapToObj(
            at ->
                SAMPLES.stream()
                    .skip(at)
                    .limit(5)
                    .map(Sample::text)
                    .collect(Collectors.joining("\nand then ")))
        .toList();
  }

  private void assertInNoFile() throws IOException {
    assertThat(ok("export")).contains(Redactor.MARK);
    ok("render-wake-dir");
    assertNoFileHoldsOne();
  }

  private void assertNoFileHoldsOne() throws IOException {
    try (Stream<Path> paths = Files.walk(PrivateFiles.parent(project))) {
      for (Path file :
          paths.filter(Files::isRegularFile).filter(file -> !file.endsWith("HEAD")).toList()) {
        // The search index keeps words in lower case.
        String bytes = Files.readString(file, ISO_8859_1).toLowerCase(Locale.ROOT);
        assertThat(
                SAMPLES.stream()
                    .filter(
                        sample ->
                            sample.secrets().stream()
                                .anyMatch(
                                    secret ->
                                        bytes.contains(
                                            secret.substring(0, 8).toLowerCase(Locale.ROOT)))))
            .as("%s", file)
            .isEmpty();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
            .as("%s", file)
            .isEqualTo("rw-------");
      }
    }
  }

  private void send(String name, Consumer<ObjectNode> change) {
    ObjectNode payload = Repository.payload(name, project);
    payload.remove("tool_use_id");
    change.accept(payload);
    assertThat(hook(name.substring(0, name.indexOf('/')), payload).err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void throughTheHooks(String store) throws IOException {
    use(store);
    for (int i = 0; i < SAMPLES.size(); i++) {
      String text = SAMPLES.get(i).text();
      String padding = "w ".repeat(100 + i % 45);
      send(
          "claude/PostToolUseFailure.Bash",
          call ->
              call.put("error", "Exit code 1\n" + text)
                  .putObject("tool_input")
                  .put("command", text));
      send(
          "codex/PostToolUse.Bash",
          call -> call.putObject("tool_input").put("command", "echo " + padding + text));
      send(
          "gemini/AfterTool.run_shell_command.failing",
          call -> {
            call.putObject("tool_input").put("command", text);
            call.putObject("tool_response").put("llmContent", "Output: " + text + "\nExit Code: 2");
          });
    }
    for (Sample key : SAMPLES.subList(0, 40)) {
      send(
          "claude/PostToolUse.Read",
          call -> call.putObject("tool_input").put("file_path", "keys/" + key.text()));
    }
    for (String text : inFives()) {
      for (String name :
          List.of("claude/UserPromptSubmit", "codex/UserPromptSubmit", "gemini/BeforeAgent")) {
        send(name, payload -> payload.put("prompt", text));
      }
      for (String name :
          List.of("claude/Stop", "claude/SubagentStop", "codex/Stop", "codex/SubagentStop")) {
        send(name, payload -> payload.put("last_assistant_message", text));
      }
      send("gemini/AfterAgent", payload -> payload.put("prompt_response", text));
      send("claude/PreCompact.auto", payload -> {});
      send("codex/SessionEnd.other", payload -> payload.put("reason", text));
    }
    send(
        "claude/SessionStart.startup",
        payload ->
            payload.put("session_id", SAMPLES.get(1).text()).put("source", SAMPLES.get(2).text()));
    assertInNoFile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void throughCommandsAndTools(String store) throws IOException {
    use(store);
    int decisions = 0;
    for (String text : inFives()) {
      for (EntryKind kind : EntryKind.values()) {
        List<String> words = new ArrayList<>(List.of("log", kind.label()));
        kind.fields().stream()
            .filter(field -> Set.of(Field.Shape.TEXT, Field.Shape.TEXTS).contains(field.shape()))
            .map(Field::name)
            .filter(name -> !name.matches(".*_id|name|type|supersedes|resolves|deny_.*"))
            .forEach(name -> words.add("--" + name.replace('_', '-') + "=" + text));
        if (kind != EntryKind.REGISTER_TYPE) {
          assertThat(run(words.toArray(String[]::new)).status()).as("%s", kind).isZero();
        }
      }
      String id = "d-" + ++decisions;
      ok("review", id, "--action", "revisit", "--note=" + text);
      ok("scope", id, "--scope=" + text);
      ok("withdraw", id, "--reason=" + text);
      ObjectNode call = Json.object().put("id", 1).put("method", "tools/call");
      call.putObject("params")
          .put("name", "wake_log_rejection")
          .putObject("arguments")
          .put("approach", text)
          .put("reason", text);
      assertThat(pipe(Json.compact(call), "mcp").out()).contains("\"isError\":false");
    }
    String key = SAMPLES.get(2).text();
    ok("log", "task-start", "Rotate", "--task-id", key);
    ok("log", "task-done", "--task-id", key);
    assertThat(
            run(
                    "log",
                    "constraint",
                    "No leaks",
                    "--deny-content",
                    key,
                    "--deny-command",
                    "x " + key,
                    "--deny-path",
                    key)
                .err())
        .contains("was masked");
    assertInNoFile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void throughImportsAndBadInput(String store) throws IOException {
    use(store);
    ObjectNode items = Json.object();
    StringBuilder events = new StringBuilder();
    for (Sample sample : SAMPLES) {
      String text = sample.text();
      items
          .withArrayProperty("decisions")
          .addObject()
          .put("decision", UUID.randomUUID() + " " + text)
          .put("rationale", text);
      ObjectNode event = record(text).put("branch", text).put("subject", text).put("more", text);
      event
          .withObjectProperty("payload")
          .put("password", "x1" + sample.secrets().get(0))
          .putArray("deep")
          .addObject()
          .put("x", text);
      events.append(Json.compact(event)).append('\n');
      try (Wake wake = Wake.builder(project).environment(environment).open()) {
        wake.report(text);
      }
    }
    for (String text : inFives()) {
      pipe("{\"prompt\": " + text, "hook", "claude");
      pipe("{}", "hook", "x".repeat(50) + " " + text);
    }
    assertThat(pipe(Json.compact(items), "import").out()).startsWith("Added " + SAMPLES.size());
    assertThat(pipe(events.toString(), "import", "events", "-").status()).isZero();
    assertThat(project.resolve(".wake/errors.log")).content().contains(Redactor.MARK);
    assertInNoFile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void throughAMigrationWhoseBackupAloneStaysAsItWas(String name) throws Exception {
    use(name);
    Path store = PythonData.store(project.resolve(".wake/" + name));
    for (String text : inFives()) {
      String line = Json.compact(record(text));
      if (name.endsWith(".jsonl")) {
        Files.writeString(store, line + "\n", StandardOpenOption.APPEND);
      } else {
        PythonData.sql(
            store,
            "INSERT INTO events VALUES (NULL, hex(randomblob(8)), '', '', '', '', '"
                + line.replace("'", "''")
                + "')");
      }
    }

    ok("list");

    assertThat(PythonData.backups(store)).hasSize(1);
    Files.delete(PythonData.backups(store).get(0));
    assertInNoFile();
  }

  @Test
  void throughTheSpool() throws Exception {
    use("events.db");
    ok("note", SAMPLES.get(0).text());
    Path store = project.resolve(".wake/events.db");
    Path aside = Files.move(store, project.resolve("aside"));
    PrivateFiles.write(store, "damaged ".repeat(100));
    for (String text : inFives()) {
      send("claude/UserPromptSubmit", payload -> payload.put("prompt", text));
      send(
          "claude/PostToolUseFailure.Bash",
          call -> call.put("error", text).putObject("tool_input").put("command", text));
    }
    Files.move(aside, store, StandardCopyOption.REPLACE_EXISTING);
    assertThat(project.resolve(".wake/events.db.spool")).isNotEmptyDirectory();

    assertNoFileHoldsOne();
  }

  private static ObjectNode record(String text) {
    ObjectNode event =
        Json.object()
            .put("event_id", UUID.randomUUID().toString())
            .put("timestamp", "2026-02-01T10:00:00Z")
            .put("type", "decision_logged");
    event.putObject("payload").put("decision", text);
    return event;
  }
}
