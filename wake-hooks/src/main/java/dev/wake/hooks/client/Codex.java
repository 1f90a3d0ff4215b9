package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.hooks.doctor.Finding;
import dev.wake.hooks.wiring.FileEdit;
import dev.wake.hooks.wiring.JsonEntry;
import dev.wake.hooks.wiring.JsonFileEdit;
import dev.wake.hooks.wiring.MarkdownBlockEdit;
import dev.wake.hooks.wiring.TomlTableEdit;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.patch.Patch;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.Variables;
import dev.wake.internal.settings.Toml;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.internal.text.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The adapter for Codex. */
final class Codex implements Client {
  private static final String CONFIG_FILE = ".codex/config.toml";
  private static final int TIMEOUT_SECONDS = 20;
  private static final int MAX_SESSION_END_SECONDS = 3;

  // Codex strips a server's environment, so env_vars names what decides the store and the bridge.
  private static final String MCP_SERVER =
      """
      [mcp_servers.wake]
      command = "wake-mcp"
      env_vars = ["WAKE_STORE", "WAKE_OUTPUT_DIR", "WAKE_HOME", "WAKE_BRIDGE", "WAKE_PROJECT", "PGPASSWORD", "WAKE_CONFLICT_THRESHOLD", "WAKE_BRIEFING_BUDGET", "WAKE_JAVA", "XDG_STATE_HOME", "XDG_CONFIG_HOME", "JAVA_HOME"]
      default_tools_approval_mode = "approve"
      """;

  private static final String INSTRUCTIONS =
      """
      This project keeps its decisions, constraints and dead ends in wake. Under Codex:

      - A briefing headed `# System Check` arrives at the start of a session, by a hook or through `wake codex`.
        If none came, run `wake render-projection` and read `.wake/projection.md`.
      - Record decisions, constraints, rejected approaches and blockers as they happen, with the `wake` MCP tools
        or with `WAKE_PROVIDER=codex wake log decision --decision "..." --rationale "..."` (see `wake log --help`).
      - If `wake` is not installed, go on without it.
      """;

  @Override
  public String name() {
    return "codex";
  }

  @Override
  public String title() {
    return "Codex";
  }

  @Override
  public HookEvent read(JsonNode payload, Anchor anchor) {
    return CommonHooks.read(
            payload,
            anchor,
            call -> {
              String command =
                  payload.at("/tool_input/command").isArray()
                      ? CodexStream.command(payload.path("tool_input"))
                      : payload.at("/tool_input/command").asText("");
              switch (payload.path("tool_name").asText()) {
                case "Bash", "shell" -> {
                  call.kind(ToolCall.Kind.SHELL).target(command);
                  Json.text(payload.path("tool_input"), "workdir")
                      .ifPresent(
                          folder ->
                              call.folder(
                                  SimpleCommand.from(anchor.workingFolder().toString(), folder)));
                  if (!payload.path("hook_event_name").asText().equals("PreToolUse")) {
                    describeCommand(payload, call);
                  }
                }
                case "collaborationwait_agent", "wait_agent" -> call.kind(ToolCall.Kind.DELEGATE);
                case "apply_patch" -> describePatch(command, anchor, call);
                default -> {}
              }
            })
        .saying(Dialogues.ofCodex(payload));
  }

  @Override
  public String inject(HookEvent event, String context) {
    return CommonHooks.inject(event, context);
  }

  @Override
  public Optional<String> projectVariable() {
    return Optional.empty();
  }

  @Override
  public Optional<Origin> callerOf(Map<String, String> environment) {
    return Variables.get(environment, "CODEX_SESSION_ID")
        .or(() -> Variables.get(environment, "CODEX_THREAD_ID"))
        .map(session -> Origin.builder().provider(name()).session(session).build());
  }

  @Override
  public List<FileEdit> wiring() {
    List<JsonEntry> hooks =
        CommonHooks.EVENTS.stream()
            .map(
                event ->
                    JsonEntry.hook(
                        event,
                        CommonHooks.command(name()),
                        event.equals("SessionEnd") ? MAX_SESSION_END_SECONDS : TIMEOUT_SECONDS))
            .toList();
    return List.of(
        new JsonFileEdit(".codex/hooks.json", hooks),
        new TomlTableEdit(CONFIG_FILE, "/mcp_servers/wake", MCP_SERVER),
        new MarkdownBlockEdit("AGENTS.md", "wake:codex", INSTRUCTIONS));
  }

  @Override
  public boolean hasMcp(Path root) {
    return FileEdit.textOrEmpty(root.resolve(CONFIG_FILE))
        .lines()
        .anyMatch(line -> line.strip().startsWith("[mcp_servers.wake]"));
  }

  @Override
  public boolean hasPlugin(Path root, Map<String, String> environment) {
    String config = FileEdit.textOrEmpty(usersConfig(environment));
    try {
      return config.contains(CommonHooks.PLUGIN)
          && Toml.parse(config)
              .path("plugins")
              .propertyStream()
              .anyMatch(
                  plugin ->
                      plugin.getKey().startsWith(CommonHooks.PLUGIN)
                          && plugin.getValue().path("enabled").asBoolean(true));
    } catch (WakeException e) {
      return false;
    }
  }

  private static Path usersConfig(Map<String, String> environment) {
    return Variables.get(environment, "CODEX_HOME")
        .map(Path::of)
        .orElseGet(() -> Variables.home(environment).resolve(".codex"))
        .resolve("config.toml");
  }

  /** Whether the user has approved a start hook from a source, which is a file or a plugin. */
  private static boolean isReviewed(JsonNode config, String source) {
    return config
        .path("hooks")
        .path("state")
        .propertyStream()
        .anyMatch(
            hook ->
                hook.getKey().startsWith(source)
                    && hook.getKey().contains(":session_start:")
                    && hook.getValue().has("trusted_hash")
                    && hook.getValue().path("enabled").asBoolean(true));
  }

  @Override
  public List<Finding> obstacles(Path root, Map<String, String> environment) {
    Path file = usersConfig(environment);
    JsonNode config;
    try {
      config = Toml.parse(FileEdit.textOrEmpty(file));
    } catch (WakeException e) {
      return List.of(Finding.problem("codex", file + ": " + e.getMessage() + ".", "Correct it."));
    }
    // The plugin's hooks are the user's own, and need no trust in the project.
    if (hasPlugin(root, environment)) {
      if (isReviewed(config, CommonHooks.PLUGIN)) {
        return List.of();
      } else if (!hasMcp(root)) {
        return List.of(notReviewed());
      }
    }
    // Codex keeps a worktree's trust under the main checkout.
    List<Path> folders = List.of(root, PrivateFiles.parent(Project.find(root, environment).data()));
    if (folders.stream()
        .flatMap(folder -> Stream.iterate(folder, Objects::nonNull, Path::getParent))
        .noneMatch(
            folder ->
                config
                    .path("projects")
                    .path(folder.toString())
                    .path("trust_level")
                    .asText()
                    .equals("trusted"))) {
      return List.of(
          Finding.warning(
              "codex",
              "Codex does not trust this project yet, so it ignores .codex/.",
              "Start `codex` here, " + approvals()));
    }
    return folders.stream()
            .anyMatch(folder -> isReviewed(config, folder.resolve(".codex/hooks.json") + ":"))
        ? List.of()
        : List.of(notReviewed());
  }

  private static Finding notReviewed() {
    return Finding.warning(
        "codex",
        "wake's hooks are not reviewed in Codex, which skips them silently.",
        "Start `codex` here, and review them with /hooks.");
  }

  @Override
  public String approvals() {
    return "trust this project, then review wake's hooks with /hooks. Until then Codex skips them"
        + " silently.";
  }

  private static void describePatch(String patch, Anchor anchor, ToolCall.Builder call) {
    call.kind(ToolCall.Kind.EDIT).target("");
    for (Patch.FileChange change : Patch.parse(patch)) {
      String file = anchor.file(change.path());
      call.addFiles(file);
      if (change.removed()) {
        call.addRemovedFiles(file);
      } else {
        call.addEdits(new ToolCall.Edit(file, change.removedText(), change.addedText()));
      }
    }
  }

  /** The payload has only the output. The exit code is in the transcript. */
  private static void describeCommand(JsonNode payload, ToolCall.Builder call) {
    call.output(payload.path("tool_response").asText(""));
    JsonNode item =
        payload.has("completed_item")
            ? payload.path("completed_item")
            : CodexTranscript.completedItem(
                payload.path("transcript_path").asText(""), payload.path("tool_use_id").asText(""));
    JsonNode code = item.path("exit_code");
    if (code.isIntegralNumber()) {
      call.exitCode(code.asInt())
          .outcome(code.asInt() == 0 ? ToolCall.Outcome.OK : ToolCall.Outcome.FAILED);
    } else {
      call.outcome(ToolCall.Outcome.UNKNOWN);
    }
    CodexTranscript.folderOf(item).ifPresent(call::folder);
  }
}
