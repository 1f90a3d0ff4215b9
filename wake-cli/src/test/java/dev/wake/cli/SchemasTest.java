package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.wake.cli.fixture.Chat;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.Repository;
import dev.wake.event.Event;
import dev.wake.internal.fact.ChangeKind;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.settings.Setting;
import dev.wake.internal.settings.Toml;
import dev.wake.internal.text.Json;
import dev.wake.item.EntryKind;
import dev.wake.item.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Real output is what {@code schemas/} says. */
class SchemasTest extends InProcess {
  private static final Map<String, String> VALUES =
      Map.of(
          "supersedes",
          "d-1",
          "resolves",
          "BLK-1",
          "severity",
          "soft",
          "priority",
          "1",
          "depends_on",
          "t-1",
          "parent_id",
          "t-1");

  private SchemaRegistry schemas;

  @BeforeEach
  void loadSchemas() throws IOException {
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
  }

  /** Writes every type of event, and gives items every key. */
  private void useEverything() throws IOException {
    Files.writeString(project.resolve("cart.js"), "");
    Files.writeString(project.resolve("adr.md"), "# Use queues\n\nStatus: draft\nDate: 2020-01-02");
    git("init");
    git("add", "cart.js");
    git("-c", "user.name=Dev", "-c", "user.email=dev@example.com", "commit", "-m", "Add a cart");
    ok("log", "decision", "First");
    ok("log", "task-add", "First");
    ok("run", "pause");
    ok("log", "blocked", "First");
    for (EntryKind kind : EntryKind.values()) {
      List<String> arguments = new ArrayList<>(List.of("log", kind.label(), "--json"));
      for (Field field : kind.fields()) {
        arguments.add("--" + field.name().replace('_', '-'));
        arguments.add(VALUES.getOrDefault(field.name(), kind.label()));
      }
      assertValid("item", Json.parse(run(arguments.toArray(String[]::new)).out()));
    }
    for (String name : Repository.payloadNames()) {
      hook(name);
    }
    ok("log", "constraint", "Do not look", "--deny-command", "git status");
    hook("codex/PreToolUse.Bash");
    curate();
  }

  private void curate() {
    ok("log", "decision", "Keep money in cents");
    environment.put("WAKE_PROVIDER", "codex");
    run("log", "decision", "Keep money in floats");
    ok("resolve", json("conflicts").at("/0/id").asText(), "--mode", "keep-both");
    ok("supersede", "d-3", "--by", "d-4");
    ok("scope", "d-4", "--scope", "cart.js");
    ok("review", "d-4", "--action", "persist");
    ok("review", "d-4", "--action", "revisit", "--note", "Floats round");
    ok("withdraw", "r-1", "--reason", "Moot");
    ok("invalidate", "k-1", "--reason", "Wrong");
    ok("log", "decision", "To be erased");
    ok("forget", "d-5", "--yes");
    ok("import", "adr", "adr.md");
  }

  private void git(String... arguments) {
    ProcessBuilder git =
        new ProcessBuilder(Stream.concat(Stream.of("git"), Stream.of(arguments)).toList());
    git.directory(project.toFile()).environment().clear();
    git.environment().putAll(environment);
    assertThat(Machine.finish(git, new byte[0]).status()).isZero();
  }

  private static JsonNode schema(String name) throws IOException {
    return Json.parse(
        Files.readString(Repository.ROOT.resolve("schemas/" + name + ".schema.json")));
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
    useEverything();
    List<Event> events = events();
    List<String> known = new ArrayList<>(EventTypes.PRIVATE);
    Stream.of(EntryKind.values()).map(EntryKind::eventType).forEach(known::add);
    Stream.of(ChangeKind.values()).map(ChangeKind::eventType).forEach(known::add);

    ok("export").lines().forEach(line -> assertValid("event", Json.parse(line)));
    assertThat(events.stream().map(Event::type).distinct())
        .containsExactlyInAnyOrderElementsOf(known);
    assertThat(schema("event").path("allOf").findValuesAsText("const"))
        .containsExactlyInAnyOrderElementsOf(known);
    assertThat(errors("event", EventJson.write(events.get(0)).put("type", "tool_called")))
        .isNotEmpty();
  }

  @Test
  void episodesAreValid() throws IOException {
    useEverything();
    Chat session = chat("full");
    session.works("Resize avatars", "It works. Next step: crop them.", "avatar.js");
    session.prompt("No, keep the originals");
    session.failing("npm test", 1, "not ok 1 - keeps originals");
    session.shell("git commit -am Resize", "[main 1a2b3c4] Resize");

    assertThat(json("sessions"))
        .hasSizeGreaterThan(1)
        .allSatisfy(episode -> assertValid("episode", episode));
  }

  @Test
  void itemsHaveEveryKeyAndNoOther() throws IOException {
    useEverything();
    ObjectNode shared =
        EventJson.write(events().get(0))
            .put("event_id", "theirs")
            .put("author", "dev")
            .put("subagent_id", "a1")
            .put("worktree", "other");
    pipe(Json.compact(shared), "import", "events", "-");
    String older =
        json("list", "decisions", "--all").findParent("superseded_by").path("id").asText();
    String rival = json("log", "decision", "--decision", "A rival").path("id").asText();
    shared
        .put("event_id", "late")
        .put("type", "item_superseded")
        .put("timestamp", "2999-01-01T00:00:00Z");
    shared.putObject("payload").put("item_id", older).put("other_id", rival);
    pipe(Json.compact(shared), "import", "events", "-");
    List<JsonNode> items =
        new ArrayList<>(List.of(json("get", "d-4"), json("audit").at("/stale/0")));
    json("list", "--all").forEach(items::add);
    json("search", "d-4").forEach(items::add);

    items.forEach(item -> assertValid("item", item));
    assertThat(items.stream().flatMap(JsonNode::propertyStream).map(Map.Entry::getKey).distinct())
        .containsExactlyInAnyOrderElementsOf(schema("item").path("properties")::fieldNames);
  }

  @Test
  void theSettingsAreTheCodesWithTheirDefaultsAndLimits() throws IOException {
    JsonNode settings = schema("settings");

    assertValid("settings", Toml.parse("[briefing]\nbudget = 4000\n[capture]\nmessages = false"));
    assertThat(settings.findValues("default")).hasSameSizeAs(Setting.values());
    for (Setting setting : Setting.values()) {
      JsonNode described = settings.at(("." + setting.key()).replace(".", "/properties/"));
      assertThat(json("config"))
          .filteredOn(row -> row.path("key").asText().equals(setting.key()))
          .map(row -> row.path("value"))
          .containsExactly(described.path("default"));
      if (described.has("minimum")) {
        environment.put(setting.variable(), "-1");
        assertThat(run("config").err())
            .contains(
                " from " + described.path("minimum") + " to " + described.path("maximum") + ",");
        environment.remove(setting.variable());
      }
    }
  }

  @Test
  void importReadsWhatItsSchemaAllows() throws IOException {
    ok("log", "decision", "First");
    ObjectNode file = Json.object();
    Map.of(
            "constraints",
            EntryKind.CONSTRAINT,
            "signposts",
            EntryKind.KNOWLEDGE,
            "decisions",
            EntryKind.DECISION,
            "rejections",
            EntryKind.REJECTION)
        .forEach(
            (array, kind) -> {
              ObjectNode entry = file.putArray(array).addObject();
              for (Field field : kind.fields()) {
                String value = VALUES.getOrDefault(field.name(), kind.label());
                entry.put(field.name(), value).put(field.key(), value);
              }
            });

    assertValid("import", file);
    assertThat(pipe(Json.compact(file), "import").out()).startsWith("Added 4 items");
    for (String wrong :
        List.of(
            "{\"tasks\":[]}",
            "{\"signposts\":[{}]}",
            "{\"decisions\":[{\"decision\":\"a\",\"why\":\"b\"}]}")) {
      assertThat(errors("import", Json.parse(wrong))).as(wrong).isNotEmpty();
      assertThat(pipe(wrong, "import").status()).as(wrong).isOne();
    }
  }

  @Test
  void theStatusAndItsFilesAreValid() throws IOException {
    useEverything();
    JsonNode status = json("reduce");

    assertValid("status", status);
    assertValid("task-stack", Json.parse(Files.readString(project.resolve(".wake/stack.json"))));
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
