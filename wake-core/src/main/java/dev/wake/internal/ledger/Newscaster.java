package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.event.Origin;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.items.Answers;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.view.Recollection;
import dev.wake.item.Item;
import dev.wake.render.Briefing;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import dev.wake.store.EventStore;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Tells a session that has had its briefing what others have changed since. */
public record Newscaster(Workspace space, Ledger ledger) {
  /** A resumed conversation still holds its briefing. One that never had any gets it now. */
  public Optional<String> onResume(Supplier<String> briefing) {
    SessionMemory memory = new SessionMemory(ledger, space.stamp());
    String text =
        memory
            .lastBriefing()
            .flatMap(last -> ledger.store().find(last.id()))
            .map(this::since)
            .orElseGet(briefing);
    if (!text.isEmpty() && space.stamp().origin().session().isPresent()) {
      memory.briefed(text);
    }
    return Optional.of(text).filter(news -> !news.isEmpty());
  }

  /** An answer to a blocker that the session has not heard. Each hook tells of one. */
  public Optional<String> answer() {
    // Every tool call comes here, and its hook has just read the store.
    ProjectStatus status = ledger.lastRead();
    Origin reader = space.stamp().origin();
    List<Answers.Answered> answers =
        reader
            .session()
            .flatMap(status::session)
            .filter(any -> reader.agent().isEmpty())
            .map(Session::startedAt)
            .map(start -> Answers.since(ItemList.of(status), start))
            .orElse(List.of());
    if (answers.isEmpty()) {
      return Optional.empty();
    }
    SessionMemory memory = new SessionMemory(ledger, space.stamp());
    Instant briefed = memory.lastBriefing().map(Event::time).orElse(Instant.MIN);
    return memory.tell(
        "answer",
        told ->
            answers.stream()
                .filter(
                    one ->
                        !one.time().isBefore(briefed)
                            && !one.answer().origin().session().equals(reader.session())
                            && !told.test(one.answer().eventId()))
                .findFirst()
                .map(
                    one ->
                        new SessionMemory.Told(
                            "wake: a blocker has been answered.\n"
                                + Recollection.answered(one)
                                + "\n",
                            List.of(one.answer().eventId())))
                .orElse(SessionMemory.NOTHING));
  }

  /** By the log's order, since what a teammate logged last week may have come in just now. */
  private String since(EventStore.Stored briefed) {
    ProjectStatus status = ledger.status();
    List<String> heard =
        space
            .stamp()
            .origin()
            .session()
            .flatMap(status::session)
            .map(Session::told)
            .orElse(List.of());
    Set<String> events =
        ledger.store().readSmart(briefed.position()).stream()
            .map(EventStore.Stored::event)
            .filter(event -> !event.origin().session().equals(space.stamp().origin().session()))
            .map(Event::id)
            .filter(id -> !heard.contains(Fact.Reminded.entry(space.stamp().origin(), id)))
            .collect(Collectors.toSet());
    List<Item> changed =
        events.isEmpty()
            ? List.of()
            : status.items().stream()
                .filter(
                    item ->
                        !Proposals.isPrivate(item)
                            && item.history().stream()
                                .anyMatch(change -> events.contains(change.eventId())))
                .toList();
    return Briefing.news(
        status,
        Viewpoint.builder()
            .from(space.viewpoint(status))
            .problems(space.errors().since(briefed.event().time()))
            .build(),
        changed,
        briefed.event().time());
  }
}
