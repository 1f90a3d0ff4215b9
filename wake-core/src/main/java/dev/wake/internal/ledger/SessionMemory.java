package dev.wake.internal.ledger;

import static java.util.Objects.requireNonNull;

import dev.wake.event.Event;
import dev.wake.event.ToolCall;
import dev.wake.internal.episode.Sayings;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Typed;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.render.Reminder;
import dev.wake.status.Activity;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Records what an agent was told, what it was doing before a compaction, and what its subagents
 * found.
 */
public final class SessionMemory {
  /** How much of a subagent's report is kept. */
  public static final int MAX_REPORT_BYTES = 4096;

  static final Told NOTHING = new Told("", List.of());

  private static final int MAX_FILES = 20;
  private static final int MAX_TASKS = 5;
  private static final String AGENT = "agent:";

  private final Ledger ledger;
  private final Stamp stamp;

  public SessionMemory(Ledger ledger, Stamp stamp) {
    this.ledger = ledger;
    this.stamp = stamp;
  }

  /** A text for an agent, and the keys of what it holds. */
  record Told(String text, List<String> keys) {}

  /**
   * Renders those of the items that this agent has not been told of since its last compaction, and
   * notes that it has now.
   */
  public Optional<String> tellOnce(
      String moment, List<Item> items, Function<List<Item>, Reminder> render) {
    return tell(moment, told -> toldOf(items, told, render));
  }

  /** The same for a text that is known by its moment. */
  public Optional<String> tellOnce(String moment, String text) {
    return tell(moment, told -> told.test(moment) ? NOTHING : new Told(text, List.of(moment)));
  }

  static Told toldOf(
      List<Item> items, Predicate<String> told, Function<List<Item>, Reminder> render) {
    List<Item> fresh = items.stream().filter(item -> !told.test(item.eventId())).toList();
    if (fresh.isEmpty()) {
      return NOTHING;
    }
    Reminder reminder = render.apply(fresh);
    return new Told(reminder.text(), reminder.shown().stream().map(Item::eventId).toList());
  }

  /** {@code compose} gets a test for the keys that this agent has been told of. */
  Optional<String> tell(String moment, Function<Predicate<String>, Told> compose) {
    Function<ProjectStatus, Told> fresh =
        status -> {
          Set<String> told =
              new HashSet<>(
                  stamp
                      .session(status)
                      .flatMap(status::session)
                      .map(Session::told)
                      .orElse(List.of()));
          return compose.apply(key -> told.contains(Fact.Reminded.entry(stamp.origin(), key)));
        };
    ProjectStatus before = ledger.status();
    AtomicReference<Told> result = new AtomicReference<>(fresh.apply(before));
    if (!requireNonNull(result.get()).text().isEmpty() && stamp.session(before).isPresent()) {
      // Decided again under the lock, because the hooks of parallel calls run at the same time.
      ledger.append(
          state -> {
            Told now = fresh.apply(state.status());
            result.set(now);
            return now.text().isEmpty()
                ? List.of()
                : List.of(reminded(moment, now, state.status()).build());
          });
    }
    return Optional.of(requireNonNull(result.get()).text()).filter(text -> !text.isEmpty());
  }

  /** The event at which this session was last given a briefing, or the news since one. */
  Optional<Event> lastBriefing() {
    return stamp.origin().session().flatMap(id -> ledger.latest(Recorder.BRIEFED, id));
  }

  void briefed(String text) {
    ledger.append(
        state ->
            List.of(
                reminded("resume", new Told(text, List.of()), state.status())
                    .id(stamp.idFor(Recorder.BRIEFED))
                    .subject(Recorder.BRIEFED)
                    .build()));
  }

  private Event.Builder reminded(String moment, Told told, ProjectStatus status) {
    return Event.builder()
        .from(
            stamp.eventOf(
                new Fact.Reminded(moment, told.keys(), Text.bytes(told.text())),
                stamp.session(status)));
  }

  public void saveCheckpoint() {
    ledger.append(
        state -> {
          ProjectStatus status = state.status();
          Optional<String> session = stamp.session(status);
          List<Activity> own = new ArrayList<>(status.recentActivity());
          own.removeIf(activity -> !activity.origin().session().equals(session));
          Collections.reverse(own);
          String request =
              session
                  .flatMap(id -> ledger.latest(Messages.REQUEST, id))
                  .map(FactReader::read)
                  .map(
                      fact ->
                          fact instanceof Fact.MessageSent prompt ? Typed.of(prompt.text()) : "")
                  .filter(Sayings::asks)
                  .map(text -> "Working on this request: " + Text.head(text, 800))
                  .orElse("The session was compacted in the middle of its work.");
          String failure =
              own.stream()
                  .filter(activity -> activity.outcome() == ToolCall.Outcome.FAILED)
                  .findFirst()
                  .map(
                      last ->
                          " | Last failure: "
                              + last.target()
                              + last.error().map(error -> ": " + Text.tail(error, 200)).orElse(""))
                  .orElse("");
          List<Item> tasks =
              status.active(ItemKind.TASK).stream()
                  .filter(
                      task ->
                          task.origin().session().isPresent()
                              ? task.origin().session().equals(session)
                              : task.origin().worktree().equals(stamp.origin().worktree()))
                  .toList();
          Map<String, String> details = new HashMap<>(Map.of("summary", request + failure));
          if (!tasks.isEmpty()) {
            details.put(
                "next_steps",
                tasks.stream()
                    .skip(Math.max(0, tasks.size() - MAX_TASKS))
                    .map(task -> task.id() + " " + Text.head(task.text(), 100))
                    .collect(Collectors.joining("; ")));
          }
          List<String> files =
              own.stream()
                  .filter(activity -> activity.action().equals("edit"))
                  .map(Activity::target)
                  .distinct()
                  .limit(MAX_FILES)
                  .toList();
          Fact.Logged checkpoint =
              new Fact.Logged(
                  EntryKind.CHECKPOINT,
                  Optional.of(ItemLookup.next(status, ItemKind.CHECKPOINT, 0)),
                  details,
                  files.isEmpty() ? Map.of() : Map.of("files", files),
                  Map.of());
          return List.of(
              stamp
                  .event(FactWriter.write(new Fact.Compacting(checkpoint)), session)
                  .id(stamp.idFor(EventTypes.COMPACTING))
                  .build());
        });
  }

  public void subagentStarted() {
    delegated(status -> new Fact.Delegated(false, "", List.of()));
  }

  /**
   * An MCP server cannot tell a subagent from its parent, so its findings are what its session
   * logged while it ran.
   */
  public void subagentStopped(String report) {
    delegated(
        status -> {
          Optional<Event> last =
              stamp
                  .session(status)
                  .flatMap(
                      session -> ledger.latest(AGENT + stamp.origin().agent().orElse(""), session));
          if (last.filter(event -> event.type().equals(EventTypes.SUBAGENT_STOPPED))
                  .map(FactReader::read)
                  .orElse(null)
              instanceof Fact.Delegated earlier) {
            return new Fact.Delegated(true, Text.head(report, MAX_REPORT_BYTES), earlier.items());
          }
          List<String> found =
              status.items().stream()
                  .filter(
                      item ->
                          last.isPresent()
                              && !item.isAutomatic()
                              && item.origin().session().equals(last.get().origin().session())
                              && !item.createdAt().isBefore(last.get().time()))
                  .map(Item::eventId)
                  .toList();
          return new Fact.Delegated(true, Text.head(report, MAX_REPORT_BYTES), found);
        });
  }

  /** The last word from a subagent of any recent session. */
  public Optional<Fact.Delegated> reportOf(String agent) {
    return ledger.status().sessions().stream()
        .flatMap(session -> ledger.latest(AGENT + agent, session.id()).stream())
        .map(FactReader::read)
        .filter(Fact.Delegated.class::isInstance)
        .map(Fact.Delegated.class::cast)
        .findFirst();
  }

  private void delegated(Function<ProjectStatus, Fact.Delegated> decide) {
    String agent = stamp.origin().agent().orElse("");
    ledger.append(
        state -> {
          FactWriter.Written fact = FactWriter.write(decide.apply(state.status()));
          Optional<String> session = stamp.session(state.status());
          String id =
              Stamp.derivedId(fact.type(), session.orElse(""), agent, Json.compact(fact.payload()));
          return List.of(stamp.event(fact, session).id(id).subject(AGENT + agent).build());
        });
  }
}
