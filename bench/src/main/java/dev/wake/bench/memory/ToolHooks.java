package dev.wake.bench.memory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.text.Json;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The hooks around a tool call, with the response in the shape that Claude Code gives it. */
final class ToolHooks {
  private static final Set<String> READERS = Set.of("Read", "Grep", "Glob");
  private static final int MAX_OUTPUT = 30_000;
  private static final Pattern REFUSED =
      Pattern.compile("The user doesn't want to|Permission to use|\\[Request interrupted by user");
  private static final Pattern TASK = Pattern.compile("Task #(\\w+) created");
  private static final Pattern BACKGROUND = Pattern.compile("Command .{0,40} with ID: (\\w+)");

  private ToolHooks() {}

  static Optional<Hook> before(JsonNode call, @Nullable JsonNode result) {
    return READERS.contains(call.path("name").asText()) || (result != null && wasInvalid(result))
        ? Optional.empty()
        : Optional.of(hook("PreToolUse", call));
  }

  /** The response is rebuilt from the result's text where the transcript has not kept it. */
  static Optional<Hook> after(JsonNode call, JsonNode result, JsonNode kept) {
    String text = HookScript.text(result.path("content"));
    if (!result.path("is_error").asBoolean()) {
      Hook hook = hook("PostToolUse", call);
      hook.payload().set("tool_response", kept.isObject() ? kept : response(hook, text));
      return Optional.of(hook);
    }
    if (wasInvalid(result) || REFUSED.matcher(text).lookingAt()) {
      return Optional.empty();
    }
    Hook hook = hook("PostToolUseFailure", call).with("error", text);
    hook.payload().put("is_interrupt", text.contains("[Request interrupted by user"));
    return Optional.of(hook);
  }

  private static boolean wasInvalid(JsonNode result) {
    return result.path("is_error").asBoolean()
        && HookScript.text(result.path("content")).startsWith("<tool_use_error>");
  }

  private static Hook hook(String event, JsonNode call) {
    Hook hook =
        Hook.of(event)
            .with("tool_name", call.path("name").asText())
            .with("tool_use_id", call.path("id").asText());
    hook.payload().set("tool_input", call.path("input"));
    return hook;
  }

  private static ObjectNode response(Hook call, String text) {
    ObjectNode response = Json.object();
    switch (call.text("tool_name")) {
      case "Bash" -> shell(response, text);
      case "ExitPlanMode" -> response.put("plan", plan(call, text)).put("isAgent", false);
      case "AskUserQuestion" -> answers(response, call, text);
      case "Edit", "MultiEdit", "Write" -> response.put("filePath", call.input("file_path"));
      case "Read" ->
          response.put("type", "text").putObject("file").put("filePath", call.input("file_path"));
      case "TaskCreate" -> {
        Matcher id = TASK.matcher(text);
        if (id.find()) {
          response.putObject("task").put("id", id.group(1)).put("subject", call.input("subject"));
        }
      }
      case "TaskUpdate" -> response.put("success", true).put("taskId", call.input("taskId"));
      default -> response.putArray("content").addObject().put("type", "text").put("text", text);
    }
    return response;
  }

  private static void shell(ObjectNode response, String text) {
    response.put("stderr", "").put("interrupted", false).put("isImage", false);
    Matcher background = BACKGROUND.matcher(text);
    if (background.lookingAt()) {
      response.put("stdout", "").put("backgroundTaskId", background.group(1));
    } else if (text.equals("(Bash completed with no output)")) {
      response.put("stdout", "");
    } else {
      response.put("stdout", text.substring(0, Math.min(text.length(), MAX_OUTPUT)));
    }
  }

  private static String plan(Hook call, String text) {
    int heading = text.indexOf("## Approved Plan");
    return call.input("plan").isEmpty() && heading >= 0
        ? text.substring(text.indexOf('\n', heading) + 1)
        : call.input("plan");
  }

  /** The text reads {@code "question"="answer", "question"="answer". You can now continue}. */
  private static void answers(ObjectNode response, Hook call, String text) {
    JsonNode questions = call.payload().path("tool_input").path("questions");
    response.set("questions", questions);
    ObjectNode answers = response.putObject("answers");
    for (JsonNode each : questions) {
      String question = each.path("question").asText();
      Matcher answer =
          Pattern.compile(
                  Pattern.quote('"' + question + "\"=\"") + "(.*?)\"(?:, \"|\\. You can now|$)",
                  Pattern.DOTALL)
              .matcher(text);
      if (answer.find()) {
        answers.put(question, answer.group(1));
      }
    }
  }
}
