package dev.wake.internal.curation;

import static java.util.Objects.requireNonNull;

import dev.wake.internal.fact.ShortIds;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.Slot;
import dev.wake.internal.items.Slots;
import dev.wake.internal.search.Keywords;
import dev.wake.internal.search.WordTable;
import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the items that a text clearly bears on. */
final class Mentions {
  private static final Pattern TOKEN = Pattern.compile("[\\w./-]*\\w");
  private static final int MAX_TOKENS = 200;

  /** A text with at most this many keywords is about each of them. */
  private static final int TERSE = 3;

  /** An item whose headline has at most this many keywords is about each of them. */
  private static final int FOCUSED = 8;

  /**
   * What is said of any work on any code. Such a word backs another up, and shows nothing alone.
   */
  private static final Set<String> EVERYDAY =
      Keywords.of(
          "answer app ask branch bug build call case check class clean code commit create data"
              + " delete doc end error explain fail failure feature field file find finish function"
              + " git improve issue json key last line list log main message method move name note"
              + " number open order output page part problem project push read remove rename result"
              + " return run search send set start state status step stop store switch test text"
              + " time type update user value version write wrong");

  private static final Derivation<Slots, WordTable> ALL_WORDS =
      WordTable.of(
          item -> {
            Set<String> words = new HashSet<>(Keywords.withParts(item.text()));
            for (String name : List.of("topic", "rationale", "reason", "context")) {
              item.detail(name).ifPresent(text -> words.addAll(Keywords.withParts(text)));
            }
            for (String name : List.of("rejected", "deny_command")) {
              item.list(name).forEach(text -> words.addAll(Keywords.withParts(text)));
            }
            return words;
          });

  private static final Derivation<Item, Set<String>> HEADLINE =
      item -> Set.copyOf(Keywords.of(item.detail("topic").orElse(item.text())));

  private static final Derivation<Item, Set<String>> TEXT_WORDS =
      item -> Set.copyOf(Keywords.withParts(item.text()));

  private static final double NAMED = 5;

  private final List<Slots> lists;
  private final Set<String> asked;

  /** For each word that may be meant, the items that have it. */
  private final Map<String, List<Slot>> holders = new HashMap<>();

  /** Those of the words that can show something alone. */
  private final Set<String> sure = new HashSet<>();

  private Mentions(List<Slots> lists, String text) {
    this.lists = lists;
    asked = Keywords.of(text);
    sure.addAll(asked);
    findHolders(asked);
    Set<String> otherwise = new HashSet<>();
    for (Keywords.Reading reading : Keywords.readings(text, holders::containsKey)) {
      // A word that some item has is meant as it stands.
      if (!holders.containsKey(reading.of()) && !asked.contains(reading.keyword())) {
        otherwise.add(reading.keyword());
        if (reading.sure()) {
          sure.add(reading.keyword());
        }
      }
    }
    findHolders(otherwise);
  }

  /**
   * Best first, and of equals the newest. The text names an item's id or one of its files, or
   * shares two keywords with it, or one where that is most of what either says. Words that many
   * items have do not count. A part of a camelCase word, or a short word with a slip, only backs
   * another up.
   */
  static List<Item> in(
      String text, List<Slots> lists, Function<String, List<Item>> withShortId, Scopes scopes) {
    if (lists.stream().allMatch(List::isEmpty)) {
      return List.of();
    }
    List<String> tokens =
        TOKEN
            .matcher(Text.head(text, 8_000))
            .results()
            .map(token -> token.group())
            .filter(token -> token.contains("/") || token.contains(".") || token.contains("-"))
            .distinct()
            .limit(MAX_TOKENS)
            .toList();
    List<String> files =
        tokens.stream().filter(token -> token.contains("/") || token.contains(".")).toList();
    Set<Item> named = Collections.newSetFromMap(new IdentityHashMap<>());
    lists.forEach(items -> named.addAll(items.at(scopes.naming(items, files).stream().toArray())));
    for (String token : tokens) {
      Stream.of(token, token.substring(0, Math.max(0, token.lastIndexOf('.'))))
          .flatMap(id -> withShortId.apply(id).stream())
          .filter(
              item ->
                  item.id().equalsIgnoreCase(token)
                      && item.isActive()
                      && lists.stream()
                          .anyMatch(
                              items -> !items.isEmpty() && items.slot(0).kind() == item.kind()))
          .forEach(named::add);
    }
    IdentityHashMap<Item, Double> scores = new Mentions(lists, text).scores();
    named.forEach(item -> scores.merge(item, NAMED, Double::sum));
    return scores.entrySet().stream()
        .sorted(
            Map.Entry.<Item, Double>comparingByValue()
                .thenComparing(scored -> scored.getKey().createdAt())
                .thenComparing(scored -> ShortIds.number(scored.getKey().shortId()))
                .thenComparing(scored -> scored.getKey().id())
                .reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  private void findHolders(Set<String> words) {
    for (Slots items : lists) {
      items
          .derived(ALL_WORDS)
          .find(
              words,
              (word, place) ->
                  holders.computeIfAbsent(word, key -> new ArrayList<>()).add(items.slot(place)));
    }
  }

  private IdentityHashMap<Item, Double> scores() {
    long common = Math.max(8, lists.stream().mapToInt(List::size).sum() / 5);
    Map<Slot, List<String>> telling = new HashMap<>();
    holders.forEach(
        (word, slots) -> {
          if (slots.size() <= common) {
            slots.forEach(
                slot -> telling.computeIfAbsent(slot, key -> new ArrayList<>(2)).add(word));
          }
        });
    IdentityHashMap<Item, Double> scores = new IdentityHashMap<>();
    telling.forEach(
        (slot, words) -> {
          double score = score(slot, words);
          if (score > 0) {
            scores.put(slot.item(), score);
          }
        });
    return scores;
  }

  private double score(Slot item, List<String> telling) {
    if (telling.size() < 2 && asked.size() > 3 * TERSE) {
      return 0;
    }
    Set<String> headline = item.derived(HEADLINE);
    int inHeadline = 0;
    double rarity = 0;
    boolean specific = false;
    boolean aboutOne = false;
    for (String word : telling) {
      inHeadline += headline.contains(word) || item.derived(TEXT_WORDS).contains(word) ? 1 : 0;
      rarity += 1.0 / requireNonNull(holders.get(word)).size();
      specific |= !EVERYDAY.contains(word);
      aboutOne |= !EVERYDAY.contains(word) && sure.contains(word) && headline.contains(word);
    }
    boolean bySeveral =
        telling.size() >= 2
            && inHeadline >= 1
            && telling.size() * 8 >= Math.min(asked.size(), headline.size())
            && (specific || telling.size() * 2 > headline.size());
    boolean byOne =
        aboutOne
            && ((asked.size() <= TERSE && headline.size() <= FOCUSED)
                || (headline.size() <= TERSE && asked.size() <= 3 * TERSE));
    return byOne || bySeveral ? inHeadline + rarity : 0;
  }
}
