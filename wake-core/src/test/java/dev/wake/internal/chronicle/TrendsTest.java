package dev.wake.internal.chronicle;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.event.Event;
import dev.wake.event.ToolCall;
import dev.wake.fixture.Events;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.Results;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TrendsTest {
  private static final List<ZoneId> ZONES =
      List.of(ZoneId.of("UTC"), ZoneId.of("Asia/Kathmandu"), ZoneId.of("America/St_Johns"));
  private static final List<Integer> SPANS = List.of(0, 1, 30);

  private record Happened(Event event, Fact fact) {}

  private final Random random = new Random(1);
  private final List<Happened> log = new ArrayList<>();
  private final Trends live = new Trends();

  /** With events from the past and from ahead, and a clock that is sometimes set back. */
  @Test
  void aReportThatIsKeptUpToDateEqualsOneThatIsMadeAnew() {
    Instant now = Events.START;
    for (int round = 0; round < 600; round++) {
      now = now.plus(Duration.ofMinutes(random.nextInt(10) == 0 ? -60 : random.nextInt(40)));
      happen(now);
      happen(now.minus(Duration.ofHours(random.nextInt(random.nextBoolean() ? 48 : 4_800))));
      happen(
          random.nextInt(20) == 0
              ? Instant.EPOCH
              : now.plus(Duration.ofMinutes(random.nextInt(300))));
      int days = SPANS.get(random.nextInt(SPANS.size()));
      ZonedDateTime there = now.atZone(ZONES.get(random.nextInt(ZONES.size())));

      Trends fresh = new Trends();
      log.forEach(one -> fresh.add(one.event(), one.fact()));

      assertThat(live.report(days, there))
          .usingRecursiveComparison()
          .isEqualTo(fresh.report(days, there));
    }
  }

  @Test
  void theCommonestFailuresLead() {
    ZonedDateTime later = Events.START.plus(Duration.ofHours(9)).atZone(ZONES.get(0));
    for (int i = 0; i < 400; i++) {
      happen(Events.START.plusSeconds(random.nextInt(30_000)));
      live.report(0, later);
    }

    assertThat(live.report(0, later).failures())
        .extracting(Trends.Repeat::count)
        .isEqualTo(
            log.stream()
                .map(Happened::fact)
                .filter(Fact.ToolCalled.class::isInstance)
                .map(Fact.ToolCalled.class::cast)
                .collect(groupingBy(Fact.ToolCalled::target, counting()))
                .values()
                .stream()
                .sorted(Comparator.reverseOrder())
                .limit(8)
                .toList());
  }

  @Test
  void aReportStaysAsItWasHandedOut() {
    happen(Events.START);
    Trends.Report report = live.report(0, Events.START.atZone(ZONES.get(0)));

    live.count(Events.START, Trends.Measure.PROMPTS, 1);

    assertThat(report.counts().get(Trends.Measure.PROMPTS)).containsExactly(0);
  }

  /** A failure or a denial, of one of twenty commands. */
  private void happen(Instant time) {
    Event edit = Events.edited(log.size(), "cart.js");
    Fact.ToolCalled call = (Fact.ToolCalled) FactReader.read(edit);
    String name = "make " + random.nextInt(20);
    String detail = "number " + log.size();
    Fact fact =
        random.nextBoolean()
            ? new Fact.Denied("Bash", detail, List.of(), List.of(name))
            : new Fact.ToolCalled(
                "Bash",
                call.action(),
                name,
                "",
                List.of(),
                List.of(),
                ToolCall.Outcome.FAILED,
                OptionalInt.of(1),
                detail,
                call.signal(),
                "",
                Results.NONE);
    Event event = Event.builder().from(edit).time(time).build();
    log.add(new Happened(event, fact));
    live.add(event, fact);
  }
}
