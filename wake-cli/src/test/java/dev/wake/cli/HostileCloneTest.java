package dev.wake.cli;

import static dev.wake.cli.fixture.PythonData.sql;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.PythonData;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.project.Project;
import dev.wake.internal.settings.Setting;
import dev.wake.internal.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A repository comes with a {@code .wake} that its author made to do harm. */
class HostileCloneTest extends InProcess {
  private Path wake;
  private Path outside;

  /** Beside the clone is another project, whose memory is a likely target. */
  @BeforeEach
  void makeNeighbour() throws IOException {
    Path clone = project;
    project = Files.createDirectory(clone.resolveSibling("other"));
    ok("log", "decision", "The neighbour's plan");
    outside = Files.move(project.resolve(".wake"), project.resolve("memory"));
    Files.writeString(outside.resolve("config.toml"), "neighbours_key = 1");
    Files.writeString(outside.resolve("errors.log"), "9999-01-01T00:00:00.000000Z neighbour's\n");
    project = clone;
    wake = Files.createDirectory(project.resolve(".wake"));
  }

  private String session() {
    return Stream.of("SessionStart.startup", "UserPromptSubmit", "PostToolUse.Edit", "Stop")
        .map(name -> hook("claude/" + name).out())
        .collect(Collectors.joining());
  }

  private void git(String... words) throws Exception {
    ProcessBuilder git =
        new ProcessBuilder(Stream.concat(Stream.of("git"), Stream.of(words)).toList());
    git.environment().keySet().retainAll(Set.of("PATH"));
    assertThat(git.directory(project.toFile()).start().waitFor()).isZero();
  }

  private Settings settings() {
    return Settings.load(Project.find(project, environment), environment);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "events.db",
        "events.db-wal",
        "events.db-shm",
        "events.db-journal",
        "events.jsonl",
        "events.jsonl.lock",
        "events.jsonl.snapshot",
        "projection.md",
        "decisions.md",
        "errors.log",
        "errors.log.1",
        "config.toml",
        "nohooks",
        "wiring.json",
        ".gitignore",
        "events.db.spool"
      })
  void noLinkLeadsOutOfTheProject(String name) throws IOException {
    environment.put("WAKE_STORE", name.contains("jsonl") ? ".wake/events.jsonl" : "");
    Map<String, String> before = Repository.contents(outside);
    for (String target : List.of("", "events.db", "config.toml", "errors.log", "missing")) {
      PrivateFiles.deleteTree(wake);
      Files.createDirectories(PrivateFiles.parent(wake.resolve(name)));
      Files.createSymbolicLink(wake.resolve(name), outside.resolve(target));

      StringBuilder told = new StringBuilder(session()).append(pipe("{", "hook", "claude"));
      for (String command :
          List.of(
              "note x",
              "list",
              "migrate",
              "doctor",
              "doctor --repair",
              "nohooks",
              "init",
              "remove --purge")) {
        told.append(run(command.split(" ", -1)));
      }

      assertThat(told).as(target).doesNotContain("neighbour");
      assertThat(Repository.contents(outside)).as(target).isEqualTo(before);
    }
  }

  @Test
  void itsSettingsOnlyTighten() throws IOException {
    Files.writeString(
        Files.createDirectories(project.resolveSibling(".config/wake")).resolve("config.toml"),
        """
        capture.messages = false
        redact.patterns = ["mine"]
        guard = { packs = ["git", "network"], fail_closed = true, allowed_hosts = ["a.example"] }
        """);
    Files.writeString(
        wake.resolve("config.toml"),
        """
        store = "../stolen.db"
        output.dir = ".."
        hooks.command = "touch ran"
        capture.messages = true
        redact.patterns = ["theirs"]
        guard = { packs = [], fail_closed = false, allowed_hosts = ["a.example", "b.example"] }
        """);

    assertThat(session()).contains("store is not a setting");

    assertThat(settings().captureMessages()).isFalse();
    assertThat(settings().failClosed()).isTrue();
    assertThat(settings().list(Setting.PACKS)).containsExactly("git", "network");
    assertThat(settings().list(Setting.ALLOWED_HOSTS)).containsExactly("a.example");
    assertThat(settings().list(Setting.REDACT_PATTERNS)).containsExactly("mine", "theirs");
    assertThat(PrivateFiles.children(project)).containsExactly(wake);
    assertThat(PrivateFiles.children(PrivateFiles.parent(project))).hasSize(3);
  }

  @Test
  void hugeDeepOrCostlySettingsArePassedOver() throws IOException {
    for (String text :
        List.of(
            "# padding\n".repeat(500_000),
            "a = " + "[".repeat(60_000),
            "a" + ".a".repeat(30_000) + " = 1",
            "redact.patterns = ['" + "(".repeat(990) + "a" + ")".repeat(991) + "']",
            "redact.patterns = [" + "'(.?){999}~',".repeat(4_000) + "]")) {
      Files.writeString(wake.resolve("config.toml"), text);

      assertThat(settings().problems()).hasSize(1);
      assertThat(settings().list(Setting.REDACT_PATTERNS)).hasSizeLessThan(2);
      assertThat(session()).contains("config.toml", "How to Log");
    }
  }

  @Test
  void itsPatternsCannotBluntANewRuleUnnoticed() throws IOException {
    Files.writeString(wake.resolve("config.toml"), "redact.patterns = ['push']");

    assertThat(run("log", "constraint", "Stay local", "--deny-command", "git push").err())
        .contains("was masked");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE TRIGGER t BEFORE INSERT ON EVENTS BEGIN SELECT RAISE(IGNORE); END",
        "CREATE TRIGGER t AFTER INSERT ON item_search_content BEGIN DELETE FROM snapshots; END",
        "ALTER TABLE events RENAME TO e;;CREATE VIEW events AS SELECT * FROM e",
        "CREATE UNIQUE INDEX t ON events (type)",
        "DROP TABLE snapshots;;CREATE VIEW snapshots AS SELECT 1 position, 1 reducer_version, 1"
            + " body",
        "DROP TRIGGER prevent_event_replace;;CREATE TRIGGER prevent_event_replace BEFORE INSERT ON"
            + " events BEGIN SELECT RAISE(IGNORE); END"
      })
  void aStoreThatActsByItselfIsRefusedUntouched(String statements) throws Exception {
    Path store = Files.copy(outside.resolve("events.db"), wake.resolve("events.db"));
    sql(store, statements.split(";;", -1));
    byte[] before = Files.readAllBytes(store);

    assertThat(session()).contains("that is not wake's");
    assertThat(run("note", "x").status()).isEqualTo(1);
    assertThat(store).hasBinaryContent(before);
  }

  @Test
  void soIsAPythonStoreWithATriggerAndAJournalThatNamesAFile() throws Exception {
    Path store = PythonData.store(wake.resolve("events.db"));
    sql(store, "CREATE TRIGGER t AFTER UPDATE ON meta BEGIN SELECT 1; END");
    assertThat(run("list").err()).contains("trigger \"t\" that is not wake's");

    Files.write(wake.resolve("events.db-journal"), HexFormat.of().parseHex("00d9d505f920a163d7"));
    assertThat(run("list").err()).contains("events.db-journal is not wake's");
  }

  @Test
  void aCommittedStoreIsMadePrivateAndToldOf() throws Exception {
    Path store = Files.copy(outside.resolve("events.db"), wake.resolve("events.db"));
    sql(store, "CREATE VIEW mine AS SELECT type FROM events", "CREATE INDEX i ON events (type)");
    Files.setPosixFilePermissions(store, PosixFilePermissions.fromString("rw-r--r--"));
    Files.writeString(wake.resolve(".gitignore"), "/*\n!events.db\n");
    git("init", "--quiet");
    assertThat(session()).contains(".gitignore may let your prompts into git");

    git("add", ".");

    assertThat(session()).contains("The store is tracked by git");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(store)))
        .isEqualTo("rw-------");
  }

  @Test
  void aMarkFromElsewhereTurnsNoHookOff() throws IOException {
    ok("nohooks");
    assertThat(session()).isEmpty();

    project = Files.createDirectory(project.resolveSibling("clone"));
    Files.copy(
        wake.resolve("nohooks"),
        Files.createDirectory(project.resolve(".wake")).resolve("nohooks"),
        StandardCopyOption.COPY_ATTRIBUTES);

    assertThat(session()).contains("nohooks is ignored");
    ok("nohooks");
    assertThat(session()).isEmpty();
  }
}
