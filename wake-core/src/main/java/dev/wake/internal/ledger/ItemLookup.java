package dev.wake.internal.ledger;

import dev.wake.error.WakeException;
import dev.wake.internal.fact.ShortIds;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds items by the ids that people type. */
public final class ItemLookup {
  private ItemLookup() {}

  /** The items with an id, in any letter case and padding. Several may share a bare short id. */
  public static List<Item> matching(ProjectStatus status, String typed) {
    List<Item> found = candidates(status, typed);
    List<Item> bare = found.stream().filter(item -> item.id().equals(item.shortId())).toList();
    return bare.isEmpty() ? found : bare;
  }

  private static List<Item> candidates(ProjectStatus status, String typed) {
    String id = typed.strip().toLowerCase(Locale.ROOT);
    List<Item> found = withShortId(status, id);
    int dot = id.lastIndexOf('.');
    if (found.isEmpty() && dot > 0 && id.length() - dot > ShortIds.SUFFIX_LENGTH) {
      String suffix = id.substring(dot + 1);
      found =
          withShortId(status, id.substring(0, dot)).stream()
              .filter(item -> ShortIds.suffix(item.eventId(), suffix.length()).equals(suffix))
              .toList();
    }
    return found.isEmpty() ? status.createdBy(id).stream().toList() : found;
  }

  /** The one item with an id, for a write that changes it. */
  public static Item require(ProjectStatus status, String typed) {
    return only(matching(status, typed), typed).orElseThrow(() -> missing("item", typed));
  }

  public static Optional<Item> single(ProjectStatus status, ItemKind kind, String typed) {
    return only(ofKind(status, kind, typed), typed);
  }

  public static List<Item> ofKind(ProjectStatus status, ItemKind kind, String typed) {
    return candidates(status, typed).stream().filter(item -> item.kind() == kind).toList();
  }

  private static Optional<Item> only(List<Item> found, String typed) {
    if (found.size() > 1) {
      throw WakeException.badInput(
          "The id "
              + Text.quoted(typed)
              + " belongs to "
              + String.join(" and ", found.stream().map(Item::id).toList())
              + ".",
          "Give the one that you mean, with its suffix.");
    }
    return found.stream().findFirst();
  }

  static Item require(ProjectStatus status, ItemKind kind, String typed) {
    return single(status, kind, typed).orElseThrow(() -> missing(kind.noun(), typed));
  }

  public static WakeException missing(String noun, String typed) {
    return new WakeException(
        WakeException.Problem.NO_SUCH_ITEM,
        "This project has no " + noun + " " + Text.quoted(typed) + ".",
        "List all items to see every id.");
  }

  /** A short id above every one of its series that the status knows, and {@code taken} more. */
  static String next(ProjectStatus status, ItemKind kind, int taken) {
    return ShortIds.of(kind, ItemList.of(status).highest(kind.prefix()) + taken + 1);
  }

  private static List<Item> withShortId(ProjectStatus status, String id) {
    return ItemList.of(status).withShortId(id);
  }
}
