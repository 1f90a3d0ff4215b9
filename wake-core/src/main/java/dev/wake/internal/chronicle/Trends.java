package dev.wake.internal.chronicle;

import static java.util.Objects.requireNonNull;

import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Fact;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What happened, counted by quarter of an hour so that any time zone's days can be made of it. */
public final class Trends {
  private static final int QUARTER_SECONDS = 900;
  private static final int MAX_BINS = 90;
  private static final int TOP = 8;
  private static final int MAX_TALLIES = 8;
  private static final Comparator<Repeat> COMMONEST_FIRST =
      Comparator.comparingLong(Repeat::count)
          .thenComparing(Repeat::last)
          .reversed()
          .thenComparing(Repeat::name);

  /** What is counted. */
  public enum Measure {
    SESSIONS,
    PROMPTS,
    CALLS,
    FAILURES,
    ITEMS,
    DENIALS,
    BRIEFING_BYTES,
    REMINDER_BYTES
  }

  /** Something that happened several times, with the last time's details. */
  public record Repeat(String name, long count, Instant last, String detail) {
    private Repeat and(Repeat other) {
      Repeat later = other.last.isBefore(last) ? this : other;
      return new Repeat(name, count + other.count, later.last, later.detail);
    }
  }

  /** Counts for bins of {@code binDays} days each, from {@code first} to {@code last}. */
  public record Report(
      LocalDate first,
      LocalDate last,
      int binDays,
      Map<Measure, long[]> counts,
      List<Repeat> failures,
      List<Repeat> denials) {}

  private static final class Quarter {
    final Map<Measure, Long> counts = new EnumMap<>(Measure.class);
    final Map<String, Repeat> failures = new HashMap<>();
    final Map<String, Repeat> denials = new HashMap<>();
  }

  /** Repeats by name. A repeat only rises, so the leaders can be kept as they come. */
  private static final class Ranking {
    private final Map<String, Repeat> all = new HashMap<>();
    private final NavigableSet<Repeat> leaders = new TreeSet<>(COMMONEST_FIRST);

    void add(Repeat repeat) {
      Repeat before = all.get(repeat.name());
      if (before != null) {
        leaders.remove(before);
      }
      leaders.add(note(all, repeat));
      if (leaders.size() > TOP) {
        leaders.pollLast();
      }
    }

    List<Repeat> top(int least) {
      return leaders.stream().filter(repeat -> repeat.count() >= least).toList();
    }
  }

  private record Days(LocalDate first, LocalDate last, ZoneId zone) {}

  /** The sum of the quarters of some days, from their start up to {@code through}. */
  private static final class Tally {
    final Days days;
    final int binDays;
    final long from;
    final Map<Measure, long[]> counts = new EnumMap<>(Measure.class);
    final Ranking failures = new Ranking();
    final Ranking denials = new Ranking();
    long through;

    Tally(Days days) {
      this.days = days;
      long span = ChronoUnit.DAYS.between(days.first(), days.last()) + 1;
      binDays = (int) ((span + MAX_BINS - 1) / MAX_BINS);
      for (Measure measure : Measure.values()) {
        counts.put(measure, new long[(int) ((span + binDays - 1) / binDays)]);
      }
      from = Math.max(1, quarterOf(days.first().atStartOfDay(days.zone()).toInstant()));
      through = from - 1;
    }

    void extend(NavigableMap<Long, Quarter> dated) {
      dated
          .tailMap(through + 1, true)
          .forEach(
              (key, quarter) -> {
                quarter.counts.forEach((measure, amount) -> count(key, measure, amount));
                quarter.failures.values().forEach(failures::add);
                quarter.denials.values().forEach(denials::add);
                through = key;
              });
    }

    void count(long quarter, Measure measure, long amount) {
      long[] bins = requireNonNull(counts.get(measure));
      long bin = ChronoUnit.DAYS.between(days.first(), dayOf(quarter, days.zone())) / binDays;
      // Where clocks go back across midnight, a later quarter has an earlier day.
      bins[(int) Math.max(0, Math.min(bins.length - 1, bin))] += amount;
    }

    Report report() {
      Map<Measure, long[]> copy = new EnumMap<>(Measure.class);
      counts.forEach((measure, bins) -> copy.put(measure, bins.clone()));
      return new Report(days.first(), days.last(), binDays, copy, failures.top(2), denials.top(1));
    }
  }

  private final NavigableMap<Long, Quarter> quarters = new TreeMap<>();

  /** Those that were last asked for, kept up to date. The least recent is first. */
  private final Map<Days, Tally> tallies = new LinkedHashMap<>();

  Trends() {}

  void add(Event event, Fact fact) {
    Instant time = event.time();
    if (fact instanceof Fact.ToolCalled call) {
      count(time, Measure.CALLS, 1);
      if (call.outcome() == ToolCall.Outcome.FAILED) {
        count(time, Measure.FAILURES, 1);
        Repeat failure =
            new Repeat(
                call.target().isEmpty() ? call.tool() : call.target(), 1, time, call.error());
        note(at(time).failures, failure);
        holding(time, tally -> tally.failures.add(failure));
      }
    } else if (fact instanceof Fact.Denied denied) {
      count(time, Measure.DENIALS, 1);
      Stream.concat(
              denied.constraints().stream().map(rule -> rule.eventId().orElse(rule.shortId())),
              denied.reasons().stream())
          .map(rule -> new Repeat(rule, 1, time, denied.target()))
          .forEach(
              denial -> {
                note(at(time).denials, denial);
                holding(time, tally -> tally.denials.add(denial));
              });
    } else if (fact instanceof Fact.MessageSent message && message.kind() == Message.Kind.PROMPT) {
      count(time, Measure.PROMPTS, 1);
    } else if (fact instanceof Fact.Logged logged && !logged.isProposal()) {
      count(time, Measure.ITEMS, 1);
    } else if (fact instanceof Fact.Reminded reminded) {
      count(
          time,
          reminded.moment().startsWith("compacted ")
              ? Measure.BRIEFING_BYTES
              : Measure.REMINDER_BYTES,
          reminded.bytes());
    }
  }

  void count(Instant time, Measure measure, long amount) {
    at(time).counts.merge(measure, amount, Long::sum);
    holding(time, tally -> tally.count(quarterOf(time), measure, amount));
  }

  /** For the days up to the last on which anything happened; with 0, for all of them. */
  Report report(int days, ZonedDateTime now) {
    // An event without a readable time has the epoch's, and one from a wrong clock may lie ahead.
    long present = Math.max(1, quarterOf(now.toInstant()));
    NavigableMap<Long, Quarter> dated = quarters.subMap(1L, true, present, true);
    ZoneId zone = now.getZone();
    LocalDate last = dated.isEmpty() ? now.toLocalDate() : dayOf(dated.lastKey(), zone);
    long span =
        days > 0
            ? days
            : dated.isEmpty()
                ? 1
                : ChronoUnit.DAYS.between(dayOf(dated.firstKey(), zone), last) + 1;
    Days wanted = new Days(last.minusDays(span - 1), last, zone);
    Tally tally = tallies.remove(wanted);
    // After the clock was set back, a tally holds what now lies ahead.
    if (tally == null || tally.through > present) {
      tally = new Tally(wanted);
    }
    if (!dated.isEmpty() && tally.through < dated.lastKey()) {
      tally.extend(dated);
    }
    if (tallies.size() == MAX_TALLIES) {
      tallies.remove(tallies.keySet().iterator().next());
    }
    tallies.put(wanted, tally);
    return tally.report();
  }

  /** Changes the tallies that have summed this time's quarter already. */
  private void holding(Instant time, Consumer<Tally> change) {
    long quarter = quarterOf(time);
    for (Tally tally : tallies.values()) {
      if (tally.from <= quarter && quarter <= tally.through) {
        change.accept(tally);
      }
    }
  }

  private static Repeat note(Map<String, Repeat> repeats, Repeat repeat) {
    return repeats.merge(repeat.name(), repeat, Repeat::and);
  }

  private Quarter at(Instant time) {
    return quarters.computeIfAbsent(quarterOf(time), key -> new Quarter());
  }

  private static long quarterOf(Instant time) {
    return Math.floorDiv(time.getEpochSecond(), QUARTER_SECONDS);
  }

  private static LocalDate dayOf(long quarter, ZoneId zone) {
    return LocalDate.ofInstant(Instant.ofEpochSecond(quarter * QUARTER_SECONDS), zone);
  }
}
