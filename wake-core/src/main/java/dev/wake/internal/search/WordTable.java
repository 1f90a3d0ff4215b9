package dev.wake.internal.search;

import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.Slots;
import dev.wake.item.Item;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;

/** The keywords of a list's items, as hashes in one array, which is quick to scan and to remake. */
public final class WordTable {
  private static final int FILTER_BITS = 1 << 16;

  private final long[] hashes;
  private final int[] ends;

  private WordTable(Slots items, Derivation<Item, long[]> words) {
    long[][] rows = new long[items.size()][];
    ends = new int[rows.length];
    int total = 0;
    for (int place = 0; place < rows.length; place++) {
      rows[place] = items.slot(place).derived(words);
      total += rows[place].length;
      ends[place] = total;
    }
    hashes = new long[total];
    for (int place = 0; place < rows.length; place++) {
      System.arraycopy(
          rows[place], 0, hashes, ends[place] - rows[place].length, rows[place].length);
    }
  }

  /** What makes such tables, for {@link Slots#derived}. */
  public static Derivation<Slots, WordTable> of(Function<Item, Set<String>> keywords) {
    Derivation<Item, long[]> words =
        item -> keywords.apply(item).stream().mapToLong(WordTable::hash).toArray();
    return items -> new WordTable(items, words);
  }

  /** How many keywords the item at a place has. */
  public int count(int place) {
    return ends[place] - (place == 0 ? 0 : ends[place - 1]);
  }

  /** Hands over each of some words with each place that has it, in the order of the places. */
  public void find(Set<String> words, ObjIntConsumer<String> found) {
    Map<Long, String> wanted = new HashMap<>();
    long[] filter = new long[FILTER_BITS / Long.SIZE];
    for (String word : words) {
      long hash = hash(word);
      wanted.put(hash, word);
      filter[(int) (hash >>> 54)] |= 1L << hash;
    }
    int place = 0;
    for (int at = words.isEmpty() ? hashes.length : 0; at < hashes.length; at++) {
      long hash = hashes[at];
      String word = (filter[(int) (hash >>> 54)] & (1L << hash)) == 0 ? null : wanted.get(hash);
      if (word != null) {
        while (ends[place] <= at) {
          place++;
        }
        found.accept(word, place);
      }
    }
  }

  /** FNV-1a. With 64 bits, two of a project's words do not meet by chance. */
  private static long hash(String word) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < word.length(); i++) {
      hash = (hash ^ word.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }
}
