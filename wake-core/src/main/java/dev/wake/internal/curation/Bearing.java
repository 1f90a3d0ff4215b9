package dev.wake.internal.curation;

import dev.wake.internal.search.Keywords;
import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
  private static final Pattern TOKEN = Pattern.compile("[\\w./-]*\\w");
  private static final int MAX_TOKENS = 200;

  /** A text with at most this many keywords is about each of them. */
  private static final int TERSE = 3;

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

  /** An item whose headline has at most this many keywords is about each of them. */
  private static final int FOCUSED = 8;

  private final List<Item> newestFirst;
  private final Scopes scopes;

  public Bearing(ProjectStatus status, Scopes scopes) {
    this.newestFirst = new ArrayList<>(status.items());
    newestFirst.removeIf(item -> !item.isActive() || !STANDING.contains(item.kind()));
    Collections.reverse(newestFirst);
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
                newestFirst.stream()
                    .filter(item -> item.kind() == kind)
                    .sorted(Comparator.comparing(item -> !item.isHardConstraint())))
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
    return newestFirst.stream()
        .filter(
            item ->
                item.kind() == ItemKind.KNOWLEDGE
                    && files.stream().anyMatch(file -> scopes.names(item, file)))
        .toList();
  }

  /** What a command's words bring up, then the constraints that apply everywhere. */
  public List<Item> onCommand(String command) {
    return Stream.concat(onText(command).stream(), everywhere()).distinct().toList();
  }

  /**
   * The items that a text clearly bears on, best first: it names their id or one of their files, or
   * shares two keywords with them, or one where that is most of what either says. Words that many
   * items have do not count. A part of a camelCase word, or a short word with a slip, only backs
   * another up.
   */
  public List<Item> onText(String text) {
    Set<String> asked = Keywords.of(text);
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
    if (asked.isEmpty() && tokens.isEmpty()) {
      return List.of();
    }
    List<Keywords.Reading> readings = newestFirst.isEmpty() ? List.of() : Keywords.readings(text);
    Set<String> possible = new HashSet<>(asked);
    readings.forEach(reading -> possible.add(reading.keyword()));
    List<Set<String>> shared =
        newestFirst.stream().map(item -> sharedWith(item, possible)).toList();
    Map<String, Long> holders =
        shared.stream()
            .flatMap(Set::stream)
            .collect(Collectors.groupingBy(word -> word, Collectors.counting()));
    Set<String> meant = new HashSet<>(asked);
    Set<String> sure = new HashSet<>(asked);
    for (Keywords.Reading reading : readings) {
      // A word that some item has is meant as it stands.
      if (!holders.containsKey(reading.of())) {
        meant.add(reading.keyword());
        if (reading.sure()) {
          sure.add(reading.keyword());
        }
      }
    }
    long common = Math.max(8, newestFirst.size() / 5);
    double[] scores = new double[newestFirst.size()];
    for (int i = 0; i < scores.length; i++) {
      Item item = newestFirst.get(i);
      List<String> telling =
          shared.get(i).stream()
              .filter(word -> meant.contains(word) && holders.getOrDefault(word, 0L) <= common)
              .toList();
      Set<String> headline = Keywords.of(item.detail("topic").orElse(item.text()));
      long inHeadline =
          telling.stream()
              .filter(
                  word -> headline.contains(word) || Keywords.withParts(item.text()).contains(word))
              .count();
      List<String> specific = telling.stream().filter(word -> !EVERYDAY.contains(word)).toList();
      boolean bySeveral =
          telling.size() >= 2
              && inHeadline >= 1
              && telling.size() * 8 >= Math.min(asked.size(), headline.size());
      boolean byOne =
          specific.stream().filter(sure::contains).anyMatch(headline::contains)
              && ((asked.size() <= TERSE && headline.size() <= FOCUSED)
                  || (headline.size() <= TERSE && asked.size() <= 3 * TERSE));
      boolean clear =
          byOne || (bySeveral && (!specific.isEmpty() || telling.size() * 2 > headline.size()));
      boolean named =
          tokens.stream().anyMatch(item.id()::equalsIgnoreCase)
              || (!files.isEmpty() && files.stream().anyMatch(file -> scopes.names(item, file)));
      scores[i] =
          (named ? 5 : 0)
              + (clear
                  ? inHeadline
                      + telling.stream()
                          .mapToDouble(word -> 1.0 / holders.getOrDefault(word, 1L))
                          .sum()
                  : 0);
    }
    return IntStream.range(0, scores.length)
        .filter(i -> scores[i] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -scores[i]))
        .map(newestFirst::get)
        .toList();
  }

  private Stream<Item> everywhere() {
    return ofKinds(ItemKind.CONSTRAINT).stream().filter(item -> scopes.of(item).isEmpty());
  }

  private static Set<String> sharedWith(Item item, Set<String> asked) {
    Stream<String> details =
        Stream.of("topic", "rationale", "reason", "context")
            .flatMap(name -> item.detail(name).stream());
    return Stream.of(
            Stream.of(item.text()),
            details,
            item.list("rejected").stream(),
            item.list("deny_command").stream())
        .flatMap(texts -> texts)
        .flatMap(text -> Keywords.withParts(text).stream())
        .filter(asked::contains)
        .collect(Collectors.toSet());
  }
}
