package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.event.Event;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.settings.Toml;
import dev.wake.internal.text.Json;
import dev.wake.item.EntryKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Real output is what {@code schemas/} says. */
class SchemasTest extends InProcess {
  private SchemaRegistry schemas;

  @BeforeEach
  void useEverything() throws IOException {
    Map<String, String> texts = new HashMap<>();
    for (Path file : PrivateFiles.children(Repository.ROOT.resolve("schemas"))) {
      JsonNode schema = Json.parse(Files.readString(file));
      // Readers must allow new keys, but wake itself writes none that a schema leaves out.
      schema.findParents("type").forEach(SchemasTest::close);
      close(schema);
      schema.path("$defs").forEach(SchemasTest::close);
      texts.put(schema.path("$id").asText(), Json.compact(schema));
    }
    schemas =
        SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12, builder -> builder.schemas(texts));
    ok("log", "decision", "First");
    ok("log", "task-add", "First");
    for (EntryKind kind : EntryKind.values()) {
      List<String> arguments = new ArrayList<>(List.of("log", kind.label()));
      Map<String, String> special =
          Map.of(
              "supersedes",
              "d-1",
              "severity",
              "soft",
              "priority",
              "1",
              "depends_on",
              "t-1",
              "parent_id",
              "t-1");
      kind.fields()
          .forEach(
              field ->
                  arguments.addAll(
                      List.of(
                          "--" + field.name().replace('_', '-'),
                          special.getOrDefault(field.name(), kind.label()))));
      arguments.add("--json");
      assertValid("item", Json.parse(run(arguments.toArray(String[]::new)).out()));
    }
    Repository.payloadNames().forEach(this::hook);
  }

  private static void close(JsonNode schema) {
    if (schema.has("required") && schema.has("properties")) {
      ((ObjectNode) schema).put("additionalProperties", false);
    }
  }

  private List<String> errors(String schema, JsonNode value) {
    return schemas
        .getSchema(SchemaLocation.of("urn:wake:" + schema))
        .validate(Json.compact(value), InputFormat.JSON)
        .stream()
        .map(Object::toString)
        .toList();
  }

  private void assertValid(String schema, JsonNode value) {
    assertThat(errors(schema, value)).isEmpty();
  }

  @Test
  void everyTypeOfEventIsValid() throws IOException {
    List<Event> events = events();
    JsonNode described =
        Json.parse(Files.readString(Repository.ROOT.resolve("schemas/event.schema.json")))
            .path("$defs");

    events.forEach(event -> assertValid("event", EventJson.write(event)));
    assertThat(events.stream().map(Event::type).distinct())
        .containsExactlyInAnyOrderElementsOf(described::fieldNames);
    assertThat(errors("event", EventJson.write(events.get(0)).put("type", "tool_called")))
        .isNotEmpty();
  }

  @Test
  void theStatusAndItsFilesAreValid() throws IOException {
    JsonNode status = json("reduce");

    assertValid("status", status);
    assertValid("item", json("get", "d-1"));
    assertValid("task-stack", Json.parse(Files.readString(project.resolve(".wake/stack.json"))));
    assertValid("settings", Toml.parse("[briefing]\nbudget = 4000\n[capture]\nmessages = false"));
    assertThat(status)
        .noneMatch(section -> section.isNull() || (section.isArray() && section.isEmpty()));
    assertThat(status.fieldNames())
        .toIterable()
        .containsExactly(
            "objective",
            "constraints",
            "blocked_on_human",
            "rejected_approaches",
            "decisions",
            "active_tasks",
            "completed_tasks",
            "recent_activity",
            "custom_event_types",
            "custom_events",
            "knowledge_map",
            "session_log");
    ((ObjectNode) status.at("/decisions/0")).remove("text");
    assertThat(errors("status", status)).isNotEmpty();
  }
}
