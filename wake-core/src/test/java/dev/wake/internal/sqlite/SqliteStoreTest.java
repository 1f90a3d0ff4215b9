package dev.wake.internal.sqlite;

import static dev.wake.fixture.Sandbox.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wake.error.WakeException;
import dev.wake.fixture.Events;
import dev.wake.store.EventStore;
import dev.wake.store.EventStoreContract;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqliteStoreTest extends EventStoreContract {
  private Path file() {
    return folder.resolve("events.db");
  }

  @Override
  protected EventStore open() {
    return SqliteStore.open(file(), false);
  }

  private void storeOneDecision() {
    try (EventStore store = open()) {
      store.append(Events.decided(1, "d-001", "Use cents"));
    }
  }

  @Test
  void theTriggersOutlastAnErasure() {
    storeOneDecision();
    try (EventStore store = open()) {
      store.erase(EventStoreContract::erasure);
    }

    for (String change : List.of("UPDATE events SET type = 'x'", "DELETE FROM events")) {
      assertThatThrownBy(() -> sql(file(), change)).hasMessageContaining("events are immutable");
    }
  }

  @Test
  void otherProgramsCanReadItAndCannotChangeIt() throws Exception {
    storeOneDecision();

    assertThatThrownBy(() -> sql(file(), "UPDATE events SET type = 'x'"))
        .hasMessageContaining("events are immutable");
    assertThatThrownBy(() -> sql(file(), "DELETE FROM events"))
        .hasMessageContaining("events are immutable");
    sql(file(), "INSERT OR REPLACE INTO events (sequence_id, type, payload) VALUES (1, 'x', '{}')");
    assertThat(sql(file(), "SELECT type || ' ' || json_extract(payload, '$.decision') FROM events"))
        .containsExactly("decision_logged Use cents");
    assertThat(sql(file(), "PRAGMA journal_mode")).containsExactly("wal");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file())))
        .isEqualTo("rw-------");
  }

  @ParameterizedTest
  @CsvSource({"99, store format 99", "0, another program"})
  void anotherFormatIsRefusedByNameAndUntouched(int version, String name) throws Exception {
    storeOneDecision();
    sql(file(), "PRAGMA user_version = " + version);
    byte[] before = Files.readAllBytes(file());

    assertThatThrownBy(this::open)
        .hasMessageContaining(name)
        .hasFieldOrPropertyWithValue("problem", WakeException.Problem.STORE_FORMAT);
    assertThat(file()).hasBinaryContent(before);
  }

  @Test
  void aStoreThatANewerWakeMigratesWhileOpenIsRefusedToo() throws Exception {
    try (EventStore store = open()) {
      sql(file(), "PRAGMA user_version = 99");

      assertThatThrownBy(() -> store.append(Events.edited(1, "a")))
          .hasMessageContaining("store format 99");
    }
  }

  @Test
  void aDamagedStoreIsNeverOverwritten() throws Exception {
    storeOneDecision();
    byte[] damaged = Files.readAllBytes(file());
    Arrays.fill(damaged, 0, 100, (byte) 'x');
    Files.write(file(), damaged);

    assertThatThrownBy(this::open)
        .hasFieldOrPropertyWithValue("problem", WakeException.Problem.STORE_DAMAGED);
    assertThat(file()).hasBinaryContent(damaged);
  }

  @Test
  void itsPathMayHoldWhatAUrlWouldMisread() {
    Path odd = folder.resolve("a?mode=ro #1 %20 größe").resolve("events.db");
    try (EventStore store = SqliteStore.open(odd, false)) {
      assertThat(store.append(Events.edited(1, "a"))).isTrue();
    }
    assertThat(odd).isNotEmptyFile();
  }
}
