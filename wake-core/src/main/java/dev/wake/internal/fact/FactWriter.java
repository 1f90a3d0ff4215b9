package dev.wake.internal.fact;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Message;
import dev.wake.internal.text.Json;
import dev.wake.item.Field;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;

/** Gives a fact its stored type and payload. */
public final class FactWriter implements Fact.Cases<FactWriter.Written> {
  /** An event's type and its own fields. */
  public record Written(String type, ObjectNode payload) {}

  private FactWriter() {}

  public static Written write(Fact fact) {
    return fact.match(new FactWriter());
  }

  @Override
  public Written logged(Fact.Logged fact) {
    ObjectNode payload = Json.object();
    fact.shortId().ifPresent(id -> payload.put(fact.kind().idKey(), id));
    for (Field field : fact.kind().fields()) {
      String detail = fact.details().get(field.name());
      List<String> list = fact.lists().get(field.name());
      if (list != null) {
        payload.set(field.key(), Json.array(list));
      } else if (detail != null && field.shape() == Field.Shape.NUMBER) {
        payload.put(field.key(), Integer.parseInt(detail));
      } else if (detail != null) {
        payload.put(field.key(), detail);
      }
    }
    Fact.Logged.EXTRAS.forEach(
        name -> putUnlessEmpty(payload, name, fact.details().getOrDefault(name, "")));
    fact.references()
        .forEach(
            (name, ids) ->
                payload.withObjectProperty(FactReader.REFERENCES).set(name, Json.array(ids)));
    return new Written(fact.kind().eventType(), payload);
  }

  @Override
  public Written changed(Fact.Changed fact) {
    ObjectNode payload = Json.object();
    refer(payload, "item", fact.item());
    fact.other().ifPresent(other -> refer(payload, "other", other));
    new TreeMap<>(fact.fields()).forEach((name, value) -> putUnlessEmpty(payload, name, value));
    return new Written(fact.kind().eventType(), payload);
  }

  @Override
  public Written compacting(Fact.Compacting fact) {
    return new Written(EventTypes.COMPACTING, logged(fact.checkpoint()).payload());
  }

  @Override
  public Written reminded(Fact.Reminded fact) {
    return new Written(
        EventTypes.REMINDED,
        Json.object()
            .put("moment", fact.moment())
            .put("bytes", fact.bytes())
            .set("keys", Json.array(fact.keys())));
  }

  @Override
  public Written delegated(Fact.Delegated fact) {
    return fact.stopped()
        ? new Written(
            EventTypes.SUBAGENT_STOPPED,
            Json.object().put("report", fact.report()).set("items", Json.array(fact.items())))
        : new Written(EventTypes.SUBAGENT_STARTED, Json.object());
  }

  @Override
  public Written toolCalled(Fact.ToolCalled fact) {
    ObjectNode payload =
        Json.object()
            .put("tool_name", fact.tool())
            .put("action", fact.action().label())
            .put("outcome", fact.outcome().name().toLowerCase(Locale.ROOT))
            .put("signal_level", fact.signal().name().toLowerCase(Locale.ROOT));
    putUnlessEmpty(payload, "target", fact.target());
    if (!fact.files().isEmpty()) {
      payload.set("files", Json.array(fact.files()));
    }
    if (!fact.removed().isEmpty()) {
      payload.set("removed", Json.array(fact.removed()));
    }
    putUnlessEmpty(payload, "folder", fact.folder());
    fact.exitCode().ifPresent(code -> payload.put("exit_code", code));
    putUnlessEmpty(payload, "error", fact.error());
    putUnlessEmpty(payload, "file_state", fact.fileState());
    fact.results().writeTo(payload);
    return new Written(EventTypes.TOOL_CALLED, payload);
  }

  @Override
  public Written denied(Fact.Denied fact) {
    ObjectNode payload = Json.object().put("tool_name", fact.tool()).put("target", fact.target());
    payload.set(
        "constraint_ids",
        Json.array(fact.constraints().stream().map(Fact.Reference::shortId).toList()));
    payload
        .withObjectProperty(FactReader.REFERENCES)
        .set(
            "constraints",
            Json.array(
                fact.constraints().stream()
                    .flatMap(constraint -> constraint.eventId().stream())
                    .toList()));
    return new Written(EventTypes.DENIED, payload.set("reasons", Json.array(fact.reasons())));
  }

  @Override
  public Written todoChanged(Fact.TodoChanged fact) {
    ObjectNode payload =
        Json.object()
            .put("description", fact.text())
            .put("action", fact.state().name().toLowerCase(Locale.ROOT));
    refer(payload, "item", fact.task());
    putUnlessEmpty(payload, "client_id", fact.key());
    return new Written(EventTypes.TODO, payload);
  }

  @Override
  public Written messageSent(Fact.MessageSent fact) {
    ObjectNode payload =
        Json.object().put("role", fact.fromUser() ? "user" : "assistant").put("text", fact.text());
    if (fact.kind() != Message.Kind.PROMPT && fact.kind() != Message.Kind.ANSWER) {
      payload.put("kind", fact.kind().name().toLowerCase(Locale.ROOT));
    }
    putUnlessEmpty(payload, "about", fact.about());
    return new Written(EventTypes.MESSAGE, payload);
  }

  @Override
  public Written sessionStarted(Fact.SessionStarted fact) {
    ObjectNode payload = Json.object().put("source", fact.source());
    return new Written(
        EventTypes.SESSION_STARTED, fact.anonymous() ? payload.put("anonymous", true) : payload);
  }

  @Override
  public Written sessionEnded(Fact.SessionEnded fact) {
    return new Written(EventTypes.SESSION_ENDED, Json.object().put("reason", fact.reason()));
  }

  @Override
  public Written snapshotTaken(Fact.SnapshotTaken fact) {
    return new Written(
        EventTypes.SNAPSHOT,
        Json.object()
            .put("position", fact.position())
            .put("reducer_version", fact.reducerVersion()));
  }

  @Override
  public Written journaled(Fact.Journaled fact) {
    return new Written(EventTypes.JOURNAL, Json.object().put("summary", fact.summary()));
  }

  @Override
  public Written unknown(Fact.Unknown fact) {
    return new Written(fact.type(), Json.object());
  }

  private static void refer(ObjectNode payload, String name, Fact.Reference reference) {
    payload.put(name + "_id", reference.shortId());
    reference
        .eventId()
        .ifPresent(id -> payload.withObjectProperty(FactReader.REFERENCES).putArray(name).add(id));
  }

  private static void putUnlessEmpty(ObjectNode payload, String key, String text) {
    if (!text.isEmpty()) {
      payload.put(key, text);
    }
  }
}
