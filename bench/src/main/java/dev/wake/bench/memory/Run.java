package dev.wake.bench.memory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Everything that wake said and stored when one project was replayed.
 *
 * @param items those that were found in what was said, so neither todos nor automatic checkpoints
 */
record Run(
    Corpus corpus,
    List<Replay.Told> told,
    List<JsonNode> items,
    List<JsonNode> events,
    List<Probe> probes) {

  /** Another project's first prompt, and the reminder that it got here. */
  record Probe(String prompt, String reminder) {}

  static Run of(Corpus corpus, List<Hook> foreignPrompts) throws IOException {
    try (Sandbox sandbox = new Sandbox(corpus.root())) {
      List<Replay.Told> told = new ArrayList<>();
      for (Session session : corpus.sessions()) {
        told.add(Replay.play(sandbox, session));
      }
      List<JsonNode> items =
          Json.parse(sandbox.run("", "list", "--json"))
              .valueStream()
              .filter(item -> !item.path("kind").asText().equals("task") && !item.has("automatic"))
              .toList();
      List<JsonNode> events = sandbox.run("", "export").lines().map(Json::parse).toList();
      return new Run(corpus, told, items, events, probe(sandbox, foreignPrompts));
    }
  }

  private static List<Probe> probe(Sandbox sandbox, List<Hook> prompts) throws IOException {
    String session = "00000000-0000-4000-8000-000000000000";
    Path transcript = sandbox.transcript(session);
    sandbox.clock().advance(sandbox.clock().instant().plus(Duration.ofHours(1)));
    sandbox.save();
    List<Probe> probes = new ArrayList<>();
    for (Hook prompt : prompts) {
      sandbox.send(session, transcript, "", Hook.of("SessionStart").with("source", "startup"));
      probes.add(new Probe(prompt.text("prompt"), sandbox.send(session, transcript, "", prompt)));
      sandbox.restore();
    }
    return probes;
  }
}
