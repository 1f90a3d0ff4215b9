package dev.wake.hooks.transcript;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.text.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Claude Code's transcripts: a line for each block of a message. A subagent's lines are in a file
 * of their own or, in early releases, among its parent's. Progress lines only repeat them.
 */
final class ClaudeFormat implements Format {

  private final Replay replay;
  private String lastMessage = "";

  ClaudeFormat(Replay replay) {
    this.replay = replay;
  }

  static boolean wrote(JsonNode line) {
    return (line.has("type") && line.has("sessionId"))
        || line.has("leafUuid")
        || Format.type(line).equals("file-history-snapshot")
        || (Format.type(line).matches("user|assistant") && line.path("message").isObject());
  }

  @Override
  public void read(JsonNode line) {
    Optional<String> session = Json.text(line, "sessionId").or(() -> Json.text(line, "session_id"));
    session.ifPresent(replay::countSession);
    replay.session(
        session,
        line.path("isSidechain").asBoolean()
            ? Json.text(line, "agentId").or(() -> Optional.of("sidechain"))
            : Json.text(line, "parent_tool_use_id"));
    replay.at(line.path("timestamp"));
    replay.branch(Json.text(line, "gitBranch").filter(branch -> !branch.equals("HEAD")));
    replay.folder(Json.text(line, "cwd"));
    switch (Format.type(line)) {
      case "user" -> user(line);
      case "assistant" -> assistant(line);
      case "attachment" -> {
        JsonNode attachment = line.path("attachment");
        if (Format.type(attachment).equals("queued_command")
            && attachment.path("commandMode").asText("prompt").equals("prompt")) {
          replay.prompt(Json.text(line, "uuid"), Prompts.typed(attachment.path("prompt")));
        }
      }
      default -> {}
    }
  }

  @Override
  public void finish() {
    replay.finish();
  }

  private void user(JsonNode line) {
    JsonNode content = line.path("message").path("content");
    List<JsonNode> results =
        content.valueStream().filter(block -> Format.type(block).equals("tool_result")).toList();
    for (JsonNode result : results) {
      JsonNode details = line.path("toolUseResult");
      replay.end(
          result.path("tool_use_id").asText(),
          payload -> describe(payload, result, results.size() == 1 ? details : result.path("")));
    }
    if (line.path("isCompactSummary").asBoolean()) {
      replay.summary(Json.text(line, "uuid"), Format.text(content));
    } else if (results.isEmpty()
        && Stream.of("isMeta", "isVisibleInTranscriptOnly")
            .noneMatch(flag -> line.path(flag).asBoolean())) {
      replay.prompt(Json.text(line, "uuid"), Prompts.typed(content));
    }
  }

  private static void describe(ObjectNode payload, JsonNode result, JsonNode details) {
    String text = Format.text(result.path("content"));
    if (result.path("is_error").asBoolean()) {
      payload
          .put("hook_event_name", "PostToolUseFailure")
          .put("error", text.replaceAll("</?tool_use_error>", ""))
          .put("is_interrupt", text.startsWith("[Request interrupted"));
    } else if (details.isObject()) {
      payload.set("tool_response", details);
    } else {
      payload.put("tool_response", text);
    }
  }

  private void assistant(JsonNode line) {
    JsonNode message = line.path("message");
    if (line.path("isApiErrorMessage").asBoolean()
        || message.path("model").asText().equals("<synthetic>")) {
      return;
    }
    String text = Format.text(message.path("content"));
    if (!text.isBlank()) {
      String id = message.path("id").asText();
      if (id.isEmpty() || !id.equals(lastMessage)) {
        replay.endTurn();
      }
      lastMessage = id;
      String before = replay.lastSaid();
      // Only the start of an answer is kept, so a long one need not grow.
      if (before.length() < 1 << 16 && !before.endsWith(text)) {
        replay.said(Json.text(line, "uuid"), before.isEmpty() ? text : before + "\n" + text);
      }
    }
    for (JsonNode block : message.path("content")) {
      Optional<String> id = Json.text(block, "id");
      switch (Format.type(block)) {
        case "tool_use" -> replay.call(id, block.path("name").asText(), block.path("input"));
        case "server_tool_use", "mcp_tool_use" ->
            replay.hostedCall(id, block.path("name").asText(), block.path("input"));
        default -> {}
      }
    }
  }
}
