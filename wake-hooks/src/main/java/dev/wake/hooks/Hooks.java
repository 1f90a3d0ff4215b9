package dev.wake.hooks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.hooks.client.Anchor;
import dev.wake.hooks.client.Client;
import dev.wake.hooks.client.Clients;
import dev.wake.hooks.client.HookEvent;
import dev.wake.hooks.input.Payloads;
import dev.wake.internal.text.Json;
import dev.wake.render.SystemCheck;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * Takes hook payloads from standard input and acts on them. It never fails, and never blocks the
 * agent.
 */
public final class Hooks {
  /** How long a hook waits for its payload, or for the next piece of it. */
  private static final Duration SILENCE = Duration.ofSeconds(3);

  /** How long a command waits for a payload that may not come at all. */
  private static final Duration GLANCE = Duration.ofMillis(200);

  /** How many payloads came, how many events they added, and how many could not be used. */
  public record Tally(long payloads, long stored, long failed) {}

  private final Invocation invocation;
  private long payloads;
  private long stored;
  private long failed;

  public Hooks(Invocation invocation) {
    this.invocation = invocation;
  }

  /** Acts on one payload, and prints the client's own form of reply. */
  public void answer(Client client) {
    try (Payloads input = Payloads.from(invocation.in(), Optional.of(SILENCE))) {
      handle(input.next().orElseGet(Payloads::nothing), Optional.of(client), true);
    }
  }

  /** Acts on a payload or a stream of them, from any client, and replies to none. */
  public Tally ingest() {
    Optional<Client> named = invocation.variable("WAKE_PROVIDER").flatMap(Clients::named);
    try (Payloads input =
        Payloads.from(
            invocation.in(), invocation.inHook() ? Optional.of(SILENCE) : Optional.empty())) {
      for (Optional<Payloads.Frame> frame = input.next(); frame.isPresent(); frame = input.next()) {
        handle(frame.get(), named, false);
      }
    }
    if (payloads == 0) {
      handle(Payloads.nothing(), named, false);
    }
    return new Tally(payloads, stored, failed);
  }

  /** The project, in the session that a payload on standard input names, if one is there. */
  public Wake wakeOfOptionalPayload() {
    try (Payloads input = Payloads.from(invocation.in(), Optional.of(GLANCE))) {
      JsonNode payload =
          input
              .next()
              .map(frame -> Json.parseOrMissing(frame.text()))
              .orElse(MissingNode.getInstance());
      if (Json.text(payload, "session_id").isEmpty()) {
        return invocation.wake();
      }
      Client client =
          invocation
              .variable("WAKE_PROVIDER")
              .flatMap(Clients::named)
              .orElseGet(() -> Clients.senderOf(payload));
      return invocation.wake().as(originOf(payload, client));
    }
  }

  private void handle(Payloads.Frame frame, Optional<Client> named, boolean reply) {
    payloads++;
    Path folder = Anchor.withoutPayload(invocation, named);
    String what =
        reply
            ? "A " + named.orElseThrow().name() + " hook lost its event"
            : "ingest lost the event at line " + frame.line();
    try {
      JsonNode payload = frame.parse();
      Client client = named.orElseGet(() -> Clients.senderOf(payload));
      Anchor anchor = Anchor.of(invocation, client, payload);
      folder = anchor.folder();
      HookEvent event = client.read(payload, anchor);
      try {
        Optional<String> context =
            act(event, invocation.wake(folder, payloads).as(originOf(payload, client)), folder);
        context
            .filter(text -> reply)
            .ifPresent(text -> invocation.out().print(client.inject(event, text)));
      } catch (WakeException e) {
        if (reply && event.moment() == HookEvent.Moment.SESSION_START) {
          invocation.out().print(client.inject(event, SystemCheck.unavailable(e)));
        }
        throw e;
      }
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      failed++;
      WakeException cause = Failures.explain(e);
      Failures.report(invocation, folder, what, cause);
      if (!reply) {
        invocation.err().print("  (the payload at line " + frame.line() + " of the input)\n");
      }
    }
  }

  /** Returns what the model is to be told. */
  private Optional<String> act(HookEvent event, Wake wake, Path folder) {
    switch (event.moment()) {
      case SESSION_START -> {
        // A store that cannot be written to can still brief the session.
        attempt(folder, "A session's start was not recorded", () -> start(wake, event.text()));
        String briefing = wake.briefing();
        render(wake, folder);
        return Optional.of(briefing);
      }
      case PROMPT -> count(wake.recordPrompt(event.text()));
      case AFTER_TOOL -> count(wake.record(event.call().orElseThrow()));
      case TURN_END -> {
        count(wake.recordAnswer(event.text()));
        render(wake, folder);
      }
      case SESSION_END -> {
        count(wake.endSession(event.text()).isPresent());
        wake.snapshot();
        render(wake.as(Origin.of(wake.origin().provider())), folder);
      }
      case OTHER -> {}
    }
    return Optional.empty();
  }

  private void start(Wake wake, String source) {
    long before = wake.status().eventCount();
    count(wake.startSession(source).status().eventCount() > before);
  }

  private void render(Wake wake, Path folder) {
    attempt(
        folder,
        "The rendered files were not refreshed",
        () -> {
          wake.renderProjection();
          wake.renderPages();
        });
  }

  private void attempt(Path folder, String what, Runnable step) {
    try {
      step.run();
    } catch (WakeException e) {
      Failures.report(invocation, folder, what, e);
    }
  }

  private void count(boolean wasStored) {
    stored += wasStored ? 1 : 0;
  }

  private static Origin originOf(JsonNode payload, Client client) {
    return Origin.builder()
        .provider(client.name())
        .session(Json.text(payload, "session_id"))
        .agent(Json.text(payload, "agent_id"))
        .build();
  }
}
