package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.shell.CommandLine;
import dev.wake.internal.text.Json;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns the events of {@code codex exec --json}, or of a Codex transcript, into the payloads that
 * its hooks would have got.
 */
public final class CodexStream {
  private String session = "";

  public JsonNode asPayload(JsonNode event) {
    if (event.has("hook_event_name") || event.has("tool_name")) {
      return event;
    }
    JsonNode body = event.path("payload").isObject() ? event.path("payload") : event;
    String type = event.path("type").asText();
    if (type.equals("thread.started") || type.equals("session_meta")) {
      session = Json.text(body, "thread_id").or(() -> Json.text(body, "id")).orElse("");
      return payload("SessionStart");
    }
    return body.path("type").asText().matches("item[._]completed")
        ? completed(body.path("item"))
        : payload("Other");
  }

  private ObjectNode completed(JsonNode item) {
    return switch (item.path("type").asText().replace("_", "").toLowerCase(Locale.ROOT)) {
      case "commandexecution" ->
          tool(item, "Bash", command(item))
              .put("tool_response", item.path("aggregated_output").asText())
              .set("completed_item", item);
      case "filechange" ->
          item.path("status").asText().equals("failed")
              ? payload("Other")
              : tool(item, "apply_patch", patch(item.path("changes")));
      case "mcptoolcall" ->
          tool(
              item, "mcp__" + item.path("server").asText() + "__" + item.path("tool").asText(), "");
      case "agentmessage" ->
          payload("Stop")
              .put("last_assistant_message", String.join("\n", item.findValuesAsText("text")));
      default -> payload("Other");
    };
  }

  /** Without the shell that Codex wraps it in. */
  static String command(JsonNode item) {
    List<String> words =
        item.path("command").isArray()
            ? Json.texts(item, "command")
            : CommandLine.words(item.path("command").asText());
    boolean wrapped = words.size() == 3 && words.get(1).matches("-l?c");
    return wrapped ? words.get(2) : String.join(" ", Json.texts(item, "command"));
  }

  private static String patch(JsonNode changes) {
    Stream<Map.Entry<String, JsonNode>> byPath =
        changes.isArray()
            ? changes.valueStream().map(change -> Map.entry(change.path("path").asText(), change))
            : changes.propertyStream();
    return byPath
        .map(
            change ->
                "*** "
                    + (change
                            .getValue()
                            .path("kind")
                            .asText(change.getValue().path("type").asText())
                            .equals("delete")
                        ? "Delete"
                        : "Update")
                    + " File: "
                    + change.getKey())
        .collect(Collectors.joining("\n"));
  }

  private ObjectNode tool(JsonNode item, String name, String command) {
    // The stream numbers its items anew at each resume. A transcript has the ids that hooks get.
    String id = item.path("id").asText();
    ObjectNode payload =
        payload("PostToolUse")
            .put("tool_name", name)
            .put(
                "tool_use_id",
                id.startsWith("item_") || id.isEmpty() ? id + CommonHooks.digest(item) : id);
    payload.putObject("tool_input").put("command", command);
    return payload;
  }

  private ObjectNode payload(String event) {
    return Json.object().put("hook_event_name", event).put("session_id", session);
  }
}
