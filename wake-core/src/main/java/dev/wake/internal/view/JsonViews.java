package dev.wake.internal.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.HistoryEntry;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import dev.wake.item.Change;
import dev.wake.item.Conflict;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.Stale;
import dev.wake.status.Activity;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Provenance;
import dev.wake.status.Session;
import dev.wake.status.Stats;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** A status and its items as JSON. */
public final class JsonViews {
  private final ProjectStatus status;

  public JsonViews(ProjectStatus status) {
    this.status = status;
  }

  /** The twelve keys of {@code wake reduce}, each list newest first. */
  public ObjectNode status() {
    ObjectNode json = Json.object().put("objective", status.objective().orElse(null));
    json.set("constraints", all(ItemKind.CONSTRAINT));
    json.set("blocked_on_human", all(ItemKind.BLOCKED));
    json.set("rejected_approaches", all(ItemKind.REJECTION));
    json.set("decisions", all(ItemKind.DECISION));
    json.set("active_tasks", items(newestFirst(status.active(ItemKind.TASK))));
    json.set("completed_tasks", finishedTasks());
    json.putArray("recent_activity")
        .addAll(newestFirst(status.recentActivity()).stream().map(JsonViews::activity).toList());
    json.set("custom_event_types", all(ItemKind.TYPE));
    json.set("custom_events", all(ItemKind.CUSTOM));
    json.set("knowledge_map", all(ItemKind.KNOWLEDGE));
    json.putArray("session_log")
        .addAll(newestFirst(status.sessions()).stream().map(JsonViews::session).toList());
    return json;
  }

  public ArrayNode finishedTasks() {
    return items(
        newestFirst(status.items(ItemKind.TASK)).stream()
            .filter(task -> !task.isActive())
            .toList());
  }

  public ArrayNode items(List<Item> items) {
    return Json.array().addAll(items.stream().map(this::item).toList());
  }

  public ObjectNode item(Item item) {
    ObjectNode json =
        Json.object()
            .put("id", item.id())
            .put("kind", item.kind().label())
            .put("status", item.status().label())
            .put("text", item.text())
            .put("scope", item.scope());
    item.details()
        .forEach(
            (name, value) -> {
              if (name.equals("automatic") || name.equals("persistent")) {
                json.put(name, true);
              } else if ((name.equals("priority") || name.equals("base_changes"))
                  && value.matches("[0-9]{1,9}")) {
                json.put(name, Integer.parseInt(value));
              } else {
                json.put(name, value);
              }
            });
    item.lists().forEach((name, values) -> json.set(name, Json.array(values)));
    item.supersedes().ifPresent(event -> json.put("supersedes", idOf(event)));
    item.supersededBy().ifPresent(event -> json.put("superseded_by", idOf(event)));
    EventJson.writeOrigin(item.origin(), json);
    return json.put("created_at", Times.format(item.createdAt())).put("event_id", item.eventId());
  }

  public ObjectNode provenance(Provenance why) {
    ObjectNode json = Json.object().put("file", why.file());
    why.line().ifPresent(line -> json.put("line", line));
    json.set("items", items(why.items()));
    ArrayNode sessions = json.putArray("sessions");
    for (Provenance.Work work : why.sessions()) {
      ObjectNode session =
          sessions
              .addObject()
              .put("session", work.origin().session().orElse(null))
              .put("provider", work.origin().provider())
              .put("time", Times.format(work.time()))
              .put("edits", work.edits());
      session.set("prompts", Json.array(work.prompts()));
      why.episodeOf(work).ifPresent(episode -> session.set("episode", EpisodeJson.brief(episode)));
    }
    ArrayNode commits = json.putArray("commits");
    why.commits()
        .forEach(
            commit ->
                commits
                    .addObject()
                    .put("hash", commit.hash())
                    .put("author", commit.author())
                    .put("time", Times.format(commit.time()))
                    .put("subject", commit.subject()));
    return json;
  }

  public ArrayNode conflicts(List<Conflict> conflicts) {
    ArrayNode all = Json.array();
    for (Conflict conflict : conflicts) {
      all.addObject()
          .put("id", conflict.id())
          .put("overlap", Math.round(conflict.overlap() * 100) / 100.0)
          .set("items", items(List.of(conflict.older(), conflict.newer())));
    }
    return all;
  }

  public ArrayNode stale(List<Stale> stale) {
    return Json.array()
        .addAll(
            stale.stream()
                .map(
                    found ->
                        item(found.item())
                            .put("stale", found.reason().name().toLowerCase(Locale.ROOT))
                            .put("why", found.explanation()))
                .toList());
  }

  public static ObjectNode entry(HistoryEntry entry) {
    ObjectNode json =
        Json.object()
            .put("kind", entry.kind().name().toLowerCase(Locale.ROOT))
            .put("text", entry.text());
    entry.snippet().ifPresent(snippet -> json.put("snippet", snippet));
    if (!entry.files().isEmpty()) {
      json.set("files", Json.array(entry.files()));
    }
    entry
        .outcome()
        .ifPresent(outcome -> json.put("outcome", outcome.name().toLowerCase(Locale.ROOT)));
    entry.exitCode().ifPresent(code -> json.put("exit_code", code));
    entry.origin().agent().ifPresent(agent -> json.put("subagent_id", agent));
    return json.put("provider", entry.origin().provider())
        .put("session", entry.origin().session().orElse(null))
        .put("time", Times.format(entry.time()))
        .put("event_id", entry.eventId());
  }

  public static ObjectNode stats(Stats stats) {
    ObjectNode json =
        Json.object()
            .put("events", stats.events())
            .put("tool_calls", stats.toolCalls())
            .put("smart_events", stats.smartEvents())
            .put("calls_prevented", stats.callsPrevented())
            .put("conflicts", stats.conflicts())
            .put("reminders", stats.reminders())
            .put("sessions", stats.sessions())
            .put("sessions_covered", stats.sessionsCovered())
            .put("files_changed", stats.filesChanged())
            .put("files_covered", stats.filesCovered());
    ObjectNode items = json.putObject("active_items");
    stats.activeItems().forEach((kind, count) -> items.put(kind.label(), count));
    return json;
  }

  /** What {@code get} prints: the item with its history, or an array where several share the id. */
  public JsonNode found(List<Item> items) {
    ArrayNode all = Json.array();
    for (Item item : items) {
      ObjectNode json = item(item);
      ArrayNode history = json.putArray("history");
      for (Change change : item.history()) {
        ObjectNode step =
            history
                .addObject()
                .put("time", Times.format(change.time()))
                .put("action", change.action())
                .put("provider", change.provider())
                .put("event_id", change.eventId());
        if (!change.note().isEmpty()) {
          step.put("note", change.note());
        }
      }
      all.add(json);
    }
    return all.size() == 1 ? all.get(0) : all;
  }

  private String idOf(String eventId) {
    return status.createdBy(eventId).map(Item::id).orElse(eventId);
  }

  private ArrayNode all(ItemKind kind) {
    return items(newestFirst(status.items(kind)));
  }

  private static ObjectNode activity(Activity activity) {
    ObjectNode json =
        Json.object()
            .put("action", activity.action())
            .put("target", activity.target())
            .put("outcome", activity.outcome().name().toLowerCase(Locale.ROOT))
            .put("signal_level", activity.signal().name().toLowerCase(Locale.ROOT))
            .put("count", activity.count());
    activity.folder().ifPresent(folder -> json.put("folder", folder));
    activity.error().ifPresent(error -> json.put("error", error));
    EventJson.writeOrigin(activity.origin(), json);
    return json.put("time", Times.format(activity.time()));
  }

  public static ObjectNode session(Session session) {
    ObjectNode json = Json.object();
    EventJson.writeOrigin(session.origin(), json);
    return json.put("started_at", Times.format(session.startedAt()))
        .put("ended_at", session.open() ? null : Times.format(session.lastEventAt()))
        .put("events", session.events())
        .put("smart_events", session.smartEvents());
  }

  private static <T> List<T> newestFirst(List<T> oldestFirst) {
    List<T> reversed = new ArrayList<>(oldestFirst);
    Collections.reverse(reversed);
    return reversed;
  }
}
