package dev.wake.hooks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.Reminders;
import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.hooks.client.Client;
import dev.wake.hooks.client.HookEvent;
import dev.wake.item.Verdict;
import dev.wake.status.Session;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What wake does at each moment of a session: first what it records, then what it tells the model.
 */
final class Moments {
  private final Invocation invocation;
  private final Path folder;
  private final Wake wake;

  Moments(Invocation invocation, Path folder, Wake wake) {
    this.invocation = invocation;
    this.folder = folder;
    this.wake = wake;
  }

  /** Says whether an event was stored. */
  boolean record(HookEvent event) {
    return switch (event.moment()) {
      case SESSION_START -> {
        // A store that cannot be written to can still brief the session.
        long before = eventCount();
        List<String> open = openSessions();
        attempt("A session's start was not recorded", () -> wake.startSession(event.text()));
        Set<String> stillOpen = Set.copyOf(openSessions());
        open.stream().filter(id -> !stillOpen.contains(id)).forEach(this::extract);
        render(wake);
        yield eventCount() > before;
      }
      // A stage's prompt is not the user's word, so no rule may be proposed from it.
      case PROMPT -> !invocation.inRun() && wake.recordPrompt(event.text());
      case AFTER_TOOL -> wake.record(event.call().orElseThrow());
      case BEFORE_COMPACTION -> {
        wake.reminders().beforeCompaction();
        yield true;
      }
      case SUBAGENT_STOP -> {
        wake.reminders().subagentStopped(event.text());
        yield true;
      }
      case TURN_END -> {
        boolean stored = wake.recordAnswer(event.text());
        // A session that is killed never ends.
        wake.origin().session().filter(any -> stored).ifPresent(this::extract);
        render(wake);
        yield stored;
      }
      case SESSION_END -> {
        Optional<String> ended = wake.endSession(event.text());
        ended.ifPresent(this::extract);
        wake.snapshot();
        render(wake.as(Origin.of(wake.origin().provider())));
        yield ended.isPresent();
      }
      case BEFORE_TOOL, SUBAGENT_START, OTHER -> false;
    };
  }

  /**
   * The client's own form of reply, if there is anything to say. The Python tool's lines have a
   * command for the guard alone.
   */
  Optional<String> reply(HookEvent event, Client client, JsonNode payload, boolean guardAlone) {
    if (event.moment() != HookEvent.Moment.BEFORE_TOOL) {
      return tell(event, client, payload).map(text -> client.inject(event, text));
    }
    ToolCall call = event.call().orElseThrow();
    Verdict verdict = wake.guard().enforce(call);
    if (verdict.decision() == Verdict.Decision.DENY) {
      return Optional.of(client.deny(wake.guard().explain(verdict)));
    }
    if (!client.hearsBeforeTools()) {
      return Optional.empty();
    }
    return (guardAlone
            ? warning(verdict)
            : wake.reminders().beforeTool(call, verdict).or(wake.reminders()::answer))
        .map(text -> client.inject(event, text));
  }

  private Optional<String> warning(Verdict verdict) {
    return verdict.decision() == Verdict.Decision.WARN
        ? wake.reminders().onWarning(verdict)
        : Optional.empty();
  }

  private Optional<String> tell(HookEvent event, Client client, JsonNode payload) {
    Reminders reminders = wake.reminders();
    Supplier<Optional<String>> lateBriefing =
        () -> client.lastCompaction(payload).flatMap(reminders::afterCompaction);
    // One text a moment, so that each keeps to the budget. What gives way has not been marked as
    // told.
    return switch (event.moment()) {
      case SESSION_START ->
          handedOver(event, client)
              ? Optional.empty()
              : event.text().equals("resume") && client.keepsContextOnResume()
                  ? reminders.atResume()
                  : Optional.of(reminders.atStart());
      case PROMPT ->
          lateBriefing
              .get()
              .or(
                  () ->
                      reminders.onPrompt(
                          event.text(),
                          reminders
                              .answer()
                              .or(
                                  () ->
                                      event.planning()
                                          ? reminders.planCheckOnce()
                                          : Optional.empty())
                              .orElse("")));

      case AFTER_TOOL ->
          lateBriefing
              .get()
              .or(
                  () ->
                      client.hearsBeforeTools()
                          ? Optional.empty()
                          : event
                              .call()
                              .flatMap(
                                  call -> reminders.beforeTool(call, wake.guard().check(call))))
              .or(() -> event.call().flatMap(reminders::afterTool))
              .or(reminders::answer);
      case SUBAGENT_START -> reminders.subagentStarted();
      case BEFORE_TOOL, BEFORE_COMPACTION, SUBAGENT_STOP, TURN_END, SESSION_END, OTHER ->
          Optional.empty();
    };
  }

  /**
   * {@code wake codex} has given this session its briefing. A Codex started from that one's shell
   * has a session id already.
   */
  private boolean handedOver(HookEvent event, Client client) {
    return event.text().equals("startup")
        && invocation.variable("WAKE_BRIEFED").filter(client.name()::equals).isPresent()
        && client.callerOf(invocation.environment()).isEmpty();
  }

  /** A store that cannot be read must not keep the session's start from the spool. */
  private long eventCount() {
    try {
      return wake.status().eventCount();
    } catch (WakeException e) {
      return 0;
    }
  }

  private List<String> openSessions() {
    try {
      return wake.status().sessions().stream().filter(Session::open).map(Session::id).toList();
    } catch (WakeException e) {
      return List.of();
    }
  }

  private void extract(String session) {
    attempt("Nothing was extracted from a session", () -> wake.learning().extract(session));
  }

  private void render(Wake reader) {
    attempt(
        "The rendered files were not refreshed",
        () -> {
          reader.renderProjection();
          reader.renderPages();
        });
  }

  private void attempt(String what, Runnable step) {
    try {
      step.run();
    } catch (WakeException e) {
      Failures.report(invocation, folder, what, e);
    }
  }
}
