package dev.wake.internal.fact;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Event;
import dev.wake.event.Origin;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import java.time.DateTimeException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/** A whole event as one JSON object. The keys that the Python tool also wrote have its names. */
public final class EventJson {
  private static final List<String> KEYS =
      List.of(
          "event_id",
          "timestamp",
          "type",
          "provider",
          "author",
          "session_id",
          "subagent_id",
          "branch",
          "worktree",
          "subject",
          "payload");

  private EventJson() {}

  public static ObjectNode write(Event event) {
    ObjectNode json =
        Json.object()
            .put("event_id", event.id())
            .put("timestamp", Times.format(event.time()))
            .put("type", event.type());
    writeOrigin(event.origin(), json);
    event.subject().ifPresent(subject -> json.put("subject", subject));
    event
        .extra()
        .ifPresent(
            extra ->
                Json.parseOrMissing(extra)
                    .properties()
                    .forEach(field -> json.putIfAbsent(field.getKey(), field.getValue())));
    JsonNode payload = Json.parseOrMissing(event.payload());
    return payload.isObject() ? json.set("payload", payload) : json.put("payload", event.payload());
  }

  /** The event, unless something that every event has is missing. */
  public static Optional<Event> read(JsonNode json) {
    Optional<String> id = Json.text(json, "event_id");
    Optional<String> type = Json.text(json, "type");
    JsonNode payload = json.path("payload");
    if (id.isEmpty() || type.isEmpty() || !(payload.isObject() || payload.isTextual())) {
      return Optional.empty();
    }
    ObjectNode extra = Json.object().setAll((ObjectNode) json);
    extra.remove(KEYS);
    try {
      return Optional.of(
          Event.builder()
              .id(id.get())
              .time(Times.parse(json.path("timestamp").asText()).truncatedTo(ChronoUnit.MICROS))
              .type(type.get())
              .origin(readOrigin(json))
              .subject(Json.text(json, "subject"))
              .payload(payload.isObject() ? Json.compact(payload) : payload.asText())
              .extra(extra.isEmpty() ? Optional.empty() : Optional.of(Json.compact(extra)))
              .build());
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  public static void writeOrigin(Origin origin, ObjectNode json) {
    json.put("provider", origin.provider());
    origin.author().ifPresent(author -> json.put("author", author));
    origin.session().ifPresent(session -> json.put("session_id", session));
    origin.agent().ifPresent(agent -> json.put("subagent_id", agent));
    origin.branch().ifPresent(branch -> json.put("branch", branch));
    origin.worktree().ifPresent(worktree -> json.put("worktree", worktree));
  }

  public static Origin readOrigin(JsonNode json) {
    return Origin.builder()
        .provider(Json.text(json, "provider").orElseGet(() -> PythonEvents.providerOf(json)))
        .author(Json.text(json, "author"))
        .session(Json.text(json, "session_id"))
        .agent(Json.text(json, "subagent_id"))
        .branch(Json.text(json, "branch"))
        .worktree(Json.text(json, "worktree"))
        .build();
  }
}
