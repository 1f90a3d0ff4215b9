package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.wake.internal.file.FileTail;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** Looks a finished command up at the end of a Codex transcript. */
final class CodexTranscript {
  private static final int NEAR_BYTES = 32 * 1024;
  private static final int FAR_BYTES = 4 * 1024 * 1024;

  /**
   * Codex writes the line from another task, so on a busy machine it can come just after the hook.
   */
  private static final List<Duration> WAITS =
      List.of(Duration.ZERO, Duration.ofMillis(5), Duration.ofMillis(20), Duration.ofMillis(50));

  private CodexTranscript() {}

  /** The transcript's item for a call, or a missing node. */
  static JsonNode completedItem(String transcript, String callId) {
    try {
      Path file = Path.of(transcript);
      if (callId.isEmpty() || !Files.isRegularFile(file)) {
        return MissingNode.getInstance();
      }
      for (Duration wait : WAITS) {
        LockSupport.parkNanos(wait.toNanos());
        FileTail tail = FileTail.read(file, NEAR_BYTES);
        JsonNode item = find(tail.text(), callId);
        if (item.isMissingNode() && !tail.whole()) {
          item = find(FileTail.read(file, FAR_BYTES).text(), callId);
        }
        if (!item.isMissingNode()) {
          return item;
        }
      }
    } catch (IOException | InvalidPathException e) {
      // The call is still stored, with an unknown outcome.
    }
    return MissingNode.getInstance();
  }

  /** Where the command ran, which the agent may choose for each call. */
  static Optional<String> folderOf(JsonNode item) {
    try {
      return Json.text(item, "cwd")
          .map(cwd -> cwd.startsWith("file:") ? Path.of(URI.create(cwd)) : Path.of(cwd))
          .filter(Files::isDirectory)
          .map(Path::toString);
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static JsonNode find(String lines, String callId) {
    int at = lines.lastIndexOf(callId);
    while (at >= 0) {
      int start = lines.lastIndexOf('\n', at) + 1;
      int end = lines.indexOf('\n', at);
      JsonNode event =
          Json.parseOrMissing(lines.substring(start, end < 0 ? lines.length() : end))
              .path("payload");
      if (event.path("type").asText().equals("item_completed")
          && event.path("item").path("id").asText().equals(callId)) {
        return event.path("item");
      }
      at = lines.lastIndexOf(callId, start - 1);
    }
    return MissingNode.getInstance();
  }
}
