package dev.wake.mcp;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Wake;
import dev.wake.internal.guard.Patterns;
import dev.wake.internal.text.Json;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.item.Field;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The tools that log a Smart Event. Their arguments are the fields of {@code wake log}. */
final class LogTools {
  /** The fields whose names do not say enough. */
  private static final Set<String> EXPLAINED = Set.of("supersedes", "scope", "rejected", "task_id");

  private LogTools() {}

  static List<WakeTool> all() {
    return List.of(
        tool(
            "wake_log_decision",
            EntryKind.DECISION,
            "Record a decision, so that later sessions keep to it."),
        tool("wake_log_constraint", EntryKind.CONSTRAINT, "Record a rule that must be followed."),
        tool(
            "wake_mark_blocked",
            EntryKind.BLOCKED,
            "Record a question that only a person can answer."),
        tool(
            "wake_log_rejection",
            EntryKind.REJECTION,
            "Record an approach that failed, so that no one retries it."),
        tool("wake_log_task_started", EntryKind.TASK_START, "Record that a task has begun."),
        tool("wake_log_task_completed", EntryKind.TASK_DONE, "Record that a task is done."),
        tool(
            "wake_log_knowledge",
            EntryKind.KNOWLEDGE,
            "Record a signpost of about 30 words: where something is, or how it works."),
        tool(
            "wake_save_checkpoint",
            EntryKind.CHECKPOINT,
            "Save where the work stands, for the next session."),
        tool("wake_register_event_type", EntryKind.REGISTER_TYPE, "Define a type of custom event."),
        tool("wake_log_custom", EntryKind.CUSTOM, "Record a custom event."));
  }

  private static WakeTool tool(String name, EntryKind kind, String description) {
    Map<String, Object> properties = new LinkedHashMap<>();
    kind.fields().forEach(field -> properties.put(field.name(), schemaOf(field)));
    // A known task can be named by its id alone.
    List<String> required =
        kind.itemKind() == ItemKind.TASK ? List.of() : List.of(kind.textField());
    return new WakeTool(
        name,
        description,
        false,
        properties,
        required,
        (wake, arguments) -> log(wake, kind, arguments));
  }

  private static Map<String, Object> schemaOf(Field field) {
    String help = EXPLAINED.contains(field.name()) ? field.help() : "";
    return switch (field.shape()) {
      case TEXT -> WakeTool.property("string", help);
      case TEXTS, NAMES -> WakeTool.property("array", help);
      case NUMBER -> WakeTool.property("integer", help);
      case SEVERITY -> {
        Map<String, Object> schema = WakeTool.property("string", help);
        schema.put("enum", List.of("hard", "soft"));
        yield schema;
      }
    };
  }

  private static String log(Wake wake, EntryKind kind, Arguments arguments) {
    Entry entry = Entry.of(kind);
    for (Field field : kind.fields()) {
      entry =
          field.repeats()
              ? entry.with(field.name(), arguments.texts(field.name()).toArray(String[]::new))
              : entry.with(field.name(), arguments.text(field.name()).orElse(""));
    }
    return written(wake, wake.log(entry));
  }

  static String written(Wake wake, Item item) {
    ObjectNode result =
        Json.object()
            .put("id", item.id())
            .put("kind", item.kind().label())
            .put("status", item.status().label());
    Patterns.describe(item).ifPresent(text -> result.put("guard", text));
    List<String> warnings = wake.warnings(item);
    return Json.compact(warnings.isEmpty() ? result : result.set("warnings", Json.array(warnings)));
  }
}
