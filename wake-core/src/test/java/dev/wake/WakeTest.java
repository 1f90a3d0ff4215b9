package dev.wake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.fixture.Events;
import dev.wake.fixture.Sandbox;
import dev.wake.internal.ledger.Snapshots;
import dev.wake.internal.sqlite.SqliteStore;
import dev.wake.internal.text.Text;
import dev.wake.item.Change;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.status.Reducer;
import dev.wake.store.EventStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WakeTest {
  private Sandbox box;
  private Path shop;
  private Wake wake;

  @BeforeEach
  void setUp(@TempDir Path folder) throws Exception {
    box = new Sandbox(folder);
    shop = box.repository("shop");
    wake = box.open(shop);
  }

  @AfterEach
  void tearDown() {
    wake.close();
  }

  private Wake in(String session) {
    return wake.as(Origin.builder().provider("claude").session(session).build());
  }

  private List<String> stored(String column, String type) throws SQLException {
    return Sandbox.sql(
        shop.resolve(".wake/events.db"),
        "SELECT " + column + " FROM events WHERE type = '" + type + "'");
  }

  private static ToolCall.Builder edit() {
    return ToolCall.builder().tool("Edit").kind(ToolCall.Kind.EDIT).addFiles("a.js");
  }

  @Test
  void everyKindGetsItsOwnSeriesOfIds() {
    assertThat(
            Stream.of(EntryKind.values())
                .map(kind -> wake.log(Entry.of(kind, "A " + kind.label())).id()))
        .containsExactly(
            "d-001",
            "c-001",
            "BLK-001",
            "r-001",
            "t-001",
            "t-002",
            "t-003",
            "k-001",
            "cp-001",
            "A register-type",
            "x-001",
            "o-001",
            "n-001");
    assertThat(wake.get("blk-1")).extracting(Item::text).containsExactly("A blocked");
    assertThat(wake.get("D-0001").get(0).origin())
        .isEqualTo(Origin.builder().provider("human").branch("main").build());
  }

  @Test
  void readingAndRefusedEntriesCreateNoStore() {
    assertThat(wake.briefing()).contains("0 events");
    assertThat(wake.search("x", Set.of(), 5)).isEmpty();
    assertThatThrownBy(() -> wake.log(Entry.decision(" ")))
        .hasMessage("The field decision is missing or blank.");
    assertThatThrownBy(() -> Entry.decision("x".repeat(70_000))).hasMessageContaining("64 KB");
    assertThatThrownBy(() -> Entry.decision("x").with("why", "y"))
        .hasMessageContaining("no field \"why\"");
    assertThatThrownBy(() -> Entry.constraint("x").with("severity", "firm"))
        .hasMessage("\"firm\" is not a severity.");

    assertThat(shop.resolve(".wake")).doesNotExist();
  }

  @Test
  void onlyAnActiveDecisionCanBeSuperseded() {
    wake.log(Entry.decision("Poll the folder"));
    wake.log(Entry.decision("Watch the folder").with("supersedes", "D-1"));

    assertThatThrownBy(() -> wake.log(Entry.decision("x").with("supersedes", "d-001")))
        .hasMessage("d-001 is already superseded by d-002.");
    assertThatThrownBy(() -> wake.log(Entry.decision("x").with("supersedes", "d-009")))
        .hasMessage("This project has no decision \"d-009\".");
    assertThat(wake.list(Set.of(), false)).extracting(Item::id).containsExactly("d-002");
    assertThat(wake.search("folder", Set.of(), 5))
        .extracting(Item::id)
        .containsExactly("d-002", "d-001");
    assertThat(wake.search("watch", Set.of(), 5)).extracting(Item::id).containsExactly("d-002");
    assertThat(wake.search("d-1", Set.of(), 5)).extracting(Item::id).containsExactly("d-001");
  }

  @Test
  void aSharedIdShowsBothAndIsRefusedForAChange() {
    try (EventStore store = SqliteStore.open(shop.resolve(".wake/events.db"), false)) {
      store.append(
          () -> List.of(Events.decided(1, "d-012", "Mine"), Events.decided(2, "d-012", "Theirs")));
    }
    box.pass(Duration.ofMinutes(1));
    List<Item> both = wake.get("d-12");

    assertThatThrownBy(() -> wake.log(Entry.decision("x").with("supersedes", "d-012")))
        .hasMessageContainingAll(both.get(0).id(), both.get(1).id());
    assertThat(wake.log(Entry.decision("New").with("supersedes", both.get(0).id())).id())
        .isEqualTo("d-013");
    assertThat(wake.list(Set.of(), false)).extracting(Item::text).containsExactly("New", "Theirs");
  }

  @Test
  void aTaskIsNamedByItsIdOrItsWords() {
    wake.log(Entry.of(EntryKind.TASK_ADD, "Add refunds").with("priority", "1"));
    Item docs = wake.log(Entry.of(EntryKind.TASK_ADD, "Document them").with("depends_on", "T-1"));
    wake.log(Entry.of(EntryKind.TASK_START).with("task_id", "t-1"));
    Item done = wake.log(Entry.of(EntryKind.TASK_DONE, "add refunds"));

    assertThat(docs.list("depends_on")).containsExactly("t-001");
    assertThat(done.history())
        .extracting(Change::action)
        .containsExactly("added", "started", "completed");
    assertThatThrownBy(() -> wake.log(Entry.of(EntryKind.TASK_DONE).with("task_id", "nope")))
        .hasMessageContaining("no task \"nope\"");
  }

  @Test
  void aTasksIdRenamesNoOtherItem() {
    wake.log(Entry.decision("Use cents"));
    Item task = wake.log(Entry.of(EntryKind.TASK_START, "Apply it").with("task_id", "d-001"));

    assertThat(wake.get("d-1"))
        .extracting(Item::id, Item::text)
        .containsExactly(tuple("d-001", "Use cents"));
    assertThat(wake.get(task.id())).containsExactly(task);
    assertThat(wake.log(Entry.of(EntryKind.TASK_DONE).with("task_id", "d-001")).eventId())
        .isEqualTo(task.eventId());
  }

  @Test
  void aLinkInPlaceOfWakesFolderOverwritesNothing() throws Exception {
    Path mine = box.write("shop/docs/decisions.md", "mine");
    Files.createSymbolicLink(shop.resolve(".wake"), mine.getParent());

    assertThatThrownBy(wake::renderPages).hasMessageContaining("is a link");
    assertThat(mine).hasContent("mine");
  }

  @Test
  void typedPathsAreStoredFromTheRoot() throws Exception {
    box.write("shop/pkg/src/a.js", "");
    try (Wake below = box.open(shop.resolve("pkg"))) {
      assertThat(
              below
                  .log(
                      Entry.of(EntryKind.KNOWLEDGE, "x")
                          .with("files", "src/a.js:10-20, " + shop + "/b.js", "README.md"))
                  .list("files"))
          .containsExactly("pkg/src/a.js:10-20", "b.js", "README.md");
      assertThat(below.log(Entry.decision("x").with("scope", "src/**")).scope())
          .isEqualTo("pkg/src/**");
      assertThat(below.log(Entry.constraint("x").with("deny_path", "src/**")).list("deny_path"))
          .containsExactly("pkg/src/**");
      assertThat(below.log(Entry.decision("x").with("scope", "all API handlers")).scope())
          .isEqualTo("all API handlers");
    }
  }

  @Test
  void aReadsLevelDependsOnWhoReadTheFileBefore() throws Exception {
    Path file = box.write("shop/a.js", "one");
    ToolCall.Builder read =
        ToolCall.builder().tool("Read").kind(ToolCall.Kind.READ).addFiles(file.toString());

    assertThat(in("s1").record(read.callId("1").build())).isTrue();
    assertThat(in("s2").record(read.callId("2").build())).isTrue();
    assertThat(in("s1").record(read.callId("3").build())).isFalse();
    Files.writeString(file, "changed");
    assertThat(in("s1").record(read.callId("4").build())).isTrue();
    assertThat(stored("payload ->> 'signal_level'", "tool_called"))
        .containsExactly("medium", "low", "low");
  }

  @Test
  void aCallWithAnIdIsStoredOnceAndOneWithoutOnlyCountsAsARepeatAtOnce() {
    assertThat(
            Stream.of("1", "2", "1").map(id -> in("s").record(edit().callId(id).build())).toList())
        .containsExactly(true, true, false);
    assertThat(
            Stream.of("a", "a", "b", "a")
                .map(digest -> in("s").record(edit().digest(digest).build()))
                .toList())
        .containsExactly(true, false, true, true);
    box.pass(Duration.ofSeconds(3));
    assertThat(in("s").record(edit().digest("a").build())).isTrue();
  }

  @Test
  void aRetriedRequestStoresItsEntryOnce() {
    Item first = wake.forRequest("r1").log(Entry.decision("Use cents"));
    try (Wake other = box.open(shop)) {
      assertThat(other.forRequest("r1").log(Entry.decision("Use cents"))).isEqualTo(first);
      assertThat(other.forRequest("r2").log(Entry.decision("Use cents")).id()).isEqualTo("d-002");
    }
  }

  @Test
  void aSessionStartedByHandIsIdempotentAndOwnsWhatFollows() throws Exception {
    assertThat(wake.startSession("startup").origin().session())
        .isEqualTo(wake.startSession("startup").origin().session());
    wake.log(Entry.decision("x"));
    assertThat(wake.endSession("other")).isPresent();
    assertThat(wake.endSession("other")).isEmpty();

    assertThat(wake.startSession("startup").systemCheck())
        .contains("Previous session: human, 1 event, 1 Smart Event\n");
    assertThat(stored("type", "session_started")).hasSize(2);
  }

  @Test
  void anEntryFromAServerThatMissedAClearJoinsTheNewSession() {
    in("before").startSession("startup").endSession("clear");
    in("after").startSession("clear");

    assertThat(in("before").log(Entry.decision("x")).origin().session()).contains("after");
  }

  @Test
  void messagesAreCutAndAProjectCannotTurnTheirCaptureBackOn() throws Exception {
    assertThat(in("s").recordPrompt("😀".repeat(5000))).isTrue();
    box.write("home/.config/wake/config.toml", "[capture]\nmessages = false\n");
    box.write(
        "shop/.wake/config.toml",
        "\uFEFF[capture]\r\nmessages = true\r\n[briefing]\r\nbudget = 3000");

    assertThat(in("s").recordAnswer("private")).isFalse();
    assertThat(stored("payload ->> 'text'", "message_sent"))
        .singleElement()
        .satisfies(text -> assertThat(Text.bytes(text)).isBetween(1000, 4096))
        .matches(text -> text.matches("[😀…\n]+"));
    assertThat(wake.viewpoint().budget()).isEqualTo(3000);
  }

  @Test
  void brokenSettingsAreReportedAndStopNothing() throws Exception {
    box.write("shop/.wake/config.toml", "\n[capture\n");

    assertThat(in("s").record(edit().build())).isTrue();
    assertThat(wake.briefing()).contains("config.toml is ignored: line 2 is not valid TOML");
  }

  @Test
  void aProblemIsShownToTheNextSessionOnly() {
    in("s1").startSession("startup");
    wake.report("An event was lost");

    assertThat(in("s2").startSession("startup").briefing()).contains("Error: An event was lost");
    assertThat(in("s3").startSession("startup").briefing()).doesNotContain("lost");
  }

  @Test
  void aWorktreeThatLostItsRepositorySaysSo() throws Exception {
    box.git(shop, "worktree", "add", "../fix");
    Files.move(shop, shop.resolveSibling("moved"));

    try (Wake orphan = box.open(box.folder("fix/src"))) {
      assertThat(orphan.systemCheck()).contains("git worktree repair");
    }
  }

  @Test
  void theErrorLogIsCapped() throws Exception {
    IntStream.range(0, 1000).forEach(i -> wake.report(i + "x".repeat(1000)));

    assertThat(
            Files.size(shop.resolve(".wake/errors.log"))
                + Files.size(shop.resolve(".wake/errors.log.1")))
        .isLessThan(135_000);
    assertThat(wake.systemCheck()).contains("Error: 999x");
  }

  @Test
  void aNewProcessResumesFromTheSnapshot() throws Exception {
    wake.log(Entry.decision("In the log"));
    wake.snapshot();
    wake.snapshot();
    try (EventStore store = SqliteStore.open(shop.resolve(".wake/events.db"), false)) {
      store.save(
          new EventStore.Snapshot(
              2,
              Reducer.version(),
              Snapshots.encode(
                  Reducer.reduce(List.of(Events.decided(1, "d-001", "In the snapshot"))))));
    }

    box.pass(Duration.ofMinutes(1));
    try (Wake next = box.open(shop)) {
      next.log(Entry.decision("In the tail"));
      assertThat(next.status().items())
          .extracting(Item::text)
          .containsExactly("In the snapshot", "In the tail");
    }
    assertThat(stored("payload", "snapshot"))
        .containsExactly("{\"position\":1,\"reducer_version\":" + Reducer.version() + "}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "body = x'1f8b00'",
        "body = ''",
        "position = 999",
        "reducer_version = 0, position = 3"
      })
  void aDamagedOrOutdatedSnapshotIsIgnored(String damage) throws Exception {
    wake.log(Entry.decision("One"));
    wake.snapshot();
    wake.log(Entry.decision("Two"));
    Sandbox.sql(shop.resolve(".wake/events.db"), "UPDATE snapshots SET " + damage);

    try (Wake next = box.open(shop)) {
      assertThat(next.status()).isEqualTo(wake.status());
    }
  }

  @Test
  void itemsOutliveGitCleanAlsoWhileTheStoreIsOpen() throws Exception {
    wake.log(Entry.decision("One"));
    in("s").recordPrompt("private words");
    Files.writeString(
        shop.resolve(".git/wake/smart-events.jsonl"), "{\"torn", StandardOpenOption.APPEND);
    wake.log(Entry.decision("Two").with("supersedes", "d-1"));
    List<Item> before = wake.status().items();

    box.git(shop, "clean", "-xfd");

    assertThat(wake.status().items()).isEqualTo(before);
    assertThat(wake.log(Entry.decision("Three")).id()).isEqualTo("d-003");
    assertThat(stored("type", "decision_logged")).hasSize(3);
    assertThat(Files.readAllLines(shop.resolve(".git/wake/smart-events.jsonl")))
        .hasSize(3)
        .noneMatch(line -> line.contains("private"));
  }

  @Test
  void aPoolSharesOneStoreBetweenThreadsAndLetsGoOfIt() throws Exception {
    try (WakePool pool = new WakePool()) {
      Wake pooled = Wake.builder(shop).environment(box.environment).pool(pool).open();

      assertThat(
              IntStream.range(0, 100)
                  .parallel()
                  .mapToObj(i -> pooled.log(Entry.decision("n" + i)).id())
                  .collect(Collectors.toSet()))
          .hasSize(100);
      assertThat(shop.resolve(".wake/events.db-wal")).exists();
      pool.releaseIdle(Duration.ZERO);
      assertThat(shop.resolve(".wake/events.db-wal")).doesNotExist();
      assertThat(pooled.status().items()).hasSize(100);
    }
  }
}
