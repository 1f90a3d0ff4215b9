package dev.wake.internal.chronicle;

import dev.wake.Journal;
import dev.wake.Wake;
import dev.wake.event.Event;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.Imported;
import dev.wake.internal.fact.PythonEvents;
import dev.wake.internal.text.Text;
import dev.wake.render.Briefing;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import dev.wake.store.EventStore;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one pass over a log has learnt of it, in memory, so that a later question reads only the
 * stretches that bear on it. It follows the log's tail. Thread-safe.
 */
public final class Chronicle {
  private static final int PAGE = 2_000;
  private static final int MAX_STOPS = 400;
  private static final int MAX_SESSIONS = 200;

  /** A session, with the start of its first prompt. */
  public record Sitting(String id, String provider, Instant start, String title) {}

  /**
   * What there is to choose from: the newest sessions, the clients, and times at which the briefing
   * changed.
   */
  public record Outline(List<Sitting> sessions, List<String> clients, List<Instant> stops) {}

  /** All that a forgotten text or a replaced store outdates. */
  private static final class Learnt {
    final List<Stretch> stretches = new ArrayList<>();
    final Past past = new Past();
    final Trends trends = new Trends();
    final Map<String, Sitting> sessions = new LinkedHashMap<>();
    final Set<String> clients = new TreeSet<>();
    final List<Instant> stops = new ArrayList<>();
    EventStore.@Nullable Stored last;
    int briefingBytes;
    long briefedAt;

    long position() {
      return last == null ? 0 : last.position();
    }
  }

  private Learnt learnt = new Learnt();

  /** Up to here the log had been rewritten before this pass began. */
  private long erasedUpTo;

  /** Reads on for about so long, and returns the share of the log that it knows. */
  public double follow(Wake wake, Duration patience) {
    long start = System.nanoTime();
    while (step(wake)) {
      if (System.nanoTime() - start > patience.toNanos()) {
        return Math.min(0.99, (double) position() / Math.max(1, wake.journal().position()));
      }
    }
    return 1;
  }

  /** The newest matches, or those that come after one. */
  public synchronized List<Happening> find(
      Journal journal, Filter filter, Optional<Happening> after, int limit) {
    Instant until = after.map(one -> one.event().time()).orElse(filter.until());
    int[] marks = filter.marks();
    Predicate<Happening> wanted =
        filter
            .test()
            .and(one -> after.isEmpty() || Happening.NEWEST_FIRST.compare(after.get(), one) < 0);
    List<Stretch> likely = new ArrayList<>(learnt.stretches);
    likely.removeIf(
        stretch ->
            stretch.earliest.isAfter(until)
                || stretch.latest.isBefore(filter.since())
                || !stretch.mayHold(marks));
    likely.sort(Comparator.comparing((Stretch stretch) -> stretch.latest).reversed());
    List<Happening> found = new ArrayList<>();
    for (Stretch stretch : likely) {
      if (found.size() == limit && stretch.latest.isBefore(found.get(limit - 1).event().time())) {
        break;
      }
      stretch
          .read(journal)
          .forEach(
              stored ->
                  Happening.of(stored, FactReader.read(stored.event()))
                      .filter(wanted)
                      .ifPresent(found::add));
      found.sort(Happening.NEWEST_FIRST);
      found.subList(Math.min(limit, found.size()), found.size()).clear();
    }
    return found;
  }

  public synchronized ProjectStatus statusAt(Journal journal, Instant time) {
    return learnt.past.at(time, learnt.stretches, journal);
  }

  public synchronized Trends.Report trends(int days, ZonedDateTime now) {
    return learnt.trends.report(days, now);
  }

  public synchronized Outline outline() {
    List<Instant> stops = learnt.stops;
    Collections.sort(stops);
    int count = Math.min(MAX_STOPS, stops.size());
    return new Outline(
        learnt.sessions.values().stream()
            .sorted(Comparator.comparing(Sitting::start).reversed())
            .limit(MAX_SESSIONS)
            .toList(),
        List.copyOf(learnt.clients),
        IntStream.range(0, count)
            .mapToObj(i -> stops.get((int) ((long) i * stops.size() / count)))
            .distinct()
            .toList());
  }

  private synchronized long position() {
    return learnt.position();
  }

  /** Learns a page, and says whether more may follow. */
  private synchronized boolean step(Wake wake) {
    Journal journal = wake.journal();
    EventStore.Stored last = learnt.last;
    if (last == null) {
      erasedUpTo = journal.position();
    }
    // The last event is read again: if it is gone, the store was replaced.
    List<EventStore.Stored> page = journal.read(last == null ? 0 : last.position() - 1, PAGE);
    if ((last != null && (page.isEmpty() || !page.get(0).equals(last)))
        || page.stream()
            .anyMatch(
                stored ->
                    stored.position() > erasedUpTo && EventTypes.marksErasure(stored.event()))) {
      learnt = new Learnt();
      return true;
    }
    List<EventStore.Stored> news = page.subList(last == null ? 0 : 1, page.size());
    if (!news.isEmpty()) {
      int budget = wake.viewpoint().budget();
      news.forEach(stored -> add(stored, budget));
    }
    return page.size() == PAGE;
  }

  private void add(EventStore.Stored stored, int budget) {
    List<Stretch> stretches = learnt.stretches;
    if (stretches.isEmpty() || stretches.get(stretches.size() - 1).size == Stretch.SIZE) {
      learnt.past.beforeStretch(stretches.size());
      stretches.add(new Stretch(learnt.position()));
    }
    Event event = stored.event();
    Fact fact = FactReader.read(event);
    Optional<Happening> shown = Happening.of(stored, fact);
    stretches.get(stretches.size() - 1).add(event, shown);
    learnt.past.add(event);
    learnt.trends.add(event, fact);
    learnt.last = stored;
    shown.ifPresent(this::list);
    if (fact instanceof Fact.SessionStarted && !Imported.is(event) && !PythonEvents.wrote(event)) {
      learnt.trends.count(
          event.time(), Trends.Measure.BRIEFING_BYTES, briefingBytes(event, budget));
    }
  }

  private void list(Happening one) {
    Event event = one.event();
    learnt.clients.add(event.origin().provider());
    if ((one.kind().equals("item") || one.kind().equals("session"))
        && event.time().isAfter(Instant.EPOCH)) {
      learnt.stops.add(event.time());
    }
    Sitting known = learnt.sessions.get(one.session());
    if (!one.session().isEmpty()
        && (known == null || (known.title().isEmpty() && one.kind().equals("prompt")))) {
      learnt.trends.count(event.time(), Trends.Measure.SESSIONS, known == null ? 1 : 0);
      learnt.sessions.put(
          one.session(),
          new Sitting(
              one.session(),
              event.origin().provider(),
              known == null ? event.time() : known.start(),
              one.kind().equals("prompt") ? Text.oneLine(Text.head(one.text(), 60)) : ""));
    }
  }

  /**
   * A briefing is not stored, so it is rendered again. One that fills its budget changes little.
   */
  private int briefingBytes(Event start, int budget) {
    if (learnt.briefingBytes < 0.9 * budget || learnt.position() - learnt.briefedAt > 10 * PAGE) {
      learnt.briefingBytes =
          Text.bytes(
              Briefing.of(
                      learnt.past.now(),
                      Viewpoint.builder().reader(start.origin()).budget(budget).build())
                  .injected());
      learnt.briefedAt = learnt.position();
    }
    return learnt.briefingBytes;
  }
}
