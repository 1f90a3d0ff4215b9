package dev.wake.internal.fact;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Event;
import dev.wake.event.Origin;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import java.time.DateTimeException;
import java.util.Optional;

/** A whole event as one JSON object. The keys that the Python tool also wrote have its names. */
public final class EventJson {
  private EventJson() {}

  public static ObjectNode write(Event event) {
    ObjectNode json =
        Json.object()
            .put("event_id", event.id())
            .put("timestamp", Times.format(event.time()))
            .put("type", event.type());
    writeOrigin(event.origin(), json);
    event.subject().ifPresent(subject -> json.put("subject", subject));
    return json.set("payload", Json.parse(event.payload()));
  }

  /** The event, unless something that every event has is missing. */
  public static Optional<Event> read(JsonNode json) {
    Optional<String> id = Json.text(json, "event_id");
    Optional<String> type = Json.text(json, "type");
    if (id.isEmpty() || type.isEmpty() || !json.path("payload").isObject()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          Event.builder()
              .id(id.get())
              .time(Times.parse(json.path("timestamp").asText()))
              .type(type.get())
              .origin(readOrigin(json))
              .subject(Json.text(json, "subject"))
              .payload(Json.compact(json.path("payload")))
              .build());
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  public static void writeOrigin(Origin origin, ObjectNode json) {
    json.put("provider", origin.provider());
    origin.session().ifPresent(session -> json.put("session_id", session));
    origin.agent().ifPresent(agent -> json.put("subagent_id", agent));
    origin.branch().ifPresent(branch -> json.put("branch", branch));
    origin.worktree().ifPresent(worktree -> json.put("worktree", worktree));
  }

  public static Origin readOrigin(JsonNode json) {
    return Origin.builder()
        .provider(Json.text(json, "provider").orElse("unknown"))
        .session(Json.text(json, "session_id"))
        .agent(Json.text(json, "subagent_id"))
        .branch(Json.text(json, "branch"))
        .worktree(Json.text(json, "worktree"))
        .build();
  }
}
