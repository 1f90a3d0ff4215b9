package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.hooks.doctor.Finding;
import dev.wake.hooks.wiring.FileEdit;
import dev.wake.hooks.wiring.JsonEntry;
import dev.wake.hooks.wiring.JsonFileEdit;
import dev.wake.hooks.wiring.WithoutPythonHooks;
import dev.wake.internal.project.Variables;
import dev.wake.internal.text.Json;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The adapter for Claude Code. */
final class ClaudeCode implements Client {
  private static final String MCP_FILE = ".mcp.json";
  private static final int TIMEOUT_SECONDS = 20;
  private static final Pattern LEADING_CD =
      Pattern.compile("\\s*cd ['\"]?(?:\\./)?([^/'\"&;\\n][^'\"&;\\n]{0,1000}?)/?['\"]? ?[&;\\n]");
  private static final Pattern EXIT_CODE = Pattern.compile("Exit code (\\d{1,3})\\b\\s*");

  /** A command that was refused has written, tested and committed nothing. */
  private static final Pattern NEVER_RAN =
      Pattern.compile(
          "The user doesn't want to|Claude requested permissions|Permission (?:to use|for this tool"
              + " use) |This (?:Bash )?command (?:requires approval|contains multiple)|.{1,200} was"
              + " blocked\\. For security");

  @Override
  public String name() {
    return "claude";
  }

  @Override
  public String title() {
    return "Claude Code";
  }

  @Override
  public HookEvent read(JsonNode payload, Anchor anchor) {
    return CommonHooks.read(
            payload,
            anchor,
            call -> {
              describeTool(payload, anchor, call);
              if (payload.path("hook_event_name").asText().equals("PostToolUseFailure")) {
                describeFailure(payload, call);
              }
            })
        .saying(Dialogues.ofClaude(payload));
  }

  @Override
  public String inject(HookEvent event, String context) {
    return CommonHooks.inject(event, context);
  }

  @Override
  public List<Message> unreported(Path transcript, String session) {
    return ClaudeTranscript.unreported(transcript, session);
  }

  @Override
  public Optional<Path> transcript(String session, Path folder, Map<String, String> environment) {
    return Optional.of(session)
        .filter(id -> id.matches("[\\w-]+"))
        .map(
            id ->
                home(environment)
                    .resolve("projects")
                    .resolve(folder.toString().replaceAll("[^A-Za-z0-9]", "-"))
                    .resolve(id + ".jsonl"));
  }

  @Override
  public Optional<String> projectVariable() {
    return Optional.of("CLAUDE_PROJECT_DIR");
  }

  @Override
  public Optional<Origin> callerOf(Map<String, String> environment) {
    return Stream.of("CLAUDECODE", "CLAUDE_CODE_SESSION_ID", "CLAUDE_PROJECT_DIR")
        .flatMap(name -> Variables.get(environment, name).stream())
        .findFirst()
        .map(
            any ->
                Origin.builder()
                    .provider(name())
                    .session(Variables.get(environment, "CLAUDE_CODE_SESSION_ID"))
                    .build());
  }

  @Override
  public List<FileEdit> wiring() {
    List<JsonEntry> hooks =
        Stream.concat(CommonHooks.EVENTS.stream(), Stream.of("PostToolUseFailure", "PostCompact"))
            .map(event -> JsonEntry.hook(event, CommonHooks.command(name()), TIMEOUT_SECONDS))
            .toList();
    List<JsonEntry> local = new ArrayList<>(hooks);
    local.add(JsonEntry.listed(List.of("permissions", "allow"), "mcp__wake"));
    // Started in a sub-folder, Claude Code reads only the local file. Where it reads both, it runs
    // an identical command once.
    return List.of(
        new WithoutPythonHooks(new JsonFileEdit(".claude/settings.json", hooks)),
        new WithoutPythonHooks(new JsonFileEdit(".claude/settings.local.json", local)),
        new JsonFileEdit(MCP_FILE, List.of(JsonEntry.mcpServer(Json.object()))));
  }

  @Override
  public boolean hasMcp(Path root) {
    return Json.parseOrMissing(FileEdit.textOrEmpty(root.resolve(MCP_FILE)))
        .path("mcpServers")
        .has("wake");
  }

  @Override
  public boolean hasPlugin(Path root, Map<String, String> environment) {
    Map<String, Boolean> enabled = new HashMap<>();
    settingsFiles(root, environment)
        .map(FileEdit::textOrEmpty)
        .filter(text -> text.contains(CommonHooks.PLUGIN))
        .flatMap(text -> Json.parseOrMissing(text).path("enabledPlugins").propertyStream())
        .filter(plugin -> plugin.getKey().startsWith(CommonHooks.PLUGIN))
        .forEach(plugin -> enabled.putIfAbsent(plugin.getKey(), plugin.getValue().asBoolean()));
    return enabled.containsValue(true);
  }

  /** The one that wins comes first. */
  private static Stream<Path> settingsFiles(Path root, Map<String, String> environment) {
    return Stream.of(
        root.resolve(".claude/settings.local.json"),
        root.resolve(".claude/settings.json"),
        home(environment).resolve("settings.json"));
  }

  private static Path home(Map<String, String> environment) {
    return Variables.get(environment, "CLAUDE_CONFIG_DIR")
        .map(Path::of)
        .orElseGet(() -> Variables.home(environment).resolve(".claude"));
  }

  @Override
  public List<Finding> obstacles(Path root, Map<String, String> environment) {
    List<Finding> found = new ArrayList<>();
    Path home = Variables.home(environment);
    Optional<Path> configured = Variables.get(environment, "CLAUDE_CONFIG_DIR").map(Path::of);
    settingsFiles(root, environment)
        .filter(file -> Json.parseOrMissing(FileEdit.textOrEmpty(file)).has("disableAllHooks"))
        .findFirst()
        .filter(
            file ->
                Json.parseOrMissing(FileEdit.textOrEmpty(file)).path("disableAllHooks").asBoolean())
        .ifPresent(
            file ->
                found.add(
                    Finding.problem(
                        "claude", "disableAllHooks is set in " + file + ".", "Take it out.")));
    JsonNode projects =
        Json.parseOrMissing(FileEdit.textOrEmpty(configured.orElse(home).resolve(".claude.json")))
            .path("projects");
    if (Stream.iterate(root, Objects::nonNull, Path::getParent)
        .noneMatch(
            folder ->
                projects.path(folder.toString()).path("hasTrustDialogAccepted").asBoolean())) {
      found.add(
          Finding.warning(
              "claude",
              "Claude Code does not trust this folder yet, so only `claude -p` runs the hooks.",
              hasMcp(root)
                  ? "Start `claude` here, " + approvals()
                  : "Start `claude` here, and trust this folder."));
    }
    return found;
  }

  @Override
  public String approvals() {
    return "trust this folder, and approve the \"wake\" MCP server when it asks.";
  }

  private static void describeTool(JsonNode payload, Anchor anchor, ToolCall.Builder call) {
    JsonNode input = payload.path("tool_input");
    JsonNode response = payload.path("tool_response");
    List<String> files =
        Json.text(input, "file_path")
            .or(() -> Json.text(input, "notebook_path"))
            .map(anchor::file)
            .stream()
            .toList();
    switch (payload.path("tool_name").asText()) {
      case "Bash", "PowerShell" -> {
        call.kind(ToolCall.Kind.SHELL)
            .output(
                response.asText("")
                    + response.path("stdout").asText("")
                    + Json.text(response, "stderr").map(errors -> "\n" + errors).orElse(""));
        if (!payload.path("hook_event_name").asText().equals("PreToolUse")) {
          call.folder(folderBefore(input.path("command").asText(""), anchor.workingFolder()));
        }
        if (response.path("interrupted").asBoolean()
            || response.has("backgroundTaskId")
            || input.path("run_in_background").asBoolean()) {
          call.outcome(ToolCall.Outcome.UNKNOWN);
        }
      }
      case "Read" ->
          call.kind(ToolCall.Kind.READ)
              .target("")
              .files(files)
              .output(response.path("file").path("content").asText(""));
      case "Write", "Edit", "MultiEdit", "NotebookEdit" ->
          call.kind(ToolCall.Kind.EDIT)
              .target("")
              .files(files)
              .edits(CommonHooks.edits(input, files));
      case "Grep", "Glob" ->
          call.kind(ToolCall.Kind.SEARCH)
              .outcome(foundNothing(response) ? ToolCall.Outcome.EMPTY : ToolCall.Outcome.OK);
      case "EnterPlanMode" -> call.kind(ToolCall.Kind.PLAN);
      case "Agent", "Task" -> call.kind(ToolCall.Kind.DELEGATE);
      case "ToolSearch" -> {
        if (input.path("query").asText().contains("__wake")) {
          call.kind(ToolCall.Kind.WAKE);
        }
      }
      default -> {}
    }
  }

  /**
   * The payload's folder is where the shell is now, which is after the command's own {@code cd}.
   */
  private static String folderBefore(String command, Path now) {
    Matcher cd = LEADING_CD.matcher(command);
    String suffix = cd.lookingAt() ? "/" + cd.group(1) : "";
    String folder = now.toString();
    boolean followed =
        !suffix.isEmpty() && folder.endsWith(suffix) && !new File(folder + suffix).isDirectory();
    return followed ? folder.substring(0, folder.length() - suffix.length() + 1) : folder;
  }

  private static boolean foundNothing(JsonNode response) {
    if (response.isTextual()) {
      return response.asText().isBlank()
          || response.asText().matches("No (?:files|matches) found\\s*");
    }
    return response.path("numFiles").asInt(-1) == 0
        && Stream.of("numLines", "numMatches").allMatch(count -> response.path(count).asInt() == 0)
        && response.path("content").asText("").isBlank();
  }

  private static void describeFailure(JsonNode payload, ToolCall.Builder call) {
    String error = payload.path("error").asText("");
    Matcher code = EXIT_CODE.matcher(error);
    if (code.lookingAt()) {
      call.exitCode(Integer.parseInt(code.group(1))).output(error.substring(code.end()));
    } else {
      call.output(error);
    }
    boolean refused = NEVER_RAN.matcher(error).lookingAt();
    if (refused && payload.path("tool_input").has("command")) {
      call.kind(ToolCall.Kind.OTHER);
    }
    // A call that the user stopped says nothing about whether it works.
    call.outcome(
        refused || payload.path("is_interrupt").asBoolean()
            ? ToolCall.Outcome.UNKNOWN
            : ToolCall.Outcome.FAILED);
  }
}
