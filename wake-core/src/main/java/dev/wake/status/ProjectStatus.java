package dev.wake.status;

import dev.wake.episode.Episode;
import dev.wake.internal.SharingStyle;
import dev.wake.internal.items.ItemList;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import java.util.List;
import java.util.Optional;
import org.immutables.value.Value;

/** Everything that the log says about a project. It grows with items, never with tool calls. */
@Value.Immutable
@SharingStyle
public interface ProjectStatus {
  /** Every item, retired ones too, oldest first. */
  List<Item> items();

  /** Oldest first, and bounded. */
  List<Activity> recentActivity();

  /** The most recent sessions, least recently active first. */
  List<Session> sessions();

  /** The episodes of the last thousand sessions, least recently active first. */
  @Value.Default
  default List<Episode> episodes() {
    return List.of();
  }

  long eventCount();

  /** Events that this release cannot read. They are kept, and passed over. */
  long unknownEventCount();

  /** The items of one kind, retired ones too, oldest first. */
  default List<Item> items(ItemKind kind) {
    return ItemList.of(items()).ofKind(kind);
  }

  /** The active items of one kind, oldest first. */
  default List<Item> active(ItemKind kind) {
    return ItemList.of(items()).active(kind);
  }

  default Optional<String> objective() {
    return active(ItemKind.OBJECTIVE).stream().findFirst().map(Item::text);
  }

  /** The item that an event created. */
  default Optional<Item> createdBy(String eventId) {
    return ItemList.of(items()).createdBy(eventId);
  }

  default Optional<Session> session(String id) {
    // The one that is asked for is nearly always among the newest.
    List<Session> all = sessions();
    for (int at = all.size() - 1; at >= 0; at--) {
      if (all.get(at).id().equals(id)) {
        return Optional.of(all.get(at));
      }
    }
    return Optional.empty();
  }

  /** The status of a project with no events. */
  static ProjectStatus empty() {
    return builder()
        .items(List.of())
        .recentActivity(List.of())
        .sessions(List.of())
        .eventCount(0)
        .unknownEventCount(0)
        .build();
  }

  static Builder builder() {
    return new Builder();
  }

  /** Builds a {@link ProjectStatus}. */
  final class Builder extends ImmutableProjectStatus.Builder {
    Builder() {}

    @Override
    public ProjectStatus build() {
      ProjectStatus given = super.build();
      items(ItemList.of(given.items()))
          .recentActivity(List.copyOf(given.recentActivity()))
          .sessions(List.copyOf(given.sessions()))
          .episodes(List.copyOf(given.episodes()));
      return super.build();
    }
  }
}
