package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.event.Message;
import dev.wake.internal.file.FileTail;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Reads the end of a transcript of Claude Code, which runs no hook when the user refuses a call or
 * interrupts a turn.
 */
final class ClaudeTranscript {
  private static final int TAIL_BYTES = 512 * 1024;
  private static final String REASON = "the user said:";
  private static final String ASSISTANT = "\"assistant\"";

  private final String tail;
  private final String session;

  private ClaudeTranscript(String tail, String session) {
    this.tail = tail;
    this.session = session;
  }

  /** The reasons for refusals, and the agent's last words if a call came after them. */
  static List<Message> unreported(Path file, String session) {
    try {
      if (!Files.isRegularFile(file)) {
        return List.of();
      }
      ClaudeTranscript transcript =
          new ClaudeTranscript(FileTail.read(file, TAIL_BYTES).text(), session);
      List<Message> found = transcript.refusals();
      transcript.remark().ifPresent(found::add);
      return found;
    } catch (IOException e) {
      // The hook's own event is still stored, and an import can bring these later.
      return List.of();
    }
  }

  private List<Message> refusals() {
    List<Message> found = new ArrayList<>();
    for (int at = tail.indexOf(REASON); at >= 0; at = tail.indexOf(REASON, endOfLine(at))) {
      for (JsonNode result : blocksAt(at)) {
        if (result.path("is_error").asBoolean()) {
          JsonNode content = result.path("content");
          String text =
              content.isArray() ? content.path(0).path("text").asText() : content.asText();
          call(result.path("tool_use_id").asText())
              .ifPresent(
                  call ->
                      found.addAll(
                          Dialogues.refusal(call.path("name").asText(), call.path("input"), text)));
        }
      }
    }
    return found;
  }

  private Optional<JsonNode> call(String id) {
    int at = id.isEmpty() ? -1 : tail.indexOf(id);
    while (at >= 0) {
      for (JsonNode block : blocksAt(at)) {
        if (block.path("id").asText().equals(id)) {
          return Optional.of(block);
        }
      }
      at = tail.indexOf(id, endOfLine(at));
    }
    return Optional.empty();
  }

  private Optional<Message> remark() {
    boolean called = false;
    for (int at = tail.lastIndexOf(ASSISTANT);
        at >= 0;
        at = tail.lastIndexOf(ASSISTANT, tail.lastIndexOf('\n', at))) {
      JsonNode line = lineAt(at);
      if (!line.path("type").asText().equals("assistant")
          || line.path("isApiErrorMessage").asBoolean()
          || line.at("/message/model").asText().equals("<synthetic>")) {
        continue;
      }
      JsonNode blocks = line.at("/message/content");
      called |= blocks.valueStream().anyMatch(block -> block.has("input"));
      String text =
          blocks
              .valueStream()
              .flatMap(block -> Json.text(block, "text").stream())
              .collect(Collectors.joining("\n"));
      if (!text.isBlank()) {
        return called ? Optional.of(Message.of(Message.Kind.REMARK, text)) : Optional.empty();
      }
    }
    return Optional.empty();
  }

  private JsonNode blocksAt(int at) {
    return lineAt(at).at("/message/content");
  }

  /** Nothing, if the line is a subagent's or was copied from another session. */
  private JsonNode lineAt(int at) {
    JsonNode line =
        Json.parseOrMissing(tail.substring(tail.lastIndexOf('\n', at) + 1, endOfLine(at)));
    return line.path("isSidechain").asBoolean()
            || !line.path("sessionId").asText(session).equals(session)
        ? Json.object()
        : line;
  }

  private int endOfLine(int at) {
    int end = tail.indexOf('\n', at);
    return end < 0 ? tail.length() : end;
  }
}
