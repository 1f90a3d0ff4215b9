package dev.wake.internal.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.event.Event;
import dev.wake.fixture.Events;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.render.Pages;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A store that came with a clone may hold any body under a valid checksum. */
class SnapshotsTest {
  private static final ProjectStatus STATUS =
      Reducer.reduce(
          List.of(
              Events.decided(1, "d-001", "Use floats"),
              Events.decided(2, "d-002", "Use cents", "supersedes", "d-001"),
              Events.logged(3, EntryKind.CONSTRAINT, "c-001", "Never round twice"),
              Events.edited(4, "a.js")));

  @ParameterizedTest
  @ValueSource(bytes = {0, 1, 0x70, -1})
  void aBodyIsRefusedOrElseEveryItemCanBeRead(byte value) {
    byte[] sound = Snapshots.encode(STATUS);
    int end = sound.length - Integer.BYTES;
    for (int at = 0; at < end; at++) {
      byte[] body = sound.clone();
      body[at] = value;
      CRC32 checksum = new CRC32();
      checksum.update(body, 0, end);
      ByteBuffer.wrap(body).putInt(end, (int) checksum.getValue());

      ProjectStatus status = Snapshots.decode(body).orElse(STATUS);

      for (ItemKind kind : ItemKind.values()) {
        assertThat(status.active(kind)).allMatch(item -> item.kind() == kind && item.isActive());
      }
      assertThat(status.items()).noneMatch(item -> item.lastChange().action().isEmpty());
    }
  }

  @Test
  void aCycleOfSupersessionsEndsNoWalk() {
    List<Item> items = new ArrayList<>(STATUS.items());
    Item first = items.get(0);
    items.set(
        0,
        Item.builder()
            .from(first)
            .supersedes(first.eventId())
            .supersededBy(first.eventId())
            .build());
    ProjectStatus cyclic = ProjectStatus.builder().from(STATUS).items(items).build();
    Event change = Events.event(5, "item_superseded", "{'item_id':'c-001','other_id':'d-001'}");

    ProjectStatus after = Reducer.reduce(cyclic, List.of(change));

    assertThat(after.active(ItemKind.CONSTRAINT)).isEmpty();
    assertThat(Pages.render(after).get("decisions.md")).contains("d-001 → d-002");
  }
}
