package dev.wake.internal.curation;

import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.internal.items.Succession;
import dev.wake.internal.search.Keywords;
import dev.wake.item.Conflict;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the decisions that each claim to replace the same one, as teammates' may after a merge. */
public final class Rivals {
  private static final Derivation<Slots, List<Conflict>> OPEN = Rivals::among;

  private Rivals() {}

  /** Newest first. A rival that was superseded in its turn hands the conflict to its successor. */
  public static List<Conflict> of(ProjectStatus status) {
    return ItemList.of(status).ofKind(ItemKind.DECISION).derived(OPEN);
  }

  private static List<Conflict> among(List<Item> decisions) {
    Map<String, Item> byId = new HashMap<>();
    Map<String, Set<String>> successors = new LinkedHashMap<>();
    for (Item item : decisions) {
      byId.put(item.eventId(), item);
      Stream.concat(item.supersededBy().stream(), item.list("rivals").stream())
          .forEach(
              newer ->
                  successors.computeIfAbsent(item.eventId(), key -> new HashSet<>()).add(newer));
      item.supersedes()
          .ifPresent(
              older ->
                  successors.computeIfAbsent(older, key -> new HashSet<>()).add(item.eventId()));
    }
    Function<String, Optional<Item>> find = id -> Optional.ofNullable(byId.get(id));
    Map<String, Conflict> open = new LinkedHashMap<>();
    for (Set<String> claims : successors.values()) {
      if (claims.size() < 2) {
        continue;
      }
      List<Item> heads =
          claims.stream()
              .flatMap(id -> find.apply(id).stream())
              .map(claim -> Succession.last(claim, find))
              .filter(Item::isActive)
              .distinct()
              .sorted(Comparator.comparing(Item::createdAt).thenComparing(Item::eventId))
              .toList();
      // Each is named with one older rival. Resolving that brings up the next.
      for (int i = 1; i < heads.size(); i++) {
        Item newer = heads.get(i);
        heads.subList(0, i).stream()
            .filter(older -> !Conflicts.areBothKept(older, newer))
            .findFirst()
            .map(older -> Conflicts.conflict(older, newer, overlap(older, newer)))
            .ifPresent(conflict -> open.put(conflict.id(), conflict));
      }
    }
    return open.values().stream()
        .sorted(
            Comparator.comparing((Conflict conflict) -> conflict.newer().createdAt()).reversed())
        .toList();
  }

  private static double overlap(Item one, Item other) {
    Set<String> own = Keywords.of(one.text());
    Set<String> others = Keywords.of(other.text());
    int shared = (int) own.stream().filter(others::contains).count();
    return shared == 0 ? 0 : Keywords.overlap(shared, own.size(), others.size());
  }
}
