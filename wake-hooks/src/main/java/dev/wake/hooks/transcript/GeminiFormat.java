package dev.wake.hooks.transcript;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Gemini CLI's chats: one object with all the messages, or a header and then a line for each, which
 * is written again whenever the message grows.
 */
final class GeminiFormat implements Format {
  private final Replay replay;
  private final Path file;
  private final Set<String> prompts = new HashSet<>();

  GeminiFormat(Replay replay, Path file) {
    this.replay = replay;
    this.file = file;
  }

  static boolean wrote(JsonNode line) {
    return line.has("sessionId") && (line.has("projectHash") || line.path("messages").isArray());
  }

  @Override
  public void read(JsonNode line) {
    if (line.has("sessionId")) {
      introduce(line);
    }
    // A "$set" of the messages is a summary, or a copy of what earlier lines said.
    line.path("messages").forEach(this::message);
    message(line);
  }

  @Override
  public void finish() {
    replay.finish();
  }

  /** A subagent's chat lies in a folder with the name of its parent's session. */
  private void introduce(JsonNode header) {
    Optional<String> id = Json.text(header, "sessionId");
    id.ifPresent(replay::countSession);
    boolean subagent = header.path("kind").asText().equals("subagent");
    Path folder = PrivateFiles.parent(file.toAbsolutePath());
    boolean nested = subagent && folder.getParent() != null && folder.getParent().endsWith("chats");
    replay.session(
        nested ? Optional.of(folder.getFileName().toString()) : id, id.filter(any -> subagent));
    replay.at(header.path("startTime"));
    Stream.iterate(folder, Objects::nonNull, Path::getParent)
        .limit(3)
        .map(above -> Transcripts.head(above.resolve(".project_root")).strip())
        .filter(root -> !root.isEmpty())
        .findFirst()
        .ifPresent(root -> replay.folder(Optional.of(root)));
  }

  private void message(JsonNode message) {
    replay.at(message.path("timestamp"));
    Optional<String> id = Json.text(message, "id");
    switch (Format.type(message)) {
      case "user" -> {
        JsonNode content = message.path("content");
        if (content.findValue("functionResponse") == null && id.map(prompts::add).orElse(true)) {
          replay.prompt(id, Prompts.typed(content));
        }
      }
      case "gemini", "model" -> {
        replay.said(id, Format.text(message.path("content")));
        message.path("toolCalls").forEach(this::call);
      }
      default -> {}
    }
  }

  private void call(JsonNode call) {
    replay.at(call.path("timestamp"));
    String id = replay.call(Json.text(call, "id"), call.path("name").asText(), call.path("args"));
    replay.unsay();
    JsonNode response = call.path("result").findPath("response");
    String status = call.path("status").asText().toLowerCase(Locale.ROOT);
    if (status.equals("cancelled")) {
      replay.abandon(id);
    } else if (status.matches("success|error|")) {
      replay.end(
          id,
          payload -> {
            ObjectNode told =
                payload
                    .putObject("tool_response")
                    .put("llmContent", response.path("output").asText(""))
                    .put("returnDisplay", call.path("resultDisplay").asText(""));
            if (status.equals("error") || response.hasNonNull("error")) {
              told.putObject("error").put("message", response.path("error").asText(""));
            }
          });
    }
  }
}
