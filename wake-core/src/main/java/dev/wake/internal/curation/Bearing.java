package dev.wake.internal.curation;

import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks the items that bear on a prompt, a file, a command or a plan. */
public final class Bearing {
  private static final Set<ItemKind> STANDING =
      EnumSet.of(
          ItemKind.CONSTRAINT,
          ItemKind.DECISION,
          ItemKind.REJECTION,
          ItemKind.KNOWLEDGE,
          ItemKind.BLOCKED);
  private final ItemList items;
  private final Scopes scopes;

  public Bearing(ProjectStatus status, Scopes scopes) {
    this.items = ItemList.of(status);
    this.scopes = scopes;
  }

  /**
   * The active items of some kinds, in that order; hard constraints before soft ones, and else the
   * newest first.
   */
  public List<Item> ofKinds(ItemKind... kinds) {
    return Stream.of(kinds)
        .flatMap(
            kind ->
                newestFirst(kind).sorted(Comparator.comparing(item -> !item.isHardConstraint())))
        .toList();
  }

  /**
   * The items that name a file or something in a folder, then the constraints that apply
   * everywhere.
   */
  public List<Item> onFile(String file) {
    Stream<Item> named =
        ofKinds(ItemKind.CONSTRAINT, ItemKind.DECISION, ItemKind.REJECTION, ItemKind.KNOWLEDGE)
            .stream()
            .filter(
                item ->
                    scopes.names(item, file)
                        || scopes.of(item).stream()
                            .anyMatch(inner -> Scopes.covers(file.replaceFirst("/$", ""), inner))
                        || item.list("deny_path").stream()
                            .anyMatch(glob -> Scopes.covers(glob, file)));
    return Stream.concat(named, everywhere()).distinct().toList();
  }

  public List<Item> signposts(List<String> files) {
    Slots knowledge = items.active(ItemKind.KNOWLEDGE);
    List<Item> found =
        new ArrayList<>(knowledge.at(scopes.naming(knowledge, files).stream().toArray()));
    Collections.reverse(found);
    return found;
  }

  /**
   * The decisions and rejections whose scope names one of some files, the confirmed and newest
   * first.
   */
  public List<Item> settledFor(List<String> files) {
    List<Item> found = new ArrayList<>();
    for (Slots some :
        List.of(
            items.active(ItemKind.DECISION),
            items.active(ItemKind.REJECTION),
            items.proposed(ItemKind.DECISION),
            items.proposed(ItemKind.REJECTION),
            items.proposed(ItemKind.KNOWLEDGE))) {
      found.addAll(some.at(scopes.naming(some, files).stream().toArray()));
    }
    found.sort(Comparator.comparing(Item::isActive).thenComparing(Item::createdAt).reversed());
    return found;
  }

  /** What a command's words bring up, then the constraints that apply everywhere. */
  public List<Item> onCommand(String command) {
    return Stream.concat(onText(command).stream(), everywhere()).distinct().toList();
  }

  /** The items that a text clearly bears on, best first. */
  public List<Item> onText(String text) {
    return Mentions.in(
        text, STANDING.stream().map(items::active).toList(), items::withShortId, scopes);
  }

  private Stream<Item> everywhere() {
    return ofKinds(ItemKind.CONSTRAINT).stream().filter(item -> scopes.of(item).isEmpty());
  }

  private Stream<Item> newestFirst(ItemKind kind) {
    List<Item> active = items.active(kind);
    return IntStream.range(0, active.size()).mapToObj(i -> active.get(active.size() - 1 - i));
  }
}
