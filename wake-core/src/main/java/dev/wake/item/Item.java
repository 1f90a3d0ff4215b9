package dev.wake.item;

import dev.wake.event.Origin;
import dev.wake.internal.ValueStyle;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.immutables.value.Value;

/** Something that wake remembers: a decision, a constraint, a task and so on. */
@Value.Immutable
@ValueStyle
public interface Item {
  /** The scope of an item that was given none. */
  String EVERYWHERE = "project";

  /** The id to show and to ask for: the short id, with a suffix if another item shares it. */
  @Value.Default
  default String id() {
    return shortId();
  }

  /** The id that it was written with, such as {@code d-001}. */
  String shortId();

  /** Its real identity: the id of the event that created it. */
  String eventId();

  ItemKind kind();

  ItemStatus status();

  /** What it says. */
  String text();

  /** A path or a glob. Any other text applies everywhere. */
  @Value.Default
  default String scope() {
    return EVERYWHERE;
  }

  /** Its other single fields, such as {@code rationale}, by their names in {@code wake log}. */
  Map<String, String> details();

  /** Its fields that repeat, such as {@code rejected} and {@code files}. */
  Map<String, List<String>> lists();

  Origin origin();

  Instant createdAt();

  /** The {@link #eventId()} of the item that it replaced. */
  Optional<String> supersedes();

  /** The {@link #eventId()} of the item that replaced it. */
  Optional<String> supersededBy();

  /** What has happened to it, oldest first. The first change is its creation. */
  List<Change> history();

  default Optional<String> detail(String name) {
    return Optional.ofNullable(details().get(name));
  }

  default List<String> list(String name) {
    return lists().getOrDefault(name, List.of());
  }

  default boolean isActive() {
    return status() == ItemStatus.ACTIVE;
  }

  default boolean isHardConstraint() {
    return kind() == ItemKind.CONSTRAINT && !"soft".equalsIgnoreCase(details().get("severity"));
  }

  /** Whether wake saved it by itself. Such an item is private: it is never shared. */
  default boolean isAutomatic() {
    return details().containsKey("automatic");
  }

  /** The last thing that happened to it. */
  default Change lastChange() {
    return history().get(history().size() - 1);
  }

  static Builder builder() {
    return new Builder();
  }

  /** Builds an {@link Item}. */
  final class Builder extends ImmutableItem.Builder {
    Builder() {}
  }
}
