package dev.wake.item;

import static dev.wake.item.Field.files;
import static dev.wake.item.Field.scope;
import static dev.wake.item.Field.text;
import static dev.wake.item.Field.texts;

import dev.wake.item.Field.Shape;
import java.util.List;
import java.util.Locale;

/** The Smart Events that can be logged, each with its fields. Later releases may add kinds. */
public enum EntryKind {
  DECISION(
      ItemKind.DECISION,
      "decision_logged",
      "decision_id",
      "decision",
      text("decision", "What was decided"),
      text("rationale", "Why"),
      new Field("rejected", "alternatives_rejected", Shape.TEXTS, "Alternatives turned down"),
      text("supersedes", "Id of the decision it replaces"),
      scope()),
  CONSTRAINT(
      ItemKind.CONSTRAINT,
      "constraint_logged",
      "constraint_id",
      "rule",
      text("rule", "The rule"),
      scope(),
      text("reason", "Why"),
      new Field("severity", "severity", Shape.SEVERITY, "hard (default) or soft"),
      texts("deny_command", "Commands that break it"),
      texts("deny_path", "Globs not to be changed"),
      texts("deny_content", "Regexes not to be written")),
  BLOCKED(
      ItemKind.BLOCKED,
      "blocked_on_human",
      "blocker_id",
      "question",
      text("question", "What a person must answer"),
      text("context", "What it holds up")),
  REJECTION(
      ItemKind.REJECTION,
      "approach_rejected",
      "rejection_id",
      "approach",
      text("approach", "What was tried or considered"),
      text("reason", "Why it fails"),
      text("context", "What it was for"),
      scope()),
  TASK_START(
      ItemKind.TASK,
      "task_started",
      "task_id",
      "description",
      taskFields("Its id; made up if left out")),
  TASK_DONE(
      ItemKind.TASK,
      "task_completed",
      "task_id",
      "description",
      taskFields("The id that it was started with")),
  TASK_ADD(
      ItemKind.TASK,
      "task_added",
      "task_id",
      "description",
      text("description", "The task"),
      text("task_id", "Its id; made up if left out"),
      new Field("priority", "priority", Shape.NUMBER, "0 is the most urgent"),
      new Field("depends_on", "depends_on", Shape.NAMES, "Ids of tasks that come first")),
  KNOWLEDGE(
      ItemKind.KNOWLEDGE,
      "knowledge_logged",
      "knowledge_id",
      "summary",
      text("topic", "A few words"),
      text("summary", "What to know, in about 30 words"),
      files()),
  CHECKPOINT(
      ItemKind.CHECKPOINT,
      "context_checkpoint",
      "checkpoint_id",
      "summary",
      text("summary", "Where the work stands"),
      text("next_steps", "What comes next"),
      files()),
  REGISTER_TYPE(
      ItemKind.TYPE,
      "event_type_registered",
      "name",
      "name",
      text("name", "The type's name"),
      text("description", "What it records"),
      text("when_to_log", "When to log one")),
  CUSTOM(
      ItemKind.CUSTOM,
      "custom_event",
      "custom_id",
      "summary",
      text("type", "The type's name"),
      text("summary", "What happened"),
      text("details", "Anything more")),
  OBJECTIVE(
      ItemKind.OBJECTIVE,
      "objective_set",
      "objective_id",
      "text",
      text("text", "What the project is working towards")),
  ANNOTATION(
      ItemKind.ANNOTATION,
      "human_annotation",
      "annotation_id",
      "text",
      text("text", "The note"),
      text("resolves", "Id of the blocker it answers"));

  private final ItemKind itemKind;
  private final String eventType;
  private final String idKey;
  private final String textField;

  @SuppressWarnings("ImmutableEnumChecker") // List.of
  private final List<Field> fields;

  EntryKind(ItemKind itemKind, String eventType, String idKey, String textField, Field... fields) {
    this.itemKind = itemKind;
    this.eventType = eventType;
    this.idKey = idKey;
    this.textField = textField;
    this.fields = List.of(fields);
  }

  private static Field[] taskFields(String idHelp) {
    return new Field[] {
      text("description", "The task"),
      text("task_id", idHelp),
      text("parent_id", "Id of the task it is part of")
    };
  }

  /** Its name after {@code wake log}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public ItemKind itemKind() {
    return itemKind;
  }

  /** The type of the event that it is stored as. */
  public String eventType() {
    return eventType;
  }

  /** The key of the item's short id in a stored payload. */
  public String idKey() {
    return idKey;
  }

  /** The name of the field that says what the item is. */
  public String textField() {
    return textField;
  }

  public List<Field> fields() {
    return fields;
  }
}
