package dev.wake.render;

import dev.wake.internal.fact.Proposals;
import dev.wake.internal.items.Answers;
import dev.wake.internal.items.Facets;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.Markdown;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Picks what is still news to a reader: checkpoints, answers, notes, changes and sessions. */
final class Lately {
  private static final int IDS_SHOWN = 8;

  private final ProjectStatus status;
  private final ItemList items;
  private final Viewpoint viewpoint;
  private final Handoff handoff;
  private final Instant newsBegan;

  Lately(ProjectStatus status, Viewpoint viewpoint, Handoff handoff) {
    this.status = status;
    this.items = ItemList.of(status);
    this.viewpoint = viewpoint;
    this.handoff = handoff;
    this.newsBegan = SystemCheck.newsBegan(status, viewpoint.reader());
  }

  List<Answers.Answered> answers() {
    return Answers.since(items, newsBegan);
  }

  /**
   * The latest that wake saved, unless its session has moved on, and the latest that was written by
   * hand. {@code all} are ranked, so the reader's own go before any other's.
   */
  List<Item> checkpoints(List<Item> all) {
    Optional<Item> written = all.stream().filter(item -> !item.isAutomatic()).findFirst();
    Optional<Item> saved =
        all.stream()
            .takeWhile(item -> item.isAutomatic() || isOwn(item))
            .filter(item -> item.isAutomatic() && (isOwn(item) || isLastWord(item)))
            .findFirst();
    return Stream.concat(saved.stream(), written.stream()).toList();
  }

  private boolean isOwn(Item item) {
    return item.origin().session().equals(viewpoint.reader().session());
  }

  private boolean isLastWord(Item checkpoint) {
    return handoff
        .episodeOf(checkpoint.origin())
        .map(
            its ->
                its.outcomeQuote()
                    .filter(answer -> answer.time().isAfter(checkpoint.createdAt()))
                    .isEmpty())
        .orElse(handoff.isEmpty());
  }

  /** The notes that are still news, newest first. */
  List<Item> notes(List<Answers.Answered> answered) {
    Slots notes = items.active(ItemKind.ANNOTATION);
    return Facets.of(notes)
        .changedSince(newsBegan)
        .mapToObj(notes::get)
        .filter(note -> !note.lastChange().time().isBefore(newsBegan))
        .filter(note -> answered.stream().noneMatch(one -> one.answer().equals(note)))
        .sorted(Comparator.comparing(Item::createdAt).reversed())
        .toList();
  }

  /** The ids of what changed since the previous session began. The sections below have the text. */
  List<String> changes() {
    Instant since = SystemCheck.lastWorkBegan(status, viewpoint.reader());
    Map<String, List<Item>> byAction = new TreeMap<>();
    for (Item item : changedSince(since)) {
      if (!item.lastChange().time().isBefore(since)
          && !item.isAutomatic()
          && !Proposals.isPrivate(item)) {
        byAction.computeIfAbsent(item.lastChange().action(), action -> new ArrayList<>()).add(item);
      }
    }
    List<String> lines = new ArrayList<>();
    byAction.forEach(
        (action, changed) -> {
          int earlier = Math.max(0, changed.size() - IDS_SHOWN);
          lines.add(
              "- "
                  + action.substring(0, 1).toUpperCase(Locale.ROOT)
                  + action.substring(1)
                  + ": "
                  + changed.stream()
                      .skip(earlier)
                      .map(item -> Markdown.text(item.id(), 40))
                      .collect(Collectors.joining(", "))
                  + (earlier > 0 ? " and " + earlier + " earlier" : ""));
        });
    return lines;
  }

  /** Oldest first. */
  private List<Item> changedSince(Instant time) {
    return Stream.of(ItemKind.values())
        .map(items::ofKind)
        .flatMap(ofKind -> Facets.of(ofKind).changedSince(time).mapToObj(ofKind::get))
        .sorted(Comparator.comparing(Item::createdAt))
        .toList();
  }

  Section sessions() {
    List<Session> others =
        status.sessions().stream()
            .filter(session -> !session.id().equals(viewpoint.reader().session().orElse(null)))
            .sorted(Comparator.comparing(Session::startedAt).reversed())
            .toList();
    return new Section("Session Log", others.size(), i -> line(others.get(i)));
  }

  private static String line(Session session) {
    return "- "
        + Times.minute(session.startedAt())
        + ": "
        + SystemCheck.counts(session)
        + session.origin().branch().map(branch -> ", on " + Markdown.text(branch, 60)).orElse("")
        + (session.open() ? " (not ended)" : "");
  }
}
