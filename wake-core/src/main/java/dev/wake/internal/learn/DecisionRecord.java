package dev.wake.internal.learn;

import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.item.ItemStatus;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What one architecture decision record says.
 *
 * @param source its file, with its number after a {@code #} if the file holds several
 * @param number -1 if it has none
 * @param successor the words and links that name the record that replaced it
 * @param predecessors those that name the records that it replaced
 */
public record DecisionRecord(
    String source,
    long number,
    Entry entry,
    ItemStatus status,
    Optional<LocalDate> date,
    String successor,
    String predecessors) {
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?i)(?<![\\d.-])(?:adr\\W{0,2})?(\\d{1,5})(?![\\d]|[-./]\\d)|adr\\W{0,2}(\\d{1,5})\\b");

  /** A record that is known only by its item. */
  public static DecisionRecord known(String source, Item item) {
    long number =
        RecordFiles.numberOf(
            source.contains("#")
                ? source.substring(source.lastIndexOf('#') + 1)
                : RecordFiles.stem(source));
    return new DecisionRecord(
        source, number, Entry.of(EntryKind.DECISION), item.status(), Optional.empty(), "", "");
  }

  /** The record that replaced this one, if either of them says so. */
  public Optional<DecisionRecord> successorAmong(List<DecisionRecord> all) {
    List<DecisionRecord> others =
        all.stream().filter(other -> !other.source.equals(source)).toList();
    return named(successor, others)
        .findFirst()
        .or(
            () ->
                others.stream()
                    .filter(other -> other.named(other.predecessors, all).anyMatch(this::equals))
                    .findFirst());
  }

  /** By file name, or else by number, which is looked for in this record's folder first. */
  private Stream<DecisionRecord> named(String words, List<DecisionRecord> others) {
    if (words.isBlank()) {
      return Stream.empty();
    }
    String lower = words.toLowerCase(Locale.ROOT).replace("%20", " ");
    List<DecisionRecord> nearFirst =
        others.stream()
            .sorted(Comparator.comparing(other -> !other.folder().equals(folder())))
            .toList();
    Stream<DecisionRecord> byName =
        nearFirst.stream()
            .filter(other -> other.stem().length() > 5 && lower.contains(other.stem()))
            .sorted(
                Comparator.<DecisionRecord>comparingInt(other -> lower.indexOf(other.stem()))
                    .thenComparingInt(other -> -other.stem().length()));
    Stream<DecisionRecord> byNumber =
        NUMBER
            .matcher(Outline.plain(words))
            .results()
            .map(found -> Long.parseLong(found.group(found.group(1) != null ? 1 : 2)))
            .flatMap(wanted -> nearFirst.stream().filter(other -> other.number == wanted).limit(1));
    return Stream.concat(byName, byNumber);
  }

  private String folder() {
    return source.substring(0, source.lastIndexOf('/') + 1);
  }

  private String stem() {
    return source.contains("#") ? "" : RecordFiles.stem(source);
  }
}
