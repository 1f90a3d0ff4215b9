package dev.wake.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.Wake;
import dev.wake.event.Origin;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.item.Entry;
import dev.wake.item.Item;
import io.modelcontextprotocol.json.McpJsonDefaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WakeMcpTest {
  private Wake wake;
  private String hello = "";

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    wake =
        Wake.builder(Files.createDirectory(folder.resolve("shop")))
            .environment(Map.of("HOME", folder.toString()))
            .open();
  }

  @AfterEach
  void close() {
    wake.close();
  }

  private JsonNode ask(String line) {
    return Json.parse(
        WakeMcp.shared().answer(line.replace('\'', '"'), hello, () -> wake).orElseThrow());
  }

  private JsonNode call(String tool, String arguments) {
    return ask("{'jsonrpc':'2.0','id':1,'method':'tools/call','params':{'name':'"
            + tool
            + "','arguments':"
            + arguments
            + "}}")
        .path("result");
  }

  private String text(String tool, String arguments) {
    JsonNode result = call(tool, arguments);
    assertThat(result.path("isError").asBoolean()).as(result.toString()).isFalse();
    return result.at("/content/0/text").asText();
  }

  @Test
  void theToolsHaveValidSchemasAndSayWhetherTheyWrite() {
    JsonNode tools = ask("{'jsonrpc':'2.0','id':1,'method':'tools/list'}").at("/result/tools");

    assertThat(tools)
        .hasSizeBetween(21, 24)
        .filteredOn(tool -> tool.at("/annotations/readOnlyHint").asBoolean())
        .extracting(tool -> tool.path("name").asText())
        .contains(
            "wake_get_state", "wake_list", "wake_get", "wake_search", "wake_brief", "wake_stats")
        .noneMatch(
            name -> name.matches(".*_(?:log|mark|save|register|note|review|update|resolve).*"));
    assertThat(
            Stream.of(LogTools.all(), CurationTools.all(), QueryTools.all()).flatMap(List::stream))
        .allMatch(
            tool ->
                McpJsonDefaults.getSchemaValidator()
                    .validateSchema(tool.definition().inputSchema())
                    .valid());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "wake_log_decision|{'decision':'It','rejected':'a, b'}|d-001|rejected|[\"a, b\"]",
        "wake_log_constraint|{'rule':'It','severity':'SOFT'}|c-001|severity|\"soft\"",
        "wake_mark_blocked|{'question':'It','context':null}|BLK-001|kind|\"blocked\"",
        "wake_log_rejection|{'approach':'It','reason':'Slow'}|r-001|reason|\"Slow\"",
        "wake_log_task_started|{'description':'It','task_id':7}|7|status|\"active\"",
        "wake_log_task_completed|{'description':'It'}|t-001|status|\"completed\"",
        "wake_log_knowledge|{'summary':'It','files':['a,b','c']}|k-001|files|[\"a\",\"b\",\"c\"]",
        "wake_save_checkpoint|{'summary':'It','next_steps':['a','b']}|cp-001|next_steps|\"a; b\"",
        "wake_register_event_type|{'name':'It','when_to_log':'Now'}|It|when_to_log|\"Now\"",
        "wake_log_custom|{'type':'deploy','summary':'It'}|x-001|type|\"deploy\""
      })
  void whatALoggingToolWritesCanBeFetchedAndFound(
      String tool, String arguments, String id, String field, String value) {
    assertThat(Json.parse(text(tool, arguments)).path("id").asText()).isEqualTo(id);

    JsonNode item = Json.parse(text("wake_get", "{'id':'" + id + "'}"));
    assertThat(item.path("text").asText()).isEqualTo("It");
    assertThat(Json.compact(item.path(field))).isEqualTo(value);
    assertThat(Json.parse(text("wake_search", "{'query':'it'}")).at("/0/id").asText())
        .isEqualTo(id);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "wake_log_decision|{}|The field decision is missing",
        "wake_log_decision|{'decision':'x','why':'y'}|Its arguments are: decision, rationale",
        "wake_log_decision|{'decision':{'a':1}}|Give plain text",
        "wake_get|{'id':'d-9'}|Call wake_list",
        "wake_list|{'kind':'wishes'}|Use one of: decision",
        "wake_list|{'limit':-1}|whole number",
        "wake_search|{}|query is missing"
      })
  void aBadArgumentIsAToolErrorThatSaysWhatToDo(String tool, String arguments, String advice) {
    JsonNode result = call(tool, arguments);

    assertThat(result.path("isError").asBoolean()).isTrue();
    assertThat(result.at("/content/0/text").asText()).contains(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'id':1,|-32700|null",
        "42|-32600|null",
        "[]|-32600|null",
        "{'id':'a'}|-32600|\"a\"",
        "{'id':2,'method':'server/discover'}|-32601|2",
        "{'id':3,'method':'tools/call','params':{'name':'nope'}}|-32602|3",
        "{'id':4,'method':'tools/call','params':7}|-32602|4"
      })
  void aBadMessageGetsAnErrorReply(String line, int code, String id) {
    JsonNode reply = ask(line);

    assertThat(reply.at("/error/code").asInt()).isEqualTo(code);
    assertThat(Json.compact(reply.path("id"))).isEqualTo(id);
  }

  @Test
  void aWriteIsTheClientsAndNeverAPersons() {
    text("wake_log_decision", "{'decision':'x'}");
    hello = "{\"params\":{\"clientInfo\":{\"name\":\"codex-mcp-client\"}}}";
    text("wake_log_decision", "{'decision':'y'},'_meta':{'sessionId':'s9'}");

    assertThat(wake.status().items())
        .extracting(Item::origin)
        .containsExactly(
            Origin.of("agent"), Origin.builder().provider("codex").session("s9").build());
  }

  @Test
  void longResultsArePagedAndNothingIsOutOfReach() {
    IntStream.range(0, 150)
        .forEach(
            i ->
                wake.log(Entry.decision("語".repeat(20_000)).with("rationale", "\"".repeat(2_000))));
    List<String> ids = new ArrayList<>();
    int offset = 0;
    do {
      String page = text("wake_list", "{'limit':1000,'offset':" + offset + "}");
      assertThat(Text.bytes(page)).isLessThan(25_000);
      JsonNode items = Json.parse(page);
      ids.addAll(items.findValuesAsText("id"));
      offset = items.get(items.size() - 1).path("next_offset").asInt();
    } while (offset > 0);

    assertThat(ids).hasSize(150).doesNotHaveDuplicates();
    assertThat(
            Stream.of(
                text("wake_get_state", "{}"),
                text("wake_get", "{'id':'d-1'}"),
                text("wake_search", "{'query':'語','limit':99}")))
        .allMatch(result -> Text.bytes(result) < 25_000);
    JsonNode state = Json.parse(text("wake_get_state", "{}"));
    assertThat(state.path("decisions").size() + state.at("/omitted/decisions").asInt())
        .isEqualTo(150);
  }
}
