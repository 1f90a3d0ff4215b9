package dev.wake.bench.memory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Plays one session through the hooks. */
final class Replay {
  private static final Duration PAUSE = Duration.ofSeconds(1);

  /** A hook that was run, and the context that it injected. */
  record Exchange(Hook hook, Instant time, String context) {}

  /** All that wake told a session. */
  record Told(Session session, List<Exchange> exchanges) {
    String briefing() {
      return exchanges.get(0).context();
    }

    String answerTo(Hook hook) {
      return exchanges.stream()
          .filter(exchange -> exchange.hook().equals(hook))
          .findFirst()
          .orElseThrow()
          .context();
    }
  }

  private final Sandbox sandbox;
  private final Session session;
  private final Path transcript;
  private final List<Exchange> exchanges = new ArrayList<>();
  private String folder = "";

  private Replay(Sandbox sandbox, Session session) throws IOException {
    this.sandbox = sandbox;
    this.session = session;
    this.transcript = sandbox.transcript(session.id());
  }

  static Told play(Sandbox sandbox, Session session) throws IOException {
    return new Replay(sandbox, session).play();
  }

  private Told play() throws IOException {
    Instant free = sandbox.clock().instant().plus(PAUSE);
    Duration shift =
        free.isAfter(session.start()) ? Duration.between(session.start(), free) : Duration.ZERO;
    try (Writer lines = Files.newBufferedWriter(transcript)) {
      for (Session.Step step : session.steps()) {
        Instant time = step.time().plus(shift);
        folder = step.line().path("cwd").asText(folder);
        sandbox.checkOut(step.line().path("gitBranch").asText());
        if (exchanges.isEmpty()) {
          String source = session.followsClear() ? "clear" : "startup";
          send(List.of(Hook.of("SessionStart").with("source", source)), time);
        }
        send(step.before(), time);
        write(lines, step.line(), sandbox.clock().advance(time));
        send(step.after(), time);
      }
    }
    send(List.of(Hook.of("SessionEnd").with("reason", "other")), sandbox.clock().instant());
    return new Told(session, exchanges);
  }

  private void write(Writer lines, JsonNode line, Instant time) throws IOException {
    ObjectNode moved = Json.object();
    moved.setAll((ObjectNode) line);
    lines.write(
        Json.compact(moved.put("timestamp", time.toString()).put("sessionId", session.id())));
    lines.write('\n');
    lines.flush();
  }

  private void send(List<Hook> hooks, Instant time) throws IOException {
    for (Hook hook : hooks) {
      sandbox.touch(hook);
      Instant now = sandbox.clock().advance(time);
      exchanges.add(new Exchange(hook, now, sandbox.send(session.id(), transcript, folder, hook)));
    }
  }
}
