package dev.wake.internal.ledger;

import dev.wake.episode.Episode;
import dev.wake.event.Origin;
import dev.wake.internal.curation.Bearing;
import dev.wake.internal.episode.Lesson;
import dev.wake.internal.ledger.SessionMemory.Told;
import dev.wake.internal.recall.Recall;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.Recollection;
import dev.wake.item.Item;
import dev.wake.render.Reminder;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Tells an agent what bears on a prompt or on a file, each thing once. */
public record Recaller(Workspace space, Ledger ledger) {
  private static final int ITEMS_PER_PROMPT = 3;
  private static final int ITEMS_PER_EDIT = 8;
  private static final int FINDINGS_PER_EDIT = 2;

  /** {@code before} is what the agent is told first in any case, and may be empty. */
  public Optional<String> onPrompt(String prompt, String before) {
    ProjectStatus status = ledger.status();
    Origin reader = reader(status);
    int budget = space.settings().budget() - Text.bytes(before);
    // Cut before the told ones are dropped, or the same prompt again would bring up the next best.
    List<Item> items =
        budget < Viewpoint.MIN_BUDGET / 2
            ? List.of()
            : new Bearing(status, space.scopes())
                .onText(prompt).stream()
                    .filter(item -> !before.contains("[" + item.id() + "]"))
                    .limit(ITEMS_PER_PROMPT)
                    .toList();
    Recall recall = Recall.of(status, reader, prompt, space.scopes()::exists);
    return memory()
        .tell(
            "prompt",
            told -> {
              Told logged =
                  SessionMemory.toldOf(
                      items, told, under("wake: this project has already recorded:", budget));
              int room = Math.min(Recollection.MAX_BYTES, budget) - Text.bytes(logged.text());
              return both(logged, recalled(recall, told, reader, room));
            });
  }

  public Optional<String> onEdit(List<String> files, String before) {
    ProjectStatus status = ledger.status();
    Origin reader = reader(status);
    List<Item> settled =
        new Bearing(status, space.scopes())
            .settledFor(files).stream()
                .filter(
                    item ->
                        item.origin().session().isEmpty()
                            || !item.origin().session().equals(reader.session()))
                .toList();
    List<Item> items = settled.stream().filter(Item::isActive).limit(ITEMS_PER_EDIT).toList();
    long beyond = settled.stream().filter(Item::isActive).count() - items.size();
    List<Lesson> lessons = Lesson.about(files, status.episodes(), reader);
    List<Item> findings =
        settled.stream()
            .filter(
                item ->
                    !item.isActive()
                        && lessons.stream().noneMatch(lesson -> lesson.says(item.text())))
            .limit(FINDINGS_PER_EDIT)
            .toList();

    if (settled.isEmpty() && lessons.isEmpty()) {
      return Optional.empty();
    }
    return memory()
        .tell(
            "edit",
            told -> {
              int budget = space.settings().budget() - Text.bytes(before);
              if (budget < Viewpoint.MIN_BUDGET / 2) {
                return SessionMemory.NOTHING;
              }
              String lead =
                  "wake: settled for the file that you are changing"
                      + (beyond > 0
                          ? " (`wake brief --for-file PATH` has " + beyond + " older):"
                          : ":");
              Told logged = SessionMemory.toldOf(items, told, under(lead, budget));
              List<Item> newFindings = fresh(findings, Item::eventId, told);
              List<Lesson> newLessons = fresh(lessons, Lesson::key, told);
              String past = Recollection.ofFile(newFindings, newLessons, reader);
              return Text.bytes(logged.text() + past) > budget
                  ? logged
                  : both(
                      logged,
                      new Told(
                          past,
                          Stream.concat(
                                  newFindings.stream().map(Item::eventId),
                                  newLessons.stream().map(Lesson::key))
                              .toList()));
            });
  }

  private static Told recalled(Recall recall, Predicate<String> told, Origin reader, int room) {
    List<Episode> episodes = fresh(recall.episodes(), Episode::id, told);
    List<String> files = fresh(recall.files(), Recaller::keyOf, told);
    List<Item> findings = fresh(recall.findings(), Item::eventId, told);
    // Files alone are no news where their episodes have been told.
    if (episodes.isEmpty()
        && (!recall.episodes().isEmpty() || files.size() < recall.files().size())) {
      files = List.of();
    }
    List<String> keys = new ArrayList<>();
    episodes.forEach(episode -> keys.add(episode.id()));
    files.forEach(file -> keys.add(keyOf(file)));
    findings.forEach(item -> keys.add(item.eventId()));
    return new Told(Recollection.ofSubject(episodes, files, findings, reader, room), keys);
  }

  /** No name is stored, since forgetting its session would not find it here. */
  private static String keyOf(String file) {
    return "file " + Integer.toHexString(file.hashCode());
  }

  private static <T> List<T> fresh(List<T> all, Function<T, String> key, Predicate<String> told) {
    return all.stream().filter(one -> !told.test(key.apply(one))).toList();
  }

  private static Told both(Told first, Told second) {
    return second.text().isEmpty()
        ? first
        : new Told(
            first.text() + second.text(),
            Stream.concat(first.keys().stream(), second.keys().stream()).toList());
  }

  private Function<List<Item>, Reminder> under(String lead, int budget) {
    return items ->
        Reminder.render(
            lead, items, Viewpoint.builder().reader(space.stamp().origin()).budget(budget).build());
  }

  private Origin reader(ProjectStatus status) {
    return Origin.builder()
        .from(space.stamp().origin())
        .session(space.stamp().session(status))
        .build();
  }

  private SessionMemory memory() {
    return new SessionMemory(ledger, space.stamp());
  }
}
