package dev.wake.internal.jsonl;

import static dev.wake.fixture.Events.decided;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wake.Wake;
import dev.wake.WakePool;
import dev.wake.event.Event;
import dev.wake.fixture.Sandbox;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.text.Json;
import dev.wake.item.Entry;
import dev.wake.item.Item;
import dev.wake.store.EventStore;
import dev.wake.store.EventStoreContract;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonLinesStoreTest extends EventStoreContract {
  private static final Event FIRST = decided(1, "d-001", "Use cents");
  private static final Event SECOND = decided(2, "d-002", "Größe");

  private Path file() {
    return folder.resolve("events.jsonl");
  }

  @Override
  protected EventStore open() {
    return JsonLinesStore.open(file());
  }

  private static String line(Event event) {
    return Json.compact(EventJson.write(event));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"event_id\":\"e9\",\"timest", "\0\0\0\0"})
  void aTornLastLineIsReportedAndSwallowsNothing(String torn) throws IOException {
    Files.writeString(file(), line(FIRST) + "\n" + torn);

    try (EventStore store = open()) {
      assertThat(store.damage(false)).singleElement().asString().contains("line 2 of " + file());
      store.append(SECOND);
    }

    try (EventStore store = open()) {
      assertThat(all(store)).containsExactly(FIRST, SECOND);
      assertThat(store.damage(false)).singleElement().asString().contains("1 torn", "line 2");
    }
    assertThat(Files.readString(file())).contains(torn + "\n");
  }

  @Test
  void aLineThatWasStillBeingWrittenIsReadOnceItIsWhole() throws IOException {
    Files.writeString(file(), line(FIRST).substring(0, 30));
    try (EventStore store = open()) {
      assertThat(all(store)).isEmpty();
      Files.writeString(file(), line(FIRST).substring(30) + "\n", StandardOpenOption.APPEND);

      assertThat(all(store)).containsExactly(FIRST);
      assertThat(store.damage(false)).isEmpty();
    }
  }

  @Test
  void whatAnEditorAddsIsNotDamage() throws IOException {
    Files.writeString(file(), "\uFEFF" + line(FIRST) + "\r\n\r\n  \r\n" + line(FIRST));
    try (EventStore store = open()) {
      store.append(SECOND);

      assertThat(all(store)).containsExactly(FIRST, SECOND);
      assertThat(store.damage(true)).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n"})
  void aFileInUtf16IsRefusedAndUntouched(String before) throws IOException {
    byte[] bytes = ("\uFEFF" + before + line(FIRST) + "\n").getBytes(StandardCharsets.UTF_16LE);
    Files.write(file(), bytes);

    assertThatThrownBy(this::open).hasMessageContaining("is not UTF-8");
    assertThat(file()).hasBinaryContent(bytes);
  }

  @Test
  void anEditOfAnyEarlierLineOutdatesTheSnapshot() throws IOException {
    try (EventStore store = open()) {
      store.append(() -> List.of(FIRST, SECOND));
      store.save(new EventStore.Snapshot(2, 1, new byte[] {1}));
    }
    Files.writeString(file(), Files.readString(file()).replace("cents", "euros"));

    try (EventStore store = open()) {
      assertThat(store.snapshot()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Cents", "Keep all money in cents"})
  void aLongLivedProcessFollowsAFileThatIsRewrittenInPlace(String text) throws IOException {
    Sandbox box = new Sandbox(folder);
    box.environment.put("WAKE_STORE", file().toString());
    try (WakePool pool = new WakePool();
        Wake wake = box.builder(box.folder("shop")).pool(pool).open()) {
      wake.log(Entry.decision("Use cents"));
      Files.writeString(file(), Files.readString(file()).replace("Use cents", text));
      wake.log(Entry.decision("Round last"));

      assertThat(wake.status().items()).extracting(Item::text).containsExactly(text, "Round last");
    }
  }
}
