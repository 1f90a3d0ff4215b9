package dev.wake.internal.fact;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The ways in which an item can be curated. */
public enum ChangeKind {
  SUPERSEDED("item_superseded"),
  WITHDRAWN("item_withdrawn"),
  INVALIDATED("item_invalidated"),
  RESCOPED("scope_updated"),
  REVIEWED("item_reviewed"),
  /** Text was erased. It names an item, or an event that made none. */
  FORGOTTEN("item_forgotten"),
  /** Both sides of a conflict stay. */
  KEPT_BOTH("conflict_dismissed");

  /** The payload keys that a change may have beside its references. */
  static final List<String> FIELDS =
      List.of("scope", "action", "note", Fact.Logged.BASE_COMMIT, "base_changes");

  private final String eventType;

  ChangeKind(String eventType) {
    this.eventType = eventType;
  }

  static Optional<ChangeKind> ofType(String type) {
    return Stream.of(values()).filter(kind -> kind.eventType.equals(type)).findFirst();
  }

  public String eventType() {
    return eventType;
  }
}
