package dev.wake.internal.fact;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.text.Json;
import dev.wake.item.EntryKind;
import dev.wake.item.Field;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Reads an event's payload. It never fails: unknown fields are passed over, and the rest is {@link
 * Fact.Unknown}.
 */
public final class FactReader {
  /** The payload key of {@link Fact.Logged#references()}. */
  static final String REFERENCES = "event_refs";

  private FactReader() {}

  public static Fact read(Event event) {
    JsonNode payload = Json.parseOrMissing(event.payload());
    if (!payload.isObject()) {
      return new Fact.Unknown(event.type());
    }
    return switch (event.type()) {
      case EventTypes.TOOL_CALLED ->
          toolCalled(
              payload.has("tool_input") ? PythonEvents.toolCall((ObjectNode) payload) : payload);
      case EventTypes.DENIED -> denied(payload);
      case EventTypes.TODO ->
          reference(payload, "item")
              .<Fact>map(
                  task ->
                      new Fact.TodoChanged(
                          task,
                          text(payload, "description"),
                          text(payload, "client_id"),
                          constant(
                              payload,
                              "action",
                              ToolCall.Todo.State.values(),
                              ToolCall.Todo.State.PENDING)))
              .orElseGet(() -> new Fact.Unknown(event.type()));
      case EventTypes.MESSAGE -> message(payload);
      case EventTypes.SESSION_STARTED ->
          new Fact.SessionStarted(text(payload, "source"), payload.path("anonymous").asBoolean());
      case EventTypes.SESSION_ENDED -> new Fact.SessionEnded(text(payload, "reason"));
      case EventTypes.SNAPSHOT ->
          new Fact.SnapshotTaken(
              payload.path("position").asLong(), payload.path("reducer_version").asInt());
      case EventTypes.COMPACTING ->
          logged(event.type(), EntryKind.CHECKPOINT, payload) instanceof Fact.Logged checkpoint
              ? new Fact.Compacting(checkpoint)
              : new Fact.Unknown(event.type());
      case EventTypes.REMINDED ->
          new Fact.Reminded(
              text(payload, "moment"), Json.texts(payload, "keys"), payload.path("bytes").asInt());
      case EventTypes.SUBAGENT_STARTED, EventTypes.SUBAGENT_STOPPED ->
          new Fact.Delegated(
              event.type().equals(EventTypes.SUBAGENT_STOPPED),
              text(payload, "report"),
              Json.texts(payload, "items"));
      case EventTypes.JOURNAL -> new Fact.Journaled(text(payload, "summary"));
      default -> smart(event, (ObjectNode) payload);
    };
  }

  private static Fact smart(Event event, ObjectNode payload) {
    Optional<ChangeKind> change = ChangeKind.ofType(event.type());
    if (change.isPresent()) {
      return changed(change.get(), payload);
    }
    EntryKind kind = EventTypes.entryKind(event.type());
    if (PythonEvents.wrote(event)) {
      kind = kind == null ? PythonEvents.kindByFields(event.type(), payload) : kind;
      if (kind != null) {
        PythonEvents.modernise(event, kind, payload);
      }
    }
    return kind == null ? new Fact.Unknown(event.type()) : logged(event.type(), kind, payload);
  }

  private static Fact changed(ChangeKind kind, JsonNode payload) {
    Map<String, String> fields = new LinkedHashMap<>();
    ChangeKind.FIELDS.forEach(
        name -> Json.text(payload, name).ifPresent(value -> fields.put(name, value)));
    return reference(payload, "item")
        .<Fact>map(item -> new Fact.Changed(kind, item, reference(payload, "other"), fields))
        .orElseGet(() -> new Fact.Unknown(kind.eventType()));
  }

  private static Optional<Fact.Reference> reference(JsonNode payload, String name) {
    return Json.text(payload, name + "_id")
        .map(
            id ->
                new Fact.Reference(
                    id, Json.texts(payload.path(REFERENCES), name).stream().findFirst()));
  }

  private static Fact logged(String type, EntryKind kind, JsonNode payload) {
    Map<String, String> details = new LinkedHashMap<>();
    Map<String, List<String>> lists = new LinkedHashMap<>();
    for (Field field : kind.fields()) {
      List<String> texts = Json.texts(payload, field.key());
      if (texts.isEmpty()) {
        continue;
      }
      if (field.repeats()) {
        lists.put(field.name(), List.copyOf(texts));
      } else {
        details.put(field.name(), String.join("; ", texts));
      }
    }
    Fact.Logged.EXTRAS.forEach(
        name -> Json.text(payload, name).ifPresent(value -> details.put(name, value)));
    Map<String, List<String>> references = new LinkedHashMap<>();
    JsonNode stored = payload.path(REFERENCES);
    stored.fieldNames().forEachRemaining(name -> references.put(name, Json.texts(stored, name)));
    Fact.Logged fact =
        new Fact.Logged(kind, Json.text(payload, kind.idKey()), details, lists, references);
    return fact.text().isPresent() || fact.shortId().isPresent() ? fact : new Fact.Unknown(type);
  }

  private static Fact message(JsonNode payload) {
    Message.Kind usual =
        text(payload, "role").equals("user") ? Message.Kind.PROMPT : Message.Kind.ANSWER;
    return new Fact.MessageSent(
        constant(payload, "kind", Message.Kind.values(), usual),
        text(payload, "text"),
        text(payload, "about"));
  }

  private static Fact denied(JsonNode payload) {
    Iterator<String> events = Json.texts(payload.path(REFERENCES), "constraints").iterator();
    List<Fact.Reference> constraints = new ArrayList<>();
    Json.texts(payload, "constraint_ids")
        .forEach(
            id ->
                constraints.add(
                    new Fact.Reference(
                        id, events.hasNext() ? Optional.of(events.next()) : Optional.empty())));
    return new Fact.Denied(
        text(payload, "tool_name"),
        text(payload, "target"),
        constraints,
        Json.texts(payload, "reasons"));
  }

  private static Fact toolCalled(JsonNode payload) {
    JsonNode exitCode = payload.path("exit_code");
    return new Fact.ToolCalled(
        text(payload, "tool_name"),
        constant(payload, "action", Action.values(), Action.CALL),
        text(payload, "target"),
        text(payload, "folder"),
        Json.texts(payload, "files"),
        Json.texts(payload, "removed"),
        constant(payload, "outcome", ToolCall.Outcome.values(), ToolCall.Outcome.UNKNOWN),
        exitCode.isIntegralNumber() ? OptionalInt.of(exitCode.asInt()) : OptionalInt.empty(),
        text(payload, "error"),
        constant(payload, "signal_level", Signal.values(), Signal.LOW),
        text(payload, "file_state"),
        Results.read(payload));
  }

  private static String text(JsonNode payload, String key) {
    return Json.text(payload, key).orElse("");
  }

  static <E extends Enum<E>> E constant(JsonNode payload, String key, E[] choices, E otherwise) {
    String name = text(payload, key);
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(name)) {
        return choice;
      }
    }
    return otherwise;
  }
}
