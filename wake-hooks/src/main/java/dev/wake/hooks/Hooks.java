package dev.wake.hooks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.hooks.client.Anchor;
import dev.wake.hooks.client.Client;
import dev.wake.hooks.client.Clients;
import dev.wake.hooks.client.CodexStream;
import dev.wake.hooks.client.HookEvent;
import dev.wake.internal.input.Payloads;
import dev.wake.internal.project.NoHooksMark;
import dev.wake.internal.project.Project;
import dev.wake.internal.settings.Settings;
import dev.wake.internal.text.Json;
import dev.wake.render.SystemCheck;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Takes hook payloads from standard input and acts on them. It never fails, and never blocks the
 * agent.
 */
public final class Hooks {
  /** The variable that the hooks which a run wires set for themselves. */
  public static final String WIRED_BY_RUN = "WAKE_RUN_HOOK";

  /** How long a hook waits for its payload, or for the next piece of it. */
  private static final Duration SILENCE = Duration.ofSeconds(3);

  /** How long a command waits for a payload that may not come at all. */
  private static final Duration GLANCE = Duration.ofMillis(200);

  private static final Pattern BEFORE_TOOL =
      Pattern.compile("\"hook_event_name\" ?: ?\"(?:PreToolUse|BeforeTool)\"");

  /** How many payloads came, how many events they added, and how many could not be used. */
  public record Tally(long payloads, long stored, long failed) {}

  private final Invocation invocation;
  private long payloads;
  private long stored;
  private long failed;
  private boolean guarding;
  private Optional<CodexStream> codexStream = Optional.empty();

  public Hooks(Invocation invocation) {
    this.invocation = invocation;
  }

  /**
   * Acts on a payload if one comes, as the Python tool's separate hook commands did. Without one,
   * it prints what {@code byHand} gives: in a hook as a reply to {@code event}, else as plain text.
   */
  public void answerOr(String event, Supplier<Optional<String>> byHand) {
    try (Payloads input = Payloads.from(invocation.in(), Optional.of(GLANCE))) {
      Optional<Payloads.Frame> frame =
          input.next().filter(first -> Json.parseOrMissing(first.text()).has("hook_event_name"));
      if (frame.isPresent()) {
        handle(frame.get(), Optional.of(Clients.senderOf(frame.get().parse())), true);
      } else if (!invocation.inHook()) {
        byHand.get().ifPresent(invocation.out()::print);
      } else if (!invocation.hooksAreOff()) {
        HookEvent unsent =
            new HookEvent(HookEvent.Moment.OTHER, event, "", Optional.empty(), false);
        byHand
            .get()
            .ifPresent(
                text -> invocation.out().print(Clients.require("claude").inject(unsent, text)));
      }
    }
  }

  /** Acts on one payload, and prints the client's own form of reply. */
  public void answer(Client client) {
    try (Payloads input = Payloads.from(invocation.in(), Optional.of(SILENCE))) {
      Payloads.Frame frame = input.next().orElseGet(Payloads::nothing);
      // A run wires hooks of its own. The project's or a plugin's would say everything again.
      if (!invocation.inRun() || invocation.variable(WIRED_BY_RUN).isPresent()) {
        handle(frame, Optional.of(client), true);
      }
    }
  }

  /**
   * Answers a payload as one that comes before a tool, whether or not it names its event. Without a
   * client, it works out the sender.
   */
  public void guard(Optional<Client> client) {
    guarding = true;
    try (Payloads input = Payloads.from(invocation.in(), Optional.of(SILENCE))) {
      Payloads.Frame frame = input.next().orElseGet(Payloads::nothing);
      handle(
          frame,
          client.or(() -> Optional.of(Clients.senderOf(Json.parseOrMissing(frame.text())))),
          true);
    }
  }

  /** Acts on a payload or a stream of them, from any client, and replies to none. */
  public Tally ingest() {
    return ingest(invocation.variable("WAKE_PROVIDER").flatMap(Clients::named));
  }

  /** The same for what Codex prints with {@code --json}, or writes to its transcript. */
  public Tally ingestCodexStream() {
    codexStream = Optional.of(new CodexStream());
    return ingest(Clients.named("codex"));
  }

  private Tally ingest(Optional<Client> named) {
    CallBatch batch =
        new CallBatch(invocation, frame -> act(frame, named, false, Optional.empty()));
    // In a hook another thread reads the input, and there is only one payload.
    Optional<CallBatch> batching =
        Optional.of(batch).filter(any -> !invocation.inHook() && codexStream.isEmpty());
    try (Payloads input =
        Payloads.from(
            batching.map(open -> open.watching(invocation.in())).orElse(invocation.in()),
            invocation.inHook() ? Optional.of(SILENCE) : Optional.empty())) {
      for (Optional<Payloads.Frame> frame = input.next(); frame.isPresent(); frame = input.next()) {
        payloads++;
        act(frame.get(), named, false, batching);
      }
    } finally {
      batch.flush();
    }
    stored += batch.stored();
    if (payloads == 0 && codexStream.isEmpty()) {
      handle(Payloads.nothing(), named, false);
    }
    return new Tally(payloads, stored, failed);
  }

  /** A project in some session, and why that session began. */
  public record InSession(Wake wake, String source) {}

  /** The session that a payload on standard input names, if one is there, and else the caller's. */
  public InSession sessionOfOptionalPayload() {
    try (Payloads input = Payloads.from(invocation.in(), Optional.of(GLANCE))) {
      JsonNode payload =
          input
              .next()
              .map(frame -> Json.parseOrMissing(frame.text()))
              .orElse(MissingNode.getInstance());
      if (Json.text(payload, "session_id").isEmpty()) {
        return new InSession(invocation.wake(), "startup");
      }
      Client client =
          invocation
              .variable("WAKE_PROVIDER")
              .flatMap(Clients::named)
              .orElseGet(() -> Clients.senderOf(payload));
      return new InSession(
          invocation.wake().as(originOf(payload, client)),
          Json.text(payload, "source").orElse("startup"));
    }
  }

  private void handle(Payloads.Frame frame, Optional<Client> named, boolean reply) {
    payloads++;
    act(frame, named, reply, Optional.empty());
  }

  private void act(
      Payloads.Frame frame, Optional<Client> named, boolean reply, Optional<CallBatch> batch) {
    Path folder = Anchor.withoutPayload(invocation, named);
    String what =
        reply
            ? "A " + named.orElseThrow().name() + " hook lost its event"
            : "ingest lost the event at line " + frame.line();
    try {
      JsonNode parsed = frame.parse();
      if (guarding && parsed instanceof ObjectNode object && !object.has("hook_event_name")) {
        object.put("hook_event_name", "PreToolUse");
      }
      JsonNode payload = codexStream.map(stream -> stream.asPayload(parsed)).orElse(parsed);
      Client client = named.orElseGet(() -> Clients.senderOf(payload));
      Anchor anchor = Anchor.of(invocation, client, payload);
      folder = anchor.folder();
      HookEvent event = client.read(payload, anchor);
      Optional<ToolCall> done =
          event
              .call()
              .filter(
                  call ->
                      event.moment() == HookEvent.Moment.AFTER_TOOL
                          && call.canBeBatched()
                          && event.said().isEmpty());
      if (batch.isPresent() && done.isPresent()) {
        batch.get().add(frame, done.get(), folder, originOf(payload, client));
        return;
      }
      batch.ifPresent(CallBatch::flush);
      try {
        Wake wake = invocation.wake(folder, payloads).as(originOf(payload, client));
        if (wake.upkeep().hooksEnabled()
            && !(reply
                && !guarding
                && new Deliveries(invocation, wake.root()).isSecond(client, event, frame.text()))) {
          Moments moments = new Moments(invocation, folder, wake);
          new Overhearing(invocation, wake).record(event, client, payload);
          stored += moments.record(event) ? 1 : 0;
          what = "A " + client.name() + " hook could not answer";
          if (reply) {
            Optional<String> answer = moments.reply(event, client, payload, guarding);
            if (answer.isEmpty()
                && !frame.whole()
                && event.moment() == HookEvent.Moment.BEFORE_TOOL) {
              throw WakeException.badInput(
                  "The call is too large for the guard to see all of it.",
                  "Write the file in smaller parts.");
            }
            answer.ifPresent(invocation.out()::print);
          }
        }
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
      if (reply && (guarding || BEFORE_TOOL.matcher(frame.text()).find()) && failsClosed(folder)) {
        invocation
            .out()
            .print(
                named
                    .orElseThrow()
                    .deny(
                        "wake denied this call: its guard failed, and fail_closed is set. Tell the"
                            + " user: "
                            + cause.getMessage()));
      }
      if (!reply) {
        invocation.err().print("  (the payload at line " + frame.line() + " of the input)\n");
      }
    }
  }

  private boolean failsClosed(Path folder) {
    Map<String, String> environment = new HashMap<>(invocation.environment());
    environment.remove("WAKE_STORE"); // It may be what is wrong.
    Project project = Project.find(folder, environment);
    return Settings.load(project, environment).failClosed() && !new NoHooksMark(project).isSet();
  }

  private static Origin originOf(JsonNode payload, Client client) {
    return Origin.builder()
        .provider(client.name())
        .session(Json.text(payload, "session_id"))
        .agent(Json.text(payload, "agent_id"))
        .build();
  }
}
