package dev.wake.internal.items;

import dev.wake.item.Item;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The places of a list's items by what they have in common. Visiting thousands of items for each
 * briefing or prompt would take longer than all else that a hook does.
 */
public final class Facets {
  private static final Derivation<Slots, Facets> OF = Facets::new;
  private static final BitSet NONE = new BitSet();

  private final Map<String, List<Integer>> byScope = new HashMap<>();
  private final Map<String, List<Integer>> byFile = new HashMap<>();
  private final Map<Optional<String>, BitSet> byWorktree = new HashMap<>();
  private final Map<Optional<String>, BitSet> byBranch = new HashMap<>();
  private final Map<Optional<String>, List<Integer>> bySession = new HashMap<>();
  private final long[] changedAt;

  private Facets(Slots items) {
    changedAt = new long[items.size()];
    for (int place = 0; place < items.size(); place++) {
      Item item = items.get(place);
      if (!item.scope().equals(Item.EVERYWHERE)) {
        byScope.computeIfAbsent(item.scope(), key -> new ArrayList<>(1)).add(place);
      }
      for (String file : item.list("files")) {
        byFile.computeIfAbsent(file, key -> new ArrayList<>(1)).add(place);
      }
      byWorktree.computeIfAbsent(item.origin().worktree(), key -> new BitSet()).set(place);
      byBranch.computeIfAbsent(item.origin().branch(), key -> new BitSet()).set(place);
      bySession.computeIfAbsent(item.origin().session(), key -> new ArrayList<>(1)).add(place);
      changedAt[place] = item.lastChange().time().getEpochSecond();
    }
  }

  public static Facets of(Slots items) {
    return items.derived(OF);
  }

  /** Those with a scope of their own, or a file, that passes its test. */
  public BitSet naming(Predicate<String> scope, Predicate<String> file) {
    BitSet places = new BitSet();
    select(byScope, scope, places);
    select(byFile, file, places);
    return places;
  }

  public IntPredicate inWorktree(Optional<String> worktree) {
    return byWorktree.getOrDefault(worktree, NONE)::get;
  }

  public IntPredicate inSession(String session) {
    return Set.copyOf(bySession.getOrDefault(Optional.of(session), List.of()))::contains;
  }

  public IntPredicate onBranch(String branch) {
    return byBranch.getOrDefault(Optional.of(branch), NONE)::get;
  }

  /** Those that last changed in the second of a time, or later. */
  public IntStream changedSince(Instant time) {
    return IntStream.range(0, changedAt.length)
        .filter(place -> changedAt[place] >= time.getEpochSecond());
  }

  private static void select(
      Map<String, List<Integer>> groups, Predicate<String> test, BitSet places) {
    groups.forEach(
        (value, group) -> {
          if (test.test(value)) {
            group.forEach(places::set);
          }
        });
  }
}
