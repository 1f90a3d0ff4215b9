package dev.wake.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/** Makes up one session's hook payloads, from those that Claude Code was recorded to send. */
final class Agent {
  private final Bed bed;
  private final Path project;
  private final Prose prose;
  private final String session = UUID.randomUUID().toString();
  private final Map<String, ObjectNode> recorded = new HashMap<>();
  private int calls;

  Agent(Bed bed, Path project, long seed) {
    this.bed = bed;
    this.project = project;
    this.prose = new Prose(seed);
  }

  String start() {
    return Json.compact(payload("SessionStart.startup"));
  }

  String prompt() {
    return Json.compact(
        payload("UserPromptSubmit")
            .put("prompt", "Please fix " + prose.sentence(12) + " in " + prose.file()));
  }

  String answer() {
    return Json.compact(payload("Stop").put("last_assistant_message", prose.sentence(60)));
  }

  String end() {
    return Json.compact(payload("SessionEnd.other"));
  }

  String beforeCommand() {
    return Json.compact(shell("PreToolUse.Bash"));
  }

  String beforeCommand(String command) {
    ObjectNode payload = call("PreToolUse.Bash");
    payload.withObjectProperty("tool_input").put("command", command);
    return Json.compact(payload);
  }

  String beforeEdit() {
    return Json.compact(edit("PreToolUse.Edit"));
  }

  String afterEdit() {
    return Json.compact(edit("PostToolUse.Edit"));
  }

  /** One of at least a size. */
  String afterEdit(int bytes) {
    ObjectNode payload = edit("PostToolUse.Edit");
    String code = prose.code(20);
    payload
        .withObjectProperty("tool_response")
        .put("originalFile", code.repeat(bytes / code.length() + 1));
    return Json.compact(payload);
  }

  /** Reads, edits, searches and commands, of which one in five fails. */
  String afterAnyTool() {
    int kind = prose.below(20);
    if (kind < 5) {
      return afterEdit();
    }
    ObjectNode payload;
    if (kind < 11) {
      payload = call("PostToolUse.Read");
      payload.withObjectProperty("tool_input").put("file_path", project + "/" + prose.file());
      payload.withObject("/tool_response/file").put("content", prose.code(10));
    } else if (kind < 14) {
      payload = call("PostToolUse.Grep");
      payload.withObjectProperty("tool_input").put("pattern", prose.word());
    } else if (prose.below(5) > 0) {
      payload = shell("PostToolUse.Bash");
      payload.withObjectProperty("tool_response").put("stdout", prose.sentence(30));
    } else {
      payload =
          shell("PostToolUseFailure.Bash")
              .put(
                  "error",
                  "Exit code 1\nError: %s\n    at %s:12:3"
                      .formatted(prose.sentence(8), prose.file()));
    }
    return Json.compact(payload);
  }

  private ObjectNode shell(String name) {
    ObjectNode payload = call(name);
    payload
        .withObjectProperty("tool_input")
        .put(
            "command",
            prose.oneOf(
                "npm test -- " + prose.file() + " 2>&1",
                "git status --short",
                "git diff " + prose.folder() + " | head -50",
                "npm run build && npx eslint " + prose.folder(),
                "ls -la " + prose.folder(),
                "git add -A && git commit -m \"" + prose.sentence(6) + "\""));
    return payload;
  }

  private ObjectNode edit(String name) {
    ObjectNode payload = call(name);
    payload
        .withObjectProperty("tool_input")
        .put("file_path", project + "/" + prose.file())
        .put("new_string", prose.code(4));
    return payload;
  }

  /** Each has an id of its own, so that none is dropped as a duplicate. */
  private ObjectNode call(String name) {
    return payload(name).put("tool_use_id", "toolu_" + ++calls);
  }

  private ObjectNode payload(String name) {
    return recorded.computeIfAbsent(name, this::read).deepCopy().put("session_id", session);
  }

  private ObjectNode read(String name) {
    try {
      return (ObjectNode)
          Json.parse(
              Files.readString(
                      bed.repository.resolve("tests/clients/payloads/claude/" + name + ".json"))
                  .replace("/home/dev/shop", project.toString())
                  .replace("/home/dev", bed.scratch + "/home"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
