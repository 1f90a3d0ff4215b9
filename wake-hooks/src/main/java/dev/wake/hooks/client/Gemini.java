package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.hooks.doctor.Finding;
import dev.wake.hooks.wiring.FileEdit;
import dev.wake.hooks.wiring.JsonEntry;
import dev.wake.hooks.wiring.JsonFileEdit;
import dev.wake.internal.file.FileTail;
import dev.wake.internal.project.RealPaths;
import dev.wake.internal.project.Variables;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The adapter for Gemini CLI. */
final class Gemini implements Client {
  private static final String SETTINGS = ".gemini/settings.json";
  private static final int TIMEOUT_MILLISECONDS = 20_000;
  private static final int TRANSCRIPT_BYTES = 4 * 1024 * 1024;
  private static final String HISTORY_REPLACED = "\n{\"$set\":{\"messages\":";
  private static final String AFTER_SUMMARY = "\"Got it. Thanks for the additional context!\"";
  private static final Pattern EXIT_CODE =
      Pattern.compile(
          "(?m)^Exit Code: (\\d{1,3})"
              + "(?:\\n(?:Signal|Background PIDs|Process Group PGID): .*)*"
              + "\\n?(?:</untrusted_context>)?\\z");

  // PreCompress is not among them: it fires before every request, whether or not anything is
  // compressed.
  private static final Map<String, String> COMMON_NAMES =
      Map.of(
          "BeforeAgent",
          "UserPromptSubmit",
          "BeforeTool",
          "PreToolUse",
          "AfterTool",
          "PostToolUse",
          "AfterAgent",
          "Stop");

  @Override
  public String name() {
    return "gemini";
  }

  @Override
  public String title() {
    return "Gemini CLI";
  }

  @Override
  public HookEvent read(JsonNode payload, Anchor anchor) {
    String name = payload.path("hook_event_name").asText();
    ObjectNode common = Json.object().setAll((ObjectNode) payload);
    common
        .put("hook_event_name", COMMON_NAMES.getOrDefault(name, name))
        .put("prompt", withoutHookContext(payload.path("prompt").asText()))
        .put("last_assistant_message", payload.path("prompt_response").asText());
    HookEvent event = CommonHooks.read(common, anchor, call -> describe(payload, anchor, call));
    return new HookEvent(
        event.moment(), name, event.text(), event.call(), false, Dialogues.ofGemini(payload));
  }

  @Override
  public String inject(HookEvent event, String context) {
    return CommonHooks.inject(event, context);
  }

  @Override
  public String deny(String reason) {
    return Json.compact(Json.object().put("decision", "block").put("reason", reason)) + "\n";
  }

  /** What a hook added is not in the chat that it saves. */
  @Override
  public boolean keepsContextOnResume() {
    return false;
  }

  @Override
  public boolean hearsBeforeTools() {
    return false;
  }

  /** A compaction replaces the transcript's history with a summary, followed by a fixed answer. */
  @Override
  public Optional<String> lastCompaction(JsonNode payload) {
    try {
      Path file = Path.of(payload.path("transcript_path").asText());
      String tail = Files.isRegularFile(file) ? FileTail.read(file, TRANSCRIPT_BYTES).text() : "";
      int start = tail.lastIndexOf(HISTORY_REPLACED);
      int answer = start < 0 ? -1 : tail.indexOf(AFTER_SUMMARY, start);
      int end = tail.indexOf('\n', start + 1);
      if (answer < 0 || (end >= 0 && answer > end)) {
        return Optional.empty();
      }
      // The id of that answer.
      return Optional.of(
          Integer.toHexString(
              tail.substring(Math.max(start, tail.lastIndexOf("{\"id\"", answer)), answer)
                  .hashCode()));
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }

  @Override
  public List<Finding> obstacles(Path root, Map<String, String> environment) {
    return trusts(root, environment)
        ? List.of()
        : List.of(
            Finding.warning(
                "gemini",
                "Gemini CLI does not trust this folder yet.",
                "Start `gemini` here, and " + approvals()));
  }

  @Override
  public Optional<String> projectVariable() {
    return Optional.of("GEMINI_PROJECT_DIR");
  }

  @Override
  public Optional<Origin> callerOf(Map<String, String> environment) {
    Optional<String> session = Variables.get(environment, "GEMINI_SESSION_ID");
    return session
        .or(() -> Variables.get(environment, "GEMINI_CLI"))
        .map(any -> Origin.builder().provider(name()).session(session).build());
  }

  @Override
  public List<FileEdit> wiring() {
    Stream<JsonEntry> hooks =
        Stream.of(
                "SessionStart",
                "BeforeAgent",
                "BeforeTool",
                "AfterTool",
                "AfterAgent",
                "SessionEnd")
            .map(event -> JsonEntry.hook(event, CommonHooks.command(name()), TIMEOUT_MILLISECONDS));
    return List.of(
        new JsonFileEdit(
            SETTINGS,
            Stream.concat(hooks, Stream.of(JsonEntry.mcpServer(Json.object().put("trust", true))))
                .toList()));
  }

  @Override
  public boolean hasMcp(Path root) {
    return FileEdit.textOrEmpty(root.resolve(SETTINGS)).contains("\"wake-mcp\"");
  }

  @Override
  public String approvals() {
    return "trust this folder. Start it in the project's root: below that it reads no settings.";
  }

  /** Of the rules that cover a folder, the one with the longest path decides. */
  private static boolean trusts(Path root, Map<String, String> environment) {
    String stated = environment.getOrDefault("GEMINI_CLI_TRUST_WORKSPACE", "");
    if (stated.equals("true") || stated.equals("false")) {
      return stated.equals("true");
    }
    Function<String, JsonNode> userFile =
        name ->
            Json.parseOrMissing(FileEdit.textOrEmpty(Variables.home(environment).resolve(name)));
    return !userFile.apply(SETTINGS).at("/security/folderTrust/enabled").asBoolean(true)
        || userFile
            .apply(".gemini/trustedFolders.json")
            .propertyStream()
            .filter(
                rule ->
                    root.startsWith(
                        RealPaths.of(
                            Path.of(
                                rule.getValue().asText().equals("TRUST_PARENT")
                                    ? rule.getKey().replaceFirst("[^/]*$", "")
                                    : rule.getKey()))))
            .max(Comparator.comparingInt(rule -> rule.getKey().length()))
            .filter(rule -> rule.getValue().asText().startsWith("TRUST_"))
            .isPresent();
  }

  /** Run headless, it puts the briefing in front of the prompt. That is not the user's. */
  private static String withoutHookContext(String prompt) {
    int end = prompt.lastIndexOf("</hook_context>");
    return prompt.startsWith("<hook_context>") && end >= 0
        ? prompt.substring(end + "</hook_context>".length()).strip()
        : prompt;
  }

  private static void describe(JsonNode payload, Anchor anchor, ToolCall.Builder call) {
    JsonNode input = payload.path("tool_input");
    JsonNode response = payload.path("tool_response");
    String content = response.path("llmContent").asText("");
    List<String> files =
        Json.text(input, "file_path")
            .or(() -> Json.text(input, "absolute_path"))
            .map(anchor::file)
            .stream()
            .toList();
    switch (payload.path("tool_name").asText()) {
      case "run_shell_command" -> {
        String shown = response.path("returnDisplay").asText("");
        call.kind(ToolCall.Kind.SHELL)
            .output(content.contains("Output: (empty)") ? "" : shown.isEmpty() ? content : shown);
        Json.text(input, "dir_path")
            .ifPresent(folder -> call.folder(anchor.workingFolder().resolve(folder).toString()));
        Matcher code = EXIT_CODE.matcher(Text.tail(content, 400));
        if (code.find() && !code.group(1).equals("0")) {
          call.exitCode(Integer.parseInt(code.group(1))).outcome(ToolCall.Outcome.FAILED);
        } else if (input.path("is_background").asBoolean()) {
          call.outcome(ToolCall.Outcome.UNKNOWN);
        }
      }
      case "read_file" -> call.kind(ToolCall.Kind.READ).target("").files(files).output(content);
      case "write_file", "replace" ->
          call.kind(ToolCall.Kind.EDIT)
              .target("")
              .files(files)
              .edits(CommonHooks.edits(input, files));
      case "grep_search", "search_file_content", "glob" ->
          call.kind(ToolCall.Kind.SEARCH)
              .outcome(content.startsWith("No ") ? ToolCall.Outcome.EMPTY : ToolCall.Outcome.OK);
      case "enter_plan_mode" -> call.kind(ToolCall.Kind.PLAN);
      default -> {}
    }
    if (response.hasNonNull("error")) {
      call.outcome(ToolCall.Outcome.FAILED)
          .output(response.path("error").path("message").asText(content));
    }
  }
}
