package dev.wake.internal.items;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A hash for each place in a list. A copy is cheap and a few searches scan it; many get an index.
 * Thread-safe once nothing is added.
 */
final class Hashes {
  private static final int SCANS_BEFORE_INDEX = 64;

  private int[] hashes;
  private int size;
  private int scans;
  private volatile @Nullable Map<Integer, List<Integer>> index;

  Hashes(int[] hashes) {
    this.hashes = hashes;
    this.size = hashes.length;
  }

  Hashes copy() {
    Hashes copy = new Hashes(Arrays.copyOf(hashes, size + 8));
    copy.size = size;
    return copy;
  }

  void add(int hash) {
    hashes = size < hashes.length ? hashes : Arrays.copyOf(hashes, 2 * size + 8);
    Map<Integer, List<Integer>> built = index;
    if (built != null) {
      note(built, hash, size);
    }
    hashes[size++] = hash;
  }

  List<Integer> placesOf(int hash) {
    Map<Integer, List<Integer>> built = index;
    if (built == null && ++scans > SCANS_BEFORE_INDEX) {
      built = new HashMap<>();
      for (int place = 0; place < size; place++) {
        note(built, hashes[place], place);
      }
      index = built;
    }
    if (built != null) {
      return built.getOrDefault(hash, List.of());
    }
    List<Integer> places = new ArrayList<>(1);
    int[] all = hashes;
    for (int place = 0, end = size; place < end; place++) {
      if (all[place] == hash) {
        places.add(place);
      }
    }
    return places;
  }

  private static void note(Map<Integer, List<Integer>> index, int hash, int place) {
    index.computeIfAbsent(hash, key -> new ArrayList<>(1)).add(place);
  }
}
