package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wake.cli.fixture.InProcess;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each MCP tool does what its command does. */
class McpParityTest extends InProcess {
  private static final List<String> OF_THE_MOMENT =
      List.of("event_id", "created_at", "confirmed_at", "time", "kept_beside");

  /** A tool, its arguments with single quotes for double ones, and its command. */
  static List<List<String>> pairs() {
    return """
    wake_log_decision|{'decision':'New','rationale':'Why','rejected':['a'],'supersedes':'d-1','scope':'x/'}|log decision --decision New --rationale Why --rejected a --supersedes d-1 --scope x/
    wake_log_constraint|{'rule':'Rule','severity':'soft','deny_path':['a/**']}|log constraint --rule Rule --severity soft --deny-path a/**
    wake_mark_blocked|{'question':'Which?','context':'Tax'}|log blocked --question Which? --context Tax
    wake_log_rejection|{'approach':'Poll','reason':'Slow'}|log rejection --approach Poll --reason Slow
    wake_log_task_started|{'description':'Sub','parent_id':'t-1'}|log task-start --description Sub --parent-id t-1
    wake_log_task_completed|{'task_id':'t-1'}|log task-done --task-id t-1
    wake_log_knowledge|{'topic':'Tax','summary':'Here','files':['a','b']}|log knowledge --topic Tax --summary Here --files a,b
    wake_save_checkpoint|{'summary':'Half','next_steps':'Rest'}|log checkpoint --summary Half --next-steps Rest
    wake_register_event_type|{'name':'deploy','when_to_log':'Then'}|log register-type --name deploy --when-to-log Then
    wake_log_custom|{'type':'deploy','summary':'Out'}|log custom --type deploy --summary Out
    wake_note|{'text':'Tried polling'}|note Tried polling
    wake_review_item|{'id':'d-1','action':'revisit','note':'Hm'}|review d-1 --action revisit --note Hm
    wake_update_scope|{'id':'d-1','scope':'api/'}|scope d-1 --scope api/
    wake_resolve_conflict|{'id':'CONFLICT','keep':'d-2'}|resolve CONFLICT --keep d-2
    wake_get_state|{}|reduce
    wake_list|{'kind':'decisions','all':true}|list decisions --all
    wake_get|{'id':'D-2'}|get D-2
    wake_search|{'query':'redis'}|search redis
    wake_history|{'query':'refund','since':'2020-01-01'}|history refund --since 2020-01-01
    wake_brief|{'for_plan':'Redis'}|brief --for-plan Redis
    wake_get_conflicts|{}|conflicts
    wake_why|{'path':'.'}|why .
    wake_ready|{}|ready
    wake_stats|{}|stats
    """
        .lines()
        .map(line -> List.of(line.split("\\|", -1)))
        .toList();
  }

  private JsonNode ask(String method, String params) {
    return Json.parse(
        pipe(
                ("{'id':1,'method':'" + method + "','params':" + params + "}").replace('\'', '"'),
                "mcp")
            .out());
  }

  private String call(String tool, String arguments) {
    JsonNode result =
        ask("tools/call", "{'name':'" + tool + "','arguments':" + arguments + "}").path("result");
    assertThat(result.path("isError").asBoolean(true)).as(result.toString()).isFalse();
    return result.at("/content/0/text").asText();
  }

  /** Moves to a new project with a task and a conflict, and returns the conflict's id. */
  private String seed(String name) throws IOException {
    project = Files.createDirectory(project.resolveSibling(name));
    environment.put("WAKE_PROVIDER", "claude");
    ok("log", "decision", "Store sessions in Redis");
    environment.put("WAKE_PROVIDER", "codex");
    run("log", "decision", "Store sessions in PostgreSQL");
    ok("log", "task-start", "Refunds");
    ok("log", "task-add", "Docs");
    pipe(
        "{\"event_id\":\"m\",\"timestamp\":\"2026-01-01\",\"type\":\"message_sent\",\"payload\":{\"role\":\"user\",\"text\":\"Add"
            + " refunds\"}}",
        "import",
        "events",
        "-");
    return json("conflicts").at("/0/id").asText();
  }

  private static JsonNode timeless(JsonNode json) {
    if (json instanceof ObjectNode object) {
      object.remove(OF_THE_MOMENT);
      if (object.path("id").asText().startsWith("cf-")) {
        object.remove("id");
      }
    }
    json.forEach(McpParityTest::timeless);
    return json;
  }

  /** A tool may leave out a key that means nothing to a model, and may differ in no other way. */
  private static void assertPartOf(JsonNode part, JsonNode whole) {
    if (part.isObject()) {
      part.properties()
          .forEach(field -> assertPartOf(field.getValue(), whole.path(field.getKey())));
    } else if (part.isArray()) {
      assertThat(part).hasSameSizeAs(whole);
      IntStream.range(0, part.size()).forEach(i -> assertPartOf(part.get(i), whole.get(i)));
    } else {
      assertThat(part.toString()).isEqualTo(whole.toString());
    }
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void aToolHasItsCommandsResultAndEffect(List<String> pair) throws IOException {
    JsonNode byTool =
        Json.parse(call(pair.get(0), pair.get(1).replace("CONFLICT", seed("by-tool"))));
    JsonNode afterTool = json("list", "--all");
    JsonNode byCommand = json(pair.get(2).replace("CONFLICT", seed("by-command")).split(" ", -1));

    if (byTool instanceof ObjectNode result && result.has("guard")) {
      // The command says this only in its text.
      assertThat(result.remove("guard").asText()).isEqualTo("Warns of changing `a/**`.");
    }
    assertThat(byTool).isNotEmpty();
    assertPartOf(timeless(byTool), timeless(byCommand));
    assertThat(timeless(afterTool).toString())
        .isEqualTo(timeless(json("list", "--all")).toString());
  }

  @Test
  void everyToolIsPairedAndTheirListIsSmall() {
    JsonNode reply = ask("tools/list", "{}");

    assertThat(reply.at("/result/tools"))
        .extracting(tool -> tool.path("name").asText())
        .containsExactlyInAnyOrderElementsOf(pairs().stream().map(pair -> pair.get(0)).toList());
    assertThat(Text.bytes(Json.compact(reply))).isLessThanOrEqualTo(9_000);
  }

  @Test
  void aSessionIsALineUntilItIsAskedFor() {
    chat("earlier").works("Resize uploaded avatars", "They are resized with libvips.", "avatar.js");

    String line =
        call("wake_history", "{'sessions':true,'query':'libvips','since':'7d'}").toString();

    assertThat(line)
        .contains("earlier", "Resize uploaded avatars")
        .doesNotContain("avatar.js")
        .isEqualTo(call("wake_search", "{'query':'libvips','kind':'session'}").toString());
    assertThat(call("wake_get", "{'id':'earlier'}").toString()).contains("avatar.js");
  }

  @Test
  void whatAModelWouldNaturallySendIsUnderstood() {
    call(
        "wake_log_decision",
        "{'decision':'x','scope':['db/','api/'],'alternatives_rejected':['y']}");
    call("wake_log_custom", "{'summary':'Out','details':{'version':2}}");

    assertThat(call("wake_brief", "{'for_file':'db/a.py','for_plan':false}"))
        .contains("d-001", "[\"y\"]");
    assertThat(Json.parse(call("wake_get", "{'item_id':'x-1'}")).path("details").asText())
        .isEqualTo("{\"version\":2}");
  }

  @Test
  void theConflictWarningReachesTheModel() throws IOException {
    seed("shop2");

    assertThat(call("wake_log_decision", "{'decision':'Store sessions in cookies'}"))
        .contains("POTENTIAL CONFLICT with d-002");
  }

  @Test
  void theResourcesAreTheRenderedFilesAndThePromptsTheCommands() throws IOException {
    seed("shop2");
    ok("render-wake-dir");

    for (String uri : ask("resources/list", "{}").findValuesAsText("uri")) {
      String name = uri.substring("wake://".length());
      String text =
          ask("resources/read", "{'uri':'" + uri + "'}").at("/result/contents/0/text").asText();
      String file =
          Files.readString(
              project.resolve(".wake/" + name + (name.equals("stack") ? ".json" : ".md")));
      assertThat(text).isEqualTo(name.equals("stack") ? Json.compact(Json.parse(file)) : file);
    }
    assertThat(ask("resources/list", "{}").findValuesAsText("uri")).hasSize(7);
    assertThat(
            Json.parse(
                    ask("resources/read", "{'uri':'wake://item/d-1'}")
                        .at("/result/contents/0/text")
                        .asText())
                .toString())
        .isEqualTo(json("get", "d-1").toString());
    assertThat(ask("resources/read", "{'uri':'wake://item/d-9'}").at("/error/message").asText())
        .contains("no item");
    for (String prompt : List.of("baseline", "backfill")) {
      assertThat(
              ask("prompts/get", "{'name':'" + prompt + "'}")
                  .at("/result/messages/0/content/text")
                  .asText())
          .isEqualTo(ok(prompt));
    }
  }

  @Test
  void withFiveThousandItemsNoResultPassesTheClientsLimits() throws IOException {
    seed("large");
    for (String provider : List.of("claude", "codex")) {
      ObjectNode items = Json.object();
      for (int i = 0; i < 625; i++) {
        String text = "Store sessions in Redis " + provider + i + " \"語\"".repeat(i % 50 * 4);
        items
            .withArrayProperty("decisions")
            .addObject()
            .put("decision", text)
            .put("rationale", text);
        items.withArrayProperty("constraints").addObject().put("rule", text);
        items.withArrayProperty("rejections").addObject().put("approach", text);
        items.withArrayProperty("signposts").addObject().put("summary", text);
      }
      environment.put("WAKE_PROVIDER", provider);
      assertThat(pipe(Json.compact(items), "import").out()).startsWith("Added 2500 items");
    }
    String conflict = json("conflicts").at("/0/id").asText();

    for (List<String> pair : pairs()) {
      String arguments =
          pair.get(1)
              .replace("'CONFLICT','keep':'d-2'", "'" + conflict + "','mode':'keep-both'")
              .replace("'d-1','action'", "'d-3','action'")
              .replace("'id':'d-1'", "'id':'d-4'");
      // Codex's limit is the lowest, and it escapes the text once more.
      assertThat(Text.bytes(Json.compact(TextNode.valueOf(call(pair.get(0), arguments)))))
          .as(pair.get(0))
          .isLessThan(40_000);
    }
    assertThat(Text.bytes(ask("resources/read", "{'uri':'wake://decisions'}").toString()))
        .isLessThan(40_000);
  }
}
