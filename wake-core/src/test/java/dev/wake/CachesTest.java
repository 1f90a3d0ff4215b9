package dev.wake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.event.ToolCall;
import dev.wake.fixture.Events;
import dev.wake.fixture.Sandbox;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.render.Pages;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What is kept between calls, or put off, never shows. */
class CachesTest {
  private Sandbox box;
  private Path shop;
  private Wake wake;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    box = new Sandbox(folder);
    shop = box.folder("shop");
    wake = box.open(shop);
  }

  @AfterEach
  void tearDown() {
    wake.close();
  }

  private static List<ToolCall> edits(int from, int to) {
    return IntStream.range(from, to)
        .<ToolCall>mapToObj(
            i ->
                ToolCall.builder()
                    .tool("Edit")
                    .kind(ToolCall.Kind.EDIT)
                    .addFiles(i + ".js")
                    .callId("call-" + i)
                    .build())
        .toList();
  }

  private List<String> positionIn(String table) throws SQLException {
    return Sandbox.sql(shop.resolve(".wake/events.db"), "SELECT position FROM " + table);
  }

  @Test
  @Timeout(60)
  void aPoolSavesAndIndexesWhenItSettlesAndSavesWhenItLetsGo() throws Exception {
    try (WakePool pool = new WakePool();
        Wake pooled = box.builder(shop).pool(pool).open()) {
      assertThat(pooled.recordAll(edits(0, 640))).isEqualTo(640);
      assertThat(pooled.status().eventCount()).isEqualTo(640);
      assertThat(positionIn("snapshots")).isEmpty();

      while (positionIn("snapshots").isEmpty()) {
        Thread.sleep(50);
        pool.releaseIdle(Duration.ofDays(1));
      }
      assertThat(positionIn("snapshots")).containsExactly("640");
      assertThat(positionIn("history_progress")).containsExactly("640");

      pooled.recordAll(edits(640, 641));
      pool.releaseIdle(Duration.ZERO);
      assertThat(positionIn("snapshots")).containsExactly("641");

      pooled.recordAll(edits(641, 642));
    }
    assertThat(positionIn("snapshots")).containsExactly("642");
    assertThat(shop.resolve(".wake/events.db-wal")).doesNotExist();
  }

  @Test
  void aRenderedFileThatWasDeletedEditedOrOpenedToOthersIsPutRight() throws Exception {
    wake.log(Entry.decision("Use cents"));
    for (Path file : List.of(wake.renderProjection(), wake.renderPages().get(0))) {
      String text = Files.readString(file);
      List<Callable<?>> changes =
          List.of(
              () -> Files.deleteIfExists(file),
              () -> Files.writeString(file, "Mine"),
              () ->
                  Files.setPosixFilePermissions(
                      file, PosixFilePermissions.fromString("rw-r--r--")));
      for (Callable<?> change : changes) {
        Object unused = change.call();

        wake.renderProjection();
        wake.renderPages();

        assertThat(Files.readString(file)).contains("Use cents").isEqualTo(text);
        assertThat(Files.getPosixFilePermissions(file))
            .isEqualTo(PosixFilePermissions.fromString("rw-------"));
      }
    }
  }

  @Test
  void aPageFollowsASuccessorOfAnotherKind() {
    ProjectStatus status =
        Reducer.reduce(
            List.of(
                Events.decided(1, "d-001", "Prefer cents"),
                Events.logged(2, EntryKind.CONSTRAINT, "c-001", "Only cents"),
                Events.event(3, "item_superseded", "{'item_id':'d-001','other_id':'c-001'}")));
    assertThat(Pages.render(status).get("decisions.md")).contains("superseded by: c-001\n");
    assertThat(Pages.render(status).get("constraints.md")).contains("chain: d-001 → c-001\n");

    // A twin gives the successor a suffix, while no decision changes.
    ProjectStatus later =
        Reducer.reduce(status, List.of(Events.logged(4, EntryKind.CONSTRAINT, "c-001", "A twin")));

    assertThat(Pages.render(later).get("decisions.md")).contains("superseded by: c-001.");
  }

  @Test
  void settingsThatAreEditedBetweenTwoCallsHoldForTheSecond() throws Exception {
    for (int budget : List.of(5000, 6000, 5000)) {
      box.write("shop/.wake/config.toml", "[briefing]\nbudget = " + budget + "\n");
      assertThat(wake.viewpoint().budget()).isEqualTo(budget);
    }
    assertThat(wake.log(Entry.decision("Ask ACME-7")).text()).isEqualTo("Ask ACME-7");

    box.write("shop/.wake/config.toml", "[redact]\npatterns = ['ACME-[0-9]']\n");

    assertThat(wake.forRequest("next").log(Entry.decision("Ask ACME-7")).text())
        .isEqualTo("Ask [REDACTED]");
  }
}
