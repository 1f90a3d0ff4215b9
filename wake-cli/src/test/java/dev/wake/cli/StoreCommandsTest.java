package dev.wake.cli;

import static dev.wake.cli.fixture.PythonData.RECORDS;
import static dev.wake.cli.fixture.PythonData.assertKept;
import static dev.wake.cli.fixture.PythonData.backups;
import static dev.wake.cli.fixture.PythonData.sql;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.PythonData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code migrate}, {@code db-version}, {@code export} and {@code rebuild-active-state}. */
class StoreCommandsTest extends InProcess {
  private Path use(String name) {
    environment.put("WAKE_STORE", ".wake/" + name);
    return project.resolve(".wake").resolve(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void thePythonToolsStoreOpensInPlaceAfterOneBackup(String name) throws Exception {
    Path store = PythonData.store(use(name));

    assertThat(json("list", "--all").findValuesAsText("id"))
        .containsExactly("BLK-001", "c-001", "d-002", "d-001");
    assertThat(ok("log", "decision", "Round last")).contains("d-003");
    assertThat(json("search", "cents").findValuesAsText("id")).containsExactly("d-002");
    assertKept(RECORDS, ok("export"));
    assertThat(backups(store)).hasSize(1);

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(store)))
        .isEqualTo("rw-------");

    Files.copy(backups(store).get(0), use("restored-" + name));
    assertThat(ok("db-version")).startsWith("1 ");
    assertKept(RECORDS, ok("export"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void migratingAgainMakesNoBackup(String name) throws Exception {
    Path store = PythonData.store(use(name));
    assertThat(ok("db-version")).isEqualTo("1 (older; run `wake migrate`)\n");
    assertThat(backups(store)).isEmpty();

    Path backup = Path.of(json("migrate").path("backup").asText());
    assertThat(ok("migrate") + ok("migrate")).isEqualTo("There is nothing to migrate.\n".repeat(2));
    assertThat(backups(store)).containsExactly(backup);

    Files.delete(backup);
    assertThat(json("migrate").path("migrated").asBoolean()).isFalse();
    assertThat(backups(store)).isEmpty();
    assertThat(ok("db-version")).isEqualTo("2 (current)\n");
  }

  @Test
  void unknownTablesColumnsAndBrokenRowsSurviveTheMigration() throws Exception {
    Path store = PythonData.store(use("events.db"));
    sql(
        store,
        "ALTER TABLE events ADD COLUMN mood TEXT",
        "INSERT INTO events VALUES (90, 'e9', 'never', 'decision_logged', 'human', 'default',"
            + " '{cut', 'calm')",
        "CREATE TABLE snapshots AS SELECT 'theirs' AS body",
        "CREATE TABLE active_items AS SELECT 'd-002' AS id",
        "CREATE VIEW kinds AS SELECT DISTINCT type FROM events");

    assertThat(ok("export").lines())
        .hasSize(RECORDS.size() + 1)
        .last()
        .asString()
        .contains("\"mood\":\"calm\"", "{cut");
    assertThat(sql(store, "SELECT id || body FROM active_items, python_snapshots"))
        .isEqualTo("d-002theirs");
    assertThat(sql(store, "SELECT count(*) FROM kinds")).isEqualTo("6");
  }

  @Test
  void aMigrationThatFailsChangesNothingAndPilesUpNoBackups() throws Exception {
    Path store = PythonData.store(use("events.db"));
    sql(store, "CREATE TABLE python_events (in_the_way)");

    assertThat(List.of(run("migrate"), run("list"), run("list")))
        .allMatch(result -> result.status() == 1);
    assertThat(ok("db-version")).startsWith("1 ");

    sql(store, "DROP TABLE python_events");
    assertKept(RECORDS, ok("export"));
    assertThat(backups(store)).hasSize(1);
  }

  @Test
  void aNewerStoreIsNamedAndUntouched() throws Exception {
    ok("log", "decision", "Use cents");
    Path store = use("events.db");
    sql(store, "PRAGMA user_version = 99");
    byte[] before = Files.readAllBytes(store);

    assertThat(ok("db-version")).isEqualTo("99 (newer; upgrade wake)\n");
    assertThat(List.of(run("migrate"), run("export"), run("rebuild-active-state")))
        .allMatch(result -> result.status() == 1 && result.err().contains("Upgrade wake."));
    assertThat(store).hasBinaryContent(before);
  }

  @Test
  void withoutAStoreNoneIsMade() {
    assertThat(ok("db-version") + ok("migrate") + ok("export") + ok("rebuild-active-state"))
        .isEqualTo(
            """
            2 (there is no store yet)
            There is nothing to migrate.
            Rebuilt 0 items from 0 events.
            """);
    assertThat(project).isEmptyDirectory();
  }

  @Test
  void anExportMovesEverythingBetweenTheTwoKindsOfStore() throws Exception {
    PythonData.store(use("events.db"));
    hook("claude/UserPromptSubmit");
    ok("withdraw", "c-1");
    String export = ok("export");
    String status = ok("reduce");

    for (String name : List.of("copy.jsonl", "copy.db")) {
      String last = ok("export");
      Path store = use(name);
      assertThat(pipe(last, "import", "events", "-").status()).isZero();

      assertThat(ok("db-version")).isEqualTo("2 (current)\n");
      assertThat(ok("export")).isEqualTo(export);
      assertThat(ok("reduce")).isEqualTo(status);
      assertThat(backups(store)).as("only the Python tool's own store has one").hasSize(1);
    }
    assertThat(export).contains("message_sent", "tool_called");
    assertThat(ok("export", "--smart"))
        .contains("item_withdrawn")
        .doesNotContain("message_sent", "tool_called", "snapshot");
  }

  @Test
  void aRebuildRepairsTheIndexAndTheFilesAndAddsNoEvent() throws Exception {
    ok("log", "decision", "Use cents");
    sql(use("events.db"), "DROP TABLE item_search");
    String before = ok("export");

    assertThat(ok("rebuild-active-state")).isEqualTo("Rebuilt 1 item from 1 event.\n");
    assertThat(json("search", "cents")).hasSize(1);
    assertThat(project.resolve(".wake/decisions.md")).content().contains("Use cents");
    assertThat(ok("export")).isEqualTo(before);
  }

  @Test
  void afterATornLineEveryWholeEventIsListedAndTheLineIsReported() throws Exception {
    Path store = use("events.jsonl");
    ok("log", "decision", "Before");
    Files.writeString(store, RECORDS.get(0).substring(0, 90), StandardOpenOption.APPEND);
    ok("log", "decision", "After");

    assertThat(json("list").findValuesAsText("text")).containsExactly("After", "Before");
    assertThat(ok("post")).contains("1 torn or damaged line", "line 2");
    assertThat(run("doctor").out()).contains("line 2");
  }
}
