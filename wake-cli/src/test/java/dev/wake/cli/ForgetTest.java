package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.PythonData;
import dev.wake.cli.fixture.Repository;
import dev.wake.cli.fixture.Traces;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.item.EntryKind;
import dev.wake.item.Field;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code forget}. */
class ForgetTest extends InProcess {
  private static final String WORD = "zanzibar";
  private static final String TEXT = "The Zanzibar deal is \"größer\"\nthan told";

  private void send(String name, String key, String text) {
    assertThat(
            hook(
                    "claude",
                    Repository.payload("claude/" + name, project)
                        .put("session_id", "s1")
                        .put(key, text))
                .err())
        .isEmpty();
  }

  private List<Path> traces() throws IOException {
    return Traces.of(WORD, project.getParent());
  }

  private String forget(String id) throws IOException {
    assertThat(traces()).isNotEmpty();
    String said = ok("forget", id, "--yes");
    assertThat(traces()).isEmpty();
    return said;
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void anItemGoesWithItsNotesAndCopiesAndItsChainStays(String store) throws Exception {
    environment.put("WAKE_STORE", ".wake/" + store);
    ok("log", "decision", "First");
    ok(
        "log",
        "decision",
        TEXT,
        "--supersedes",
        "d-1",
        "--rationale",
        "zanzibar pays ".repeat(900),
        "--rejected",
        "Leave Zanzibar",
        "--scope",
        "zanzibar/");
    ok("review", "d-2", "--action", "revisit", "--note", "Ask Zanzibar");
    ok("log", "decision", "Third", "--supersedes", "d-2");
    ok("log", "checkpoint", "Decided: " + TEXT);
    send("UserPromptSubmit", "prompt", "Remember: " + TEXT);
    send("PreCompact.auto", "trigger", "auto");
    send("SessionEnd.other", "reason", "other");

    Files.writeString(
        project.resolve(".wake/errors.log"), "Failed on " + Text.oneLine(TEXT) + "\n");
    String export = ok("export");

    assertThat(forget("D-2")).isEqualTo("Forgot d-002.\n");

    assertThat(ok("get", "d-2"))
        .contains("decision, forgotten", "supersedes     d-001", "superseded by  d-003");
    assertThat(project.resolve(".wake/decisions.md")).content().contains("d-001 → d-002 → d-003");
    assertThat(ok("log", "decision", "Fourth")).contains("d-004");
    assertThat(json("search", "third")).hasSize(1);
    assertThat(pipe(export, "import", "events", "-").status()).isZero();
    assertThat(ok("forget", "d-2", "--yes")).isEqualTo("Forgot d-002.\n");
    assertThat(traces()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(value = EntryKind.class, mode = EnumSource.Mode.EXCLUDE, names = "REGISTER_TYPE")
  void everyKindOfItemLeavesATombstone(EntryKind kind) throws Exception {
    List<String> arguments = new ArrayList<>(List.of("log", kind.label(), "--json"));
    for (Field field : kind.fields()) {
      if (!field.name().matches("supersedes|resolves|severity|priority|depends_on|.*_id")) {
        arguments.addAll(List.of("--" + field.name().replace('_', '-'), WORD));
      }
    }
    String id = Json.parse(run(arguments.toArray(String[]::new)).out()).path("id").asText();

    forget(id);

    assertThat(json("get", id).findValuesAsText("status")).containsExactly("forgotten");
    assertThat(json("list")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"BLK-1", "answer"})
  void aBlockersAnswerGoesWithEither(String which) throws Exception {
    ok("log", "blocked", "Which client?");
    String answer = json("annotate", "--text", TEXT, "--resolves", "BLK-1").path("id").asText();
    ok("render-wake-dir");

    forget(which.equals("answer") ? answer : which);

    assertThat(json("list")).isEmpty();
  }

  @Test
  void aPromptGoesByItsEventIdWithTheCheckpointThatCutIt() throws Exception {
    send("UserPromptSubmit", "prompt", "Draft the terms for Zanzibar. ".repeat(60));
    send("PreCompact.auto", "trigger", "auto");

    forget(events().get(0).id());

    assertThat(ok("get", "cp-1")).contains("active", "Working on this request: [forgotten]");
  }

  @Test
  void whatWaitsInTheSpoolGoesToo() throws Exception {
    ok("log", "decision", TEXT);
    try (Connection other =
            DriverManager.getConnection("jdbc:sqlite:" + project.resolve(".wake/events.db"));
        Statement statement = other.createStatement()) {
      statement.execute("BEGIN IMMEDIATE");
      send("UserPromptSubmit", "prompt", TEXT);
    }

    forget("d-1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void theBackupOfAMigrationLosesItAndStaysABackup(String name) throws Exception {
    environment.put("WAKE_STORE", ".wake/" + name);
    Path store = PythonData.store(project.resolve(".wake").resolve(name));
    if (name.endsWith(".db")) {
      PythonData.sql(
          store,
          "CREATE TABLE active_items AS SELECT 'Never round twice' AS text UNION SELECT 'Other'",
          "CREATE VIRTUAL TABLE words USING fts5 (text)",
          "INSERT INTO words VALUES ('Never round twice')");
    }

    ok("forget", "c-1", "--yes");

    assertThat(Traces.of("twice", project)).isEmpty();
    Files.copy(PythonData.backups(store).get(0), store.resolveSibling("old-" + name));
    environment.put("WAKE_STORE", ".wake/old-" + name);
    assertThat(ok("db-version")).startsWith("1 ");
    assertThat(json("list", "--all").findValuesAsText("id"))
        .containsExactly("BLK-001", "c-001", "d-002", "d-001");
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void aDamagedFileThatWasKeptLosesIt(String name) throws Exception {
    environment.put("WAKE_STORE", ".wake/" + name);
    Path store = project.resolve(".wake").resolve(name);
    ok("log", "decision", TEXT);
    String bytes = Files.readString(store, StandardCharsets.ISO_8859_1);
    Files.writeString(
        store,
        name.endsWith(".db")
            ? "x" + bytes.substring(1)
            : bytes + bytes.substring(0, bytes.indexOf(" deal")),
        StandardCharsets.ISO_8859_1);
    assertThat(run("doctor", "--repair").out()).contains("Saved 1 event");

    assertThat(forget("d-1").contains("Deleted " + store + ".damaged"))
        .isEqualTo(name.endsWith(".db"));
  }

  @Test
  void anotherItemThatSaysTheSameIsNamedAndLeftAlone() {
    ok("log", "constraint", "Never push to main");
    ok("log", "decision", "Never push to main");

    assertThat(run("forget", "d-1", "--yes").err()).contains("c-001 holds some of the same text");
    assertThat(ok("list")).contains("Never push to main");
  }

  @Test
  void theGuardNoLongerEnforcesItAndItsDenialsLoseItsText() throws Exception {
    ok("log", "constraint", TEXT, "--reason", "Zanzibar objects", "--deny-command", "git push");
    ObjectNode push = Repository.payload("claude/PreToolUse.Bash", project);
    push.withObjectProperty("tool_input").put("command", "git push");
    assertThat(hook("claude", push).out()).contains("deny");

    forget("c-1");

    assertThat(hook("claude", push).out()).isEmpty();
  }

  @Test
  void itNeedsAConfirmationAndAKnownId() {
    ok("log", "decision", TEXT);

    assertThat(pipe("y\n", "forget", "d-1"))
        .isEqualTo(
            failure(
                "Forgetting cannot be undone, and there is no terminal to ask on.",
                "Add --yes if you mean it."));
    assertThat(run("forget", "d-9", "--yes").err()).contains("no item, event or session \"d-9\"");
    assertThat(ok("list")).contains("Zanzibar");
  }

  @Test
  void anAgentCannotForgetAPersonsHardConstraintOrOneOfItsEvents() {
    ok("log", "constraint", "Never push to main");
    ok("scope", "c-1", "--scope", "src/");
    environment.put("WAKE_PROVIDER", "claude");

    assertThat(List.of("c-1", events().get(0).id(), events().get(1).id()))
        .allSatisfy(id -> assertThat(run("forget", id, "--yes").err()).contains("hard constraint"));
    assertThat(events()).hasSize(2);
  }
}
