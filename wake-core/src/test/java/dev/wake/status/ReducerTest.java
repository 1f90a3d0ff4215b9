package dev.wake.status;

import static dev.wake.fixture.Events.decided;
import static dev.wake.fixture.Events.edited;
import static dev.wake.fixture.Events.event;
import static dev.wake.fixture.Events.logged;
import static dev.wake.item.ItemStatus.ACTIVE;
import static dev.wake.item.ItemStatus.COMPLETED;
import static dev.wake.item.ItemStatus.SUPERSEDED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.wake.event.Event;
import dev.wake.fixture.Events;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReducerTest {
  private static ProjectStatus reduce(Event... events) {
    return Reducer.reduce(List.of(events));
  }

  @Test
  void aSupersededDecisionIsRetiredButKept() {
    ProjectStatus status =
        reduce(decided(1, "d-001", "Poll"), decided(2, "d-002", "Watch", "supersedes", "D-1"));

    assertThat(status.items())
        .extracting(Item::id, Item::status)
        .containsExactly(tuple("d-001", SUPERSEDED), tuple("d-002", ACTIVE));
    assertThat(status.items().get(0).supersededBy()).contains(Events.id(2));
  }

  @Test
  void itemsThatShareAShortIdGetTheSameSuffixesInAnyOrder() {
    Event mine = decided(1, "d-012", "Mine");
    Event theirs = decided(2, "d-012", "Theirs");

    assertThat(reduce(mine, theirs).items())
        .containsExactlyInAnyOrderElementsOf(reduce(theirs, mine).items())
        .extracting(Item::id)
        .containsExactly(
            "d-012." + mine.id().substring(0, 4), "d-012." + theirs.id().substring(0, 4));
  }

  @Test
  void aReferenceByEventOutranksTheShortId() {
    ProjectStatus status =
        reduce(
            decided(1, "d-001", "Mine"),
            decided(2, "d-001", "Theirs"),
            event(
                3,
                "decision_logged",
                "{'decision_id':'d-002','decision':'New','supersedes':'d-001','event_refs':{'supersedes':['"
                    + Events.id(1)
                    + "']}}"));

    assertThat(status.active(ItemKind.DECISION))
        .extracting(Item::text)
        .containsExactly("Theirs", "New");
  }

  @Test
  void aTaskKeepsItsNameAndGainsAnOutcome() {
    ProjectStatus status =
        reduce(
            logged(1, EntryKind.TASK_START, "cart", "Add a cart"),
            logged(2, EntryKind.TASK_DONE, "cart", "Shipped with tests"),
            logged(3, EntryKind.TASK_DONE, "never-started", "Fix the footer"));

    assertThat(status.items())
        .extracting(Item::text, Item::status, task -> task.lastChange().note())
        .containsExactly(
            tuple("Add a cart", COMPLETED, "Shipped with tests"),
            tuple("Fix the footer", COMPLETED, ""));
  }

  @Test
  void aNewObjectiveReplacesTheOld() {
    ProjectStatus status =
        reduce(
            logged(1, EntryKind.OBJECTIVE, "o-001", "Old"),
            logged(2, EntryKind.OBJECTIVE, "o-002", "New"));

    assertThat(status.objective()).contains("New");
    assertThat(status.items()).hasSize(2);
  }

  @Test
  void whatCannotBeReadIsCountedAndAnExtraFieldIsPassedOver() {
    ProjectStatus status =
        reduce(
            event(1, "hologram_made", "{}"),
            event(2, "decision_logged", "[1"),
            event(3, "decision_logged", "{}"),
            decided(4, "d-001", "Kept", "colour", "blue"));

    assertThat(status.eventCount()).isEqualTo(4);
    assertThat(status.unknownEventCount()).isEqualTo(3);
    assertThat(status.items()).extracting(Item::text).containsExactly("Kept");
  }

  @Test
  void aLaterEventReopensAnEndedSession() {
    ProjectStatus ended =
        reduce(
            event(1, "session_started", "{}"),
            edited(2, "a"),
            decided(3, "d-001", "x"),
            event(4, "session_ended", "{}"));

    assertThat(ended.sessions())
        .extracting(Session::open, Session::events, Session::smartEvents)
        .containsExactly(tuple(false, 2L, 1L));
    assertThat(Reducer.reduce(ended, List.of(edited(5, "b"))).sessions())
        .extracting(Session::open)
        .containsExactly(true);
  }

  @Test
  void activityIsMergedAndBoundedAndOneWorktreeDoesNotCrowdOutAnother() {
    List<Event> log = new ArrayList<>(List.of(edited(0, "mine"), edited(1, "mine")));
    IntStream.range(2, 2000)
        .forEach(i -> log.add(Events.inWorktree("busy", edited(i, "file" + i))));

    List<Activity> activity = Reducer.reduce(log).recentActivity();

    assertThat(activity)
        .hasSize(31)
        .first()
        .extracting(Activity::target, Activity::count)
        .containsExactly("mine", 2);
  }
}
