package dev.wake.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.event.Event;
import dev.wake.fixture.Events;
import dev.wake.fixture.Logs;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.ledger.ItemLookup;
import dev.wake.internal.ledger.Snapshots;
import dev.wake.internal.text.Json;
import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.item.ItemStatus;
import dev.wake.render.Briefing;
import dev.wake.render.Pages;
import dev.wake.render.StatusJson;
import dev.wake.render.Viewpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

@PropertyDefaults(tries = 80)
class ReducerPropertiesTest {
  @Provide
  Arbitrary<List<Event>> logs() {
    return Logs.logs(150);
  }

  @Property(seed = "1")
  void replayIsDeterministic(@ForAll("logs") List<Event> log) {
    List<Event> rewritten =
        log.stream()
            .map(
                event ->
                    EventJson.read(Json.parse(Json.compact(EventJson.write(event)))).orElseThrow())
            .toList();
    ProjectStatus oneByOne = ProjectStatus.empty();
    for (Event event : rewritten) {
      oneByOne = Reducer.reduce(oneByOne, List.of(event));
    }

    assertThat(oneByOne).isEqualTo(Reducer.reduce(log));
    assertThat(StatusJson.render(oneByOne)).isEqualTo(StatusJson.render(Reducer.reduce(log)));
  }

  @Property(seed = "2")
  void aSnapshotAtAnyPositionPlusTheTailEqualsAFullReplay(
      @ForAll("logs") List<Event> log, @ForAll @IntRange(max = 100) int percent) {
    int position = log.size() * percent / 100;
    ProjectStatus restored =
        Snapshots.decode(Snapshots.encode(Reducer.reduce(log.subList(0, position)))).orElseThrow();

    ProjectStatus resumed = Reducer.reduce(restored, log.subList(position, log.size()));

    ProjectStatus replayed = Reducer.reduce(log);
    assertThat(resumed).isEqualTo(replayed);
    assertThat(Pages.render(resumed)).isEqualTo(Pages.render(replayed));
    assertThat(Briefing.render(resumed, Viewpoint.builder().build()))
        .isEqualTo(Briefing.render(replayed, Viewpoint.builder().build()));
  }

  @Property(seed = "3")
  void nothingIsLostOnlyRetired(
      @ForAll("logs") List<Event> log, @ForAll @IntRange(max = 100) int percent) {
    ProjectStatus earlier = Reducer.reduce(log.subList(0, log.size() * percent / 100));
    ProjectStatus later = Reducer.reduce(log);

    for (Item item : earlier.items()) {
      Item now = later.createdBy(item.eventId()).orElseThrow();
      assertThat(now.shortId()).isEqualTo(item.shortId());
      assertThat(now.history().subList(0, item.history().size())).isEqualTo(item.history());
    }
    assertThat(
            later.items().stream()
                .flatMap(item -> item.history().stream())
                .map(Change::eventId)
                .collect(Collectors.toSet()))
        .containsAll(
            log.stream()
                .filter(
                    event ->
                        FactReader.read(event) instanceof Fact.Logged
                            || FactReader.read(event) instanceof Fact.Compacting)
                .map(Event::id)
                .toList())
        .isSubsetOf(log.stream().map(Event::id).toList());
    assertThat(later.eventCount()).isEqualTo(log.size());
  }

  @Property(seed = "4")
  void everyItemIsFoundByItsOwnIdAndSupersessionHasNoCycle(@ForAll("logs") List<Event> log) {
    ProjectStatus status = Reducer.reduce(log);

    for (Item item : status.items()) {
      assertThat(ItemLookup.matching(status, item.id())).containsExactly(item);
      assertThat(chain(status, item, Item::supersededBy)).doesNotHaveDuplicates();
      assertThat(chain(status, item, Item::supersedes)).doesNotHaveDuplicates();
      // A tombstone keeps its place in its chain.
      if (item.status() != ItemStatus.FORGOTTEN) {
        assertThat(item.supersededBy().isPresent())
            .as("%s names a successor", item)
            .isEqualTo(item.status() == ItemStatus.SUPERSEDED);
      }
    }
  }

  @Property(seed = "6", tries = 300)
  void noOrderOfSupersessionsClosesACycle(
      @ForAll @Size(max = 30) List<@IntRange(max = 24) Integer> pairs) {
    List<Event> log = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      log.add(Events.decided(i, "d-" + i, "Decision " + i));
    }
    for (int pair : pairs) {
      log.add(
          Events.event(
              log.size(),
              "item_superseded",
              "{'item_id':'d-" + pair / 5 + "','other_id':'d-" + pair % 5 + "'}"));
    }

    ProjectStatus status = Reducer.reduce(log);

    for (Item item : status.items()) {
      assertThat(chain(status, item, Item::supersededBy))
          .doesNotHaveDuplicates()
          .last()
          .matches(Item::isActive);
      assertThat(chain(status, item, Item::supersedes)).doesNotHaveDuplicates();
    }
  }

  private static List<Item> chain(
      ProjectStatus status, Item start, Function<Item, Optional<String>> link) {
    return Stream.iterate(
            Optional.of(start),
            Optional::isPresent,
            at -> at.flatMap(link).flatMap(status::createdBy))
        .limit(status.items().size() + 1L)
        .map(Optional::orElseThrow)
        .toList();
  }

  @Property(seed = "5")
  void aDamagedSnapshotIsNeverMisread(
      @ForAll("logs") List<Event> log, @ForAll @IntRange(max = 100_000) int at) {
    ProjectStatus status = Reducer.reduce(log);
    byte[] body = Snapshots.encode(status);
    body[at % body.length] ^= 0x55;

    assertThat(Snapshots.decode(body).orElse(status)).isEqualTo(status);
  }
}
