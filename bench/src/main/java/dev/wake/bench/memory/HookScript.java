package dev.wake.bench.memory;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Works out from a transcript which hooks Claude Code ran. */
final class HookScript {
  private static final String INTERRUPT = "[Request interrupted by user";
  private static final Pattern NOT_SUBMITTED =
      Pattern.compile(
          "<local-command-|<bash-(?:input|stdout|stderr)>|Caveat: The messages below"
              + "|Operation stopped by hook|\\[Request interrupted by user");
  private static final Pattern FROM_CLIENT =
      Pattern.compile("API Error|No response requested\\.|Prompt is too long");

  private final List<JsonNode> lines;
  private final Map<String, JsonNode> calls = new HashMap<>();
  private final Map<String, JsonNode> results = new HashMap<>();

  private HookScript(List<JsonNode> lines) {
    this.lines = lines;
    for (JsonNode line : lines) {
      blocks(line, "tool_use").forEach(call -> calls.put(call.path("id").asText(), call));
      blocks(line, "tool_result")
          .forEach(result -> results.put(result.path("tool_use_id").asText(), result));
    }
  }

  static List<Session.Step> of(List<JsonNode> lines) {
    HookScript script = new HookScript(lines);
    List<Session.Step> steps = new ArrayList<>();
    for (int at = 0; at < lines.size(); at++) {
      steps.add(script.step(at));
    }
    return steps;
  }

  /** The text of a message's content, or of a tool's result. */
  static String text(JsonNode content) {
    return content.isTextual()
        ? content.asText()
        : content
            .valueStream()
            .filter(block -> is(block, "text"))
            .map(block -> block.path("text").asText())
            .collect(joining("\n"));
  }

  static String said(JsonNode line) {
    return text(line.path("message").path("content"));
  }

  private Session.Step step(int at) {
    JsonNode line = lines.get(at);
    List<Hook> before = new ArrayList<>();
    List<Hook> after = new ArrayList<>();
    if (line.path("isSidechain").asBoolean()) {
      return new Session.Step(line, before, after);
    }
    if (line.path("subtype").asText().equals("compact_boundary")) {
      before.add(Hook.of("PreCompact").with("trigger", "auto"));
    } else if (line.path("isCompactSummary").asBoolean()) {
      after.add(Hook.of("SessionStart").with("source", "compact"));
      after.add(
          Hook.of("PostCompact").with("trigger", "auto").with("compact_summary", summary(line)));
    } else if (is(line, "user")) {
      for (JsonNode result : blocks(line, "tool_result").toList()) {
        JsonNode call = calls.get(result.path("tool_use_id").asText());
        if (call != null) {
          ToolHooks.after(call, result, line.path("toolUseResult")).ifPresent(before::add);
        }
      }
      String prompt = prompt(at);
      if (!prompt.isBlank()) {
        before.add(Hook.of("UserPromptSubmit").with("prompt", prompt));
      }
    } else if (is(line, "assistant")) {
      for (JsonNode call : blocks(line, "tool_use").toList()) {
        ToolHooks.before(call, results.get(call.path("id").asText())).ifPresent(after::add);
      }
      if (endsTurn(at)) {
        after.add(Hook.of("Stop").with("last_assistant_message", said(line)));
      }
    }
    return new Session.Step(line, before, after);
  }

  /** Empty if the line did not pass through the prompt hook. */
  private String prompt(int at) {
    String text = said(lines.get(at));
    String start = text.stripLeading();
    if (lines.get(at).path("isMeta").asBoolean() || NOT_SUBMITTED.matcher(start).lookingAt()) {
      return "";
    }
    if (!start.startsWith("<command-")) {
      return text;
    }
    // The client writes a custom command's message first, and a built-in one's name.
    return start.startsWith("<command-message>")
        ? (between(text, "command-name") + " " + between(text, "command-args")).strip()
        : "";
  }

  private boolean endsTurn(int at) {
    JsonNode line = lines.get(at);
    if (said(line).isBlank()
        || FROM_CLIENT.matcher(said(line)).lookingAt()
        || blocks(line, "tool_use").findAny().isPresent()
        || line.path("message").path("stop_reason").asText().equals("tool_use")) {
      return false;
    }
    for (JsonNode next : lines.subList(at + 1, lines.size())) {
      if (is(next, "user")) {
        return blocks(next, "tool_result").findAny().isEmpty() && !said(next).startsWith(INTERRUPT);
      }
      if (is(next, "assistant") && !said(next).startsWith("No response requested")) {
        return false;
      }
    }
    return true;
  }

  /** The summary without the sentences that the client puts around it. */
  private static String summary(JsonNode line) {
    return said(line)
        .replaceFirst("^This session is being continued.*\\s*", "")
        .replaceFirst(
            "(?s)\n(?:If you need specific details from before compaction"
                + "|Please continue the conversation from where).*",
            "");
  }

  private static String between(String text, String tag) {
    int from = text.indexOf("<" + tag + ">");
    int to = text.lastIndexOf("</" + tag + ">");
    return from < 0 || to < from ? "" : text.substring(from + tag.length() + 2, to);
  }

  private static Stream<JsonNode> blocks(JsonNode line, String type) {
    return line.path("message").path("content").valueStream().filter(block -> is(block, type));
  }

  private static boolean is(JsonNode node, String type) {
    return node.path("type").asText().equals(type);
  }
}
