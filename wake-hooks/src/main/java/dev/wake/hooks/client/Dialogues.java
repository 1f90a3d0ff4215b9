package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.event.Message;
import dev.wake.internal.file.FileTail;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the user says in a client's own dialogues, which reaches the model as a tool's result. Any
 * program can print the same words, so they count only from the client's built-in tools.
 */
public final class Dialogues {
  private static final int MAX_PLAN_BYTES = 64 * 1024;
  private static final Pattern REFUSED =
      Pattern.compile(
          "(?:Error: )?(?:The user doesn't want to|Permission for this tool use was denied)"
              + "[^\\n]{0,250}?the user said:\\s*");

  /** The errors of these begin in the client's words, never in a server's or a page's. */
  private static final Pattern BUILT_IN =
      Pattern.compile("Bash|PowerShell|(?:Multi|Notebook)?Edit|Write|Read|Grep|Glob|\\w+PlanMode");

  private static final String APPROVED_PLAN = "## Approved Plan";
  private static final Pattern AFTER_SUMMARY =
      Pattern.compile(
          "\\n+(?:If you need specific details from before|Please continue the conversation from"
              + "|Continue the conversation from)");

  private Dialogues() {}

  static List<Message> ofClaude(JsonNode payload) {
    JsonNode input = payload.path("tool_input");
    JsonNode response = payload.path("tool_response");
    String tool = payload.path("tool_name").asText();
    return switch (payload.path("hook_event_name").asText()) {
      case "PostCompact" -> summary(payload.path("compact_summary").asText(""));
      case "PostToolUseFailure" -> refusal(tool, input, payload.path("error").asText(""));
      case "PostToolUse" ->
          switch (tool) {
            case "ExitPlanMode" -> plan(input, response);
            case "AskUserQuestion" ->
                replies(input, place -> claudesAnswer(input, response, place));
            default -> List.of();
          };
      default -> List.of();
    };
  }

  static List<Message> ofCodex(JsonNode payload) {
    if (!payload.path("tool_name").asText().equals("request_user_input")) {
      return List.of();
    }
    JsonNode input = payload.path("tool_input");
    JsonNode answers = parsed(payload.path("tool_response")).path("answers");
    return replies(
        input,
        place -> {
          JsonNode question = input.path("questions").path(place);
          return question.path("isSecret").asBoolean()
              ? ""
              : String.join(
                  "; ", Json.texts(answers.path(question.path("id").asText()), "answers"));
        });
  }

  static List<Message> ofGemini(JsonNode payload) {
    JsonNode response = payload.path("tool_response");
    String shown = response.path("returnDisplay").asText("");
    return switch (payload.path("tool_name").asText()) {
      case "ask_user" -> {
        JsonNode answers = parsed(response.path("llmContent")).path("answers");
        yield replies(
            payload.path("tool_input"), place -> answers.path(Integer.toString(place)).asText(""));
      }
      case "exit_plan_mode" ->
          shown.startsWith("Feedback: ")
              ? said(Message.Kind.REFUSAL, after("Feedback: ", shown), "the plan")
              : shown.startsWith("Plan approved: ")
                  ? said(Message.Kind.PLAN, planIn(after("Plan approved: ", shown)), "")
                  : List.of();
      default -> List.of();
    };
  }

  /** The reason in the result of a call of Claude Code's, if the user refused it with one. */
  static List<Message> refusal(String tool, JsonNode input, String result) {
    Matcher refused = REFUSED.matcher(result);
    if (!BUILT_IN.matcher(tool).matches() || !refused.lookingAt()) {
      return List.of();
    }
    String file = input.path("file_path").asText(input.path("notebook_path").asText(""));
    String call =
        tool.endsWith("Edit") || tool.equals("Write")
            ? "edit " + file
            : tool.equals("ExitPlanMode") ? "the plan" : input.path("command").asText(tool);
    String reason =
        result.substring(refused.end())
            .split("\\n+(?:<system-reminder>|Note: The user's next message)", 2)[0];
    return said(Message.Kind.REFUSAL, reason, call);
  }

  /** A summary, without the model's notes before it and the client's instructions around it. */
  public static List<Message> summary(String text) {
    int tag = text.lastIndexOf("<summary>");
    int label = text.lastIndexOf("\nSummary:\n");
    String summary =
        tag >= 0
            ? text.substring(tag + "<summary>".length()).replace("</summary>", "")
            : label >= 0
                ? text.substring(label + "\nSummary:\n".length())
                : text.replaceFirst(
                    "^(?:This session is being continued|Another language model started)[^\\n]*",
                    "");
    return said(Message.Kind.SUMMARY, AFTER_SUMMARY.split(summary, 2)[0], "");
  }

  /** The user may have edited it, so the result goes before the input. */
  private static List<Message> plan(JsonNode input, JsonNode response) {
    String text = response.asText("");
    int heading = text.indexOf(APPROVED_PLAN);
    String plan =
        Json.text(response, "plan")
            .or(() -> Json.text(input, "plan"))
            .orElse(heading < 0 ? "" : text.substring(text.indexOf('\n', heading) + 1));
    return said(Message.Kind.PLAN, plan, "");
  }

  /** A transcript may have only the text that the model got: {@code "Question?"="Answer", …}. */
  private static String claudesAnswer(JsonNode input, JsonNode response, int place) {
    String question = input.path("questions").path(place).path("question").asText();
    if (!response.isTextual()) {
      return String.join("; ", Json.texts(response.path("answers"), question));
    }
    String rest = after('"' + question + "\"=\"", response.asText());
    return rest.split("\"(?:, \"|\\. (?:You can now|Read the answers)| user notes:|$)", 2)[0];
  }

  private static List<Message> replies(JsonNode input, IntFunction<String> answerAt) {
    List<Message> replies = new ArrayList<>();
    for (int place = 0; place < input.path("questions").size(); place++) {
      String question = input.path("questions").path(place).path("question").asText("");
      replies.addAll(said(Message.Kind.REPLY, answerAt.apply(place), question));
    }
    return replies;
  }

  /** Gemini CLI names a Markdown file in its own folder of plans, which may be gone by now. */
  private static String planIn(String path) {
    try {
      Path file = Path.of(path.strip());
      return file.isAbsolute() && path.endsWith(".md") && Files.isRegularFile(file)
          ? FileTail.read(file, MAX_PLAN_BYTES).text()
          : "";
    } catch (IOException | InvalidPathException e) {
      return "";
    }
  }

  private static JsonNode parsed(JsonNode value) {
    return value.isTextual() ? Json.parseOrMissing(value.asText()) : value;
  }

  private static String after(String lead, String text) {
    int start = text.indexOf(lead);
    return start < 0 ? "" : text.substring(start + lead.length());
  }

  private static List<Message> said(Message.Kind kind, String text, String about) {
    return text.isBlank() ? List.of() : List.of(new Message(kind, text.strip(), about));
  }
}
