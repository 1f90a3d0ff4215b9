package dev.wake.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.Activity;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** The stored form of a whole status: JSON under gzip, whose checksum tells a damaged body. */
public final class Snapshots {
  private Snapshots() {}

  public static byte[] encode(ProjectStatus status) {
    ObjectNode json =
        Json.object().put("events", status.eventCount()).put("unknown", status.unknownEventCount());
    json.putArray("items").addAll(status.items().stream().map(Snapshots::write).toList());
    json.putArray("activity")
        .addAll(status.recentActivity().stream().map(Snapshots::write).toList());
    json.putArray("sessions").addAll(status.sessions().stream().map(Snapshots::write).toList());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(Json.compact(json).getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The status, unless the body is damaged. */
  public static Optional<ProjectStatus> decode(byte[] body) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body))) {
      JsonNode json = Json.parse(new String(in.readAllBytes(), UTF_8));
      ProjectStatus.Builder status =
          ProjectStatus.builder()
              .eventCount(json.required("events").asLong())
              .unknownEventCount(json.required("unknown").asLong());
      json.required("items").forEach(item -> status.addItems(item(item)));
      json.required("activity").forEach(activity -> status.addRecentActivity(activity(activity)));
      json.required("sessions").forEach(session -> status.addSessions(session(session)));
      return Optional.of(status.build());
    } catch (IOException | WakeException | IllegalArgumentException | DateTimeException e) {
      return Optional.empty();
    }
  }

  private static ObjectNode write(Item item) {
    ObjectNode json =
        from(item.origin())
            .put("id", item.id())
            .put("short_id", item.shortId())
            .put("event", item.eventId())
            .put("kind", item.kind().name())
            .put("status", item.status().name())
            .put("text", item.text())
            .put("scope", item.scope())
            .put("time", Times.format(item.createdAt()));
    item.supersedes().ifPresent(id -> json.put("supersedes", id));
    item.supersededBy().ifPresent(id -> json.put("superseded_by", id));
    item.details().forEach(json.putObject("details")::put);
    ObjectNode lists = json.putObject("lists");
    item.lists().forEach((name, texts) -> lists.set(name, Json.array(texts)));
    ArrayNode history = json.putArray("history");
    for (Change change : item.history()) {
      history
          .addArray()
          .add(change.eventId())
          .add(Times.format(change.time()))
          .add(change.provider())
          .add(change.action())
          .add(change.note());
    }
    return json;
  }

  private static ObjectNode write(Activity activity) {
    ObjectNode json =
        from(activity.origin())
            .put("action", activity.action())
            .put("target", activity.target())
            .put("signal", activity.signal().name())
            .put("outcome", activity.outcome().name())
            .put("count", activity.count())
            .put("time", Times.format(activity.time()));
    activity.error().ifPresent(error -> json.put("error", error));
    activity.folder().ifPresent(folder -> json.put("folder", folder));
    return json;
  }

  private static ObjectNode write(Session session) {
    return from(session.origin())
        .put("id", session.id())
        .put("time", Times.format(session.startedAt()))
        .put("last_time", Times.format(session.lastEventAt()))
        .put("last_event", session.lastEventId())
        .put("open", session.open())
        .put("anonymous", session.anonymous())
        .put("events", session.events())
        .put("smart_events", session.smartEvents())
        .set("told", Json.array(session.told()));
  }

  private static Item item(JsonNode json) {
    Item.Builder item =
        Item.builder()
            .origin(EventJson.readOrigin(json))
            .id(text(json, "id"))
            .shortId(text(json, "short_id"))
            .eventId(text(json, "event"))
            .kind(ItemKind.valueOf(text(json, "kind")))
            .status(ItemStatus.valueOf(text(json, "status")))
            .text(text(json, "text"))
            .scope(text(json, "scope"))
            .createdAt(Times.parse(text(json, "time")))
            .supersedes(Json.text(json, "supersedes"))
            .supersededBy(Json.text(json, "superseded_by"));
    json.path("details")
        .properties()
        .forEach(detail -> item.putDetails(detail.getKey(), detail.getValue().asText()));
    JsonNode lists = json.path("lists");
    lists
        .fieldNames()
        .forEachRemaining(name -> item.putLists(name, List.copyOf(Json.texts(lists, name))));
    for (JsonNode change : json.path("history")) {
      item.addHistory(
          new Change(
              change.path(0).asText(),
              Times.parse(change.path(1).asText()),
              change.path(2).asText(),
              change.path(3).asText(),
              change.path(4).asText()));
    }
    return item.build();
  }

  private static Activity activity(JsonNode json) {
    return Activity.builder()
        .origin(EventJson.readOrigin(json))
        .action(text(json, "action"))
        .target(text(json, "target"))
        .signal(Signal.valueOf(text(json, "signal")))
        .outcome(ToolCall.Outcome.valueOf(text(json, "outcome")))
        .error(Json.text(json, "error"))
        .folder(Json.text(json, "folder"))
        .count(json.required("count").asInt())
        .time(Times.parse(text(json, "time")))
        .build();
  }

  private static Session session(JsonNode json) {
    return Session.builder()
        .origin(EventJson.readOrigin(json))
        .id(text(json, "id"))
        .startedAt(Times.parse(text(json, "time")))
        .lastEventAt(Times.parse(text(json, "last_time")))
        .lastEventId(text(json, "last_event"))
        .open(json.required("open").asBoolean())
        .anonymous(json.required("anonymous").asBoolean())
        .events(json.required("events").asLong())
        .smartEvents(json.required("smart_events").asLong())
        .told(Json.texts(json, "told"))
        .build();
  }

  private static ObjectNode from(Origin origin) {
    ObjectNode json = Json.object();
    EventJson.writeOrigin(origin, json);
    return json;
  }

  private static String text(JsonNode json, String key) {
    return json.required(key).asText();
  }
}
