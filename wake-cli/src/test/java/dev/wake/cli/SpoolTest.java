package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.PythonData;
import dev.wake.cli.fixture.Repository;
import dev.wake.event.Event;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.jsonl.WriteLock;
import dev.wake.internal.ledger.Spool;
import dev.wake.internal.project.Project;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hooks and commands while the store is locked, damaged, unreachable or being migrated. */
@SuppressWarnings("try") // a connection is opened only for the lock that it holds
class SpoolTest extends InProcess {
  private static final List<String> SESSION =
      List.of(
          "SessionStart.startup",
          "UserPromptSubmit",
          "PostToolUse.Edit",
          "PreCompact.auto",
          "Stop",
          "SessionEnd.other");
  private static final List<String> RECORDED =
      List.of(
          "session_started",
          "message_sent",
          "tool_called",
          "compaction_started",
          "message_sent",
          "session_ended",
          "snapshot");

  private Path store() {
    return project.resolve(environment.getOrDefault("WAKE_STORE", ".wake/events.db"));
  }

  private Path spool() {
    return Path.of(store() + ".spool");
  }

  private Connection holding(String... statements) throws SQLException {
    Connection other = DriverManager.getConnection("jdbc:sqlite:" + store());
    try (Statement statement = other.createStatement()) {
      for (String text : statements) {
        statement.execute(text);
      }
    }
    return other;
  }

  private Captured send(String name) {
    return hook("claude", Repository.payload("claude/" + name, project).put("session_id", "s1"));
  }

  private Captured prompt(String text) {
    return hook(
        "claude", Repository.payload("claude/UserPromptSubmit", project).put("prompt", text));
  }

  private List<String> exported(String pointer) {
    return ok("export").lines().map(line -> Json.parse(line).at(pointer).asText()).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"BEGIN IMMEDIATE", "PRAGMA locking_mode = EXCLUSIVE;BEGIN EXCLUSIVE"})
  void aWholeSessionUnderALockIsBriefedAndStoredLaterInOrder(String lock) throws Exception {
    ok("log", "decision", "Use cents");

    try (Connection unused = holding(lock.split(";", -1))) {
      List<Captured> replies = SESSION.stream().map(this::send).toList();

      assertThat(replies).allMatch(reply -> reply.status() == 0 && reply.err().isEmpty());
      assertThat(replies.get(0).out()).contains("Use cents", "wait in the spool");
      assertThat(PrivateFiles.children(spool()))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                      .isEqualTo("rw-------"));
    }
    assertThat(run("doctor").out()).contains("wait in the spool");
    ok("log", "decision", "Round last");

    assertThat(events().subList(1, RECORDED.size() + 1))
        .extracting(Event::type)
        .isEqualTo(RECORDED);
    assertThat(spool()).isEmptyDirectory();
    assertThat(json("get", "cp-001").toString()).contains("Working on this request");
  }

  @Test
  void aReminderThatWaitsIsNotGivenAgain() throws Exception {
    ok("log", "decision", "Keep invoice totals in whole cents");

    try (Connection unused = holding("BEGIN IMMEDIATE")) {
      assertThat(prompt("Change the invoice totals from cents").out()).contains("d-001");
      assertThat(prompt("Change the invoice totals from cents").out()).isEmpty();
    }
  }

  @Test
  void aJsonLinesStoreThatIsLockedIsSpooledForToo() throws Exception {
    environment.put("WAKE_STORE", ".wake/events.jsonl");
    ok("log", "decision", "Use cents");

    Captured reply =
        WriteLock.holding(
            store(),
            () -> CompletableFuture.supplyAsync(() -> send("SessionStart.startup")).join());

    assertThat(reply.out()).contains("Use cents", "wait in the spool");
    assertThat(exported("/type")).containsExactly("decision_logged", "session_started");
  }

  @Test
  void severalDrainersAndOneThatWasKilledStoreEachEventOnceAndInOrder() throws Exception {
    Path away = unreachable();
    List<String> prompts = IntStream.range(0, 30).mapToObj(i -> "Prompt " + i).toList();
    prompts.forEach(this::prompt);
    List<Path> files = new Spool(Project.find(project, environment)).contents();
    byte[] first = Files.readAllBytes(files.get(0));
    Files.delete(away);

    List<Future<Captured>> drainers =
        IntStream.range(0, 4)
            .mapToObj(i -> Machine.inBackground(() -> run("log", "decision", "Choice " + i)))
            .toList();
    for (Future<Captured> drainer : drainers) {
      assertThat(drainer.get().status()).isZero();
    }
    // What a kill between the commit and the removal leaves.
    Files.write(files.get(0), first);

    assertThat(exported("/payload/text")).hasSize(34).startsWith(prompts.toArray(String[]::new));
    assertThat(files)
        .hasSize(30)
        .allMatch(file -> file.startsWith(project.resolveSibling(".local")) && !Files.exists(file));
  }

  /** Puts a file where the store's folder should be, and returns it. */
  private Path unreachable() throws IOException {
    environment.put("WAKE_STORE", "disk/events.db");
    return Files.createFile(project.resolve("disk"));
  }

  @Test
  void aFullSpoolRefusesByNameAndALongOneIsDrainedInOrder() throws Exception {
    Path away = unreachable();
    prompt("First");
    Spool spool = new Spool(Project.find(project, environment));
    Path first = spool.contents().get(0);
    for (int i = 1; i < 20_000; i++) {
      Files.createLink(first.resolveSibling("%017d-0.jsonl".formatted(i)), first);
    }

    assertThat(prompt("Lost").err()).contains("its spool is full");
    Files.delete(away);
    prompt("Second");

    assertThat(spool.contents()).as("a hook drains only a part").hasSizeGreaterThan(10_000);
    ok("log", "decision", "Third");
    assertThat(exported("/payload/text")).containsExactly("First", "Second", "");
  }

  @Test
  void aPurgeDeletesWhatWaits() throws Exception {
    ok("log", "decision", "Use cents");
    try (Connection unused = holding("BEGIN IMMEDIATE")) {
      prompt("Private words");
    }

    ok("remove", "--purge");

    assertThat(project).isEmptyDirectory();
  }

  @Test
  void aSpoolCannotBringInItemsOrLeadOutOfTheProject() throws Exception {
    ok("log", "decision", "Use cents");
    String name = "00000000000000001-0.jsonl";
    Path outside = Files.writeString(project.resolveSibling(name), "Someone's file");
    Files.createSymbolicLink(spool(), project.getParent());
    prompt("First");
    Files.delete(spool());
    Files.writeString(Files.createDirectory(spool()).resolve(name), PythonData.RECORDS.get(3));
    prompt("Second");

    assertThat(outside).exists();
    assertThat(json("list")).hasSize(1);
  }

  @Test
  void hooksReadTheOlderStoreWhileItsMigrationHoldsTheLock() throws Exception {
    PythonData.store(store());

    try (Connection unused =
        holding("BEGIN IMMEDIATE", "ALTER TABLE events RENAME TO python_events")) {
      assertThat(send("SessionStart.startup").out())
          .contains("[d-002] Use cents", "Never round twice");
    }

    assertThat(exported("/type")).endsWith("session_started");
  }

  @Test
  void aHookLeavesALongMigrationToACommand() throws Exception {
    PythonData.sql(PythonData.store(store()), "CREATE TABLE ballast AS SELECT zeroblob(5000000)");

    assertThat(send("SessionStart.startup").out()).contains("[d-002] Use cents", "wake migrate");
    assertThat(PythonData.backups(store())).isEmpty();

    ok("migrate");
    assertThat(exported("/type")).endsWith("session_started");
  }

  @Test
  void hooksLeaveANewerStoreUntouchedAndSayToUpgrade() throws Exception {
    ok("log", "decision", "Use cents");
    PythonData.sql(store(), "PRAGMA user_version = 99");
    byte[] before = Files.readAllBytes(store());

    List<Captured> replies = SESSION.stream().map(this::send).toList();

    assertThat(replies).allMatch(reply -> reply.status() == 0);
    assertThat(replies.get(0).out()).contains("Upgrade wake.");
    assertThat(store()).hasBinaryContent(before);
  }

  @Test
  void anAbandonedSessionIsEndedSnapshottedAndRenderedWhenFound() throws Exception {
    send("SessionStart.startup");
    send("PostToolUse.Edit");
    ok("log", "decision", "Use cents");
    pass(Duration.ofHours(13));

    hook("claude/SessionStart.startup");

    assertThat(exported("/payload/reason")).containsOnlyOnce("abandoned");
    assertThat(PythonData.sql(store(), "SELECT count(*) FROM snapshots")).isEqualTo("1");
    assertThat(project.resolve(".wake/decisions.md")).content().contains("Use cents");
  }
}
