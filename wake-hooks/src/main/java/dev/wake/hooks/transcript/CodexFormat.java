package dev.wake.hooks.transcript;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.ToolCall;
import dev.wake.hooks.client.CodexStream;
import dev.wake.internal.text.Json;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Codex's rollouts. Early ones hold bare items; later ones wrap each in a payload, and tell most
 * things twice: as the model saw them, and as the user did.
 */
final class CodexFormat implements Format {
  private static final String SCRIPT = "exec";
  private static final Pattern EXIT_CODE =
      Pattern.compile("(?m)^(?:Process exited with code|Exit code:) (-?\\d{1,4})$");
  private static final String OUTPUT = "Output:\n";

  private final Replay replay;
  private final CodexStream stream = new CodexStream();
  private final Lineage lineage = new Lineage();

  /** The sessions of this import, each with a hash of every prompt of its own. */
  private final Set<String> prompts;

  private Optional<String> session = Optional.empty();
  private Optional<String> agent = Optional.empty();

  /** The ancestor whose lines are being read; empty for the file's own. */
  private String author = "";

  private long lines;
  private boolean introduced;
  private boolean scriptCalled;

  /** The prompt that has been told once, and the type of the item that told it. */
  private String prompt = "";

  private String promptType = "";

  CodexFormat(Replay replay, Set<String> prompts) {
    this.prompts = prompts;
    this.replay = replay;
  }

  static boolean wrote(JsonNode line) {
    String type = Format.type(line);
    return (line.has("payload")
            && type.matches("session_meta|response_item|event_msg|turn_context"))
        || line.has("record_type")
        || type.matches("function_call|local_shell_call")
        || (type.equals("message") && line.has("role"))
        || isEarlyHeader(line)
        || isWhole(line);
  }

  /** The first releases wrote a session as one object. */
  private static boolean isWhole(JsonNode line) {
    return line.path("session").isObject() && line.path("items").isArray();
  }

  private static boolean isEarlyHeader(JsonNode line) {
    return !line.has("type") && line.has("id") && line.has("timestamp");
  }

  @Override
  public void read(JsonNode line) {
    if (isWhole(line)) {
      replay.at(line.at("/session/timestamp"));
      introduce(line.path("session"));
      for (JsonNode item : line.path("items")) {
        replay.nextLine(0);
        item(item);
      }
      return;
    }
    replay.at(line.path("timestamp"));
    JsonNode body = line.has("payload") ? line.path("payload") : line;
    String type = isEarlyHeader(line) ? "session_meta" : Format.type(line);
    JsonNode meta = body.has("meta") ? body.path("meta") : body;
    lines++;
    lineage.read(line, meta, type.equals("session_meta"));
    if (agent.isPresent() && lineage.isCopying() && !type.equals("session_meta")) {
      // A subagent's copy is context, and may end in its errand, which the user did not type.
      return;
    }
    if (!lineage.isCopying() || author.isEmpty()) {
      follow("");
    }
    switch (type) {
      case "session_meta" -> introduce(meta);
      case "turn_context" -> replay.folder(Json.text(body, "cwd"));
      case "compacted" -> replay.compacted(body.path("message").asText(""));
      case "event_msg" -> event(body);
      default -> item(body);
    }
  }

  @Override
  public void finish() {
    replay.finish();
  }

  /** What a fork repeats goes to the session that had it first, where it may be stored already. */
  private void follow(String prompt) {
    String next =
        lineage.isCopying()
            ? lineage.author(id -> prompts.contains(id + " " + prompt.hashCode()))
            : "";
    if (!next.equals(author)) {
      replay.endTurn();
      author = next;
      this.prompt = "";
      replay.session(
          next.isEmpty() ? session : Optional.of(next), agent.filter(any -> next.isEmpty()));
    }
  }

  /** A copied message is known by its place in this file, as the file's own ones are. */
  private Optional<String> key() {
    return session
        .filter(any -> !author.isEmpty())
        .map(id -> id + "/" + agent.orElse("") + ":" + lines);
  }

  /** A fork repeats its parent's header after its own. */
  private void introduce(JsonNode meta) {
    Optional<String> id = Json.text(meta, "id");
    id.ifPresent(replay::countSession);
    if (!introduced) {
      introduced = true;
      boolean subagent = meta.path("source").has("subagent");
      Optional<String> parent =
          Json.text(meta, "session_id")
              .filter(session -> !id.equals(Optional.of(session)))
              .or(() -> Json.text(meta.at("/source/subagent/thread_spawn"), "parent_thread_id"));
      session = subagent ? parent.or(() -> id) : id;
      agent = id.filter(any -> subagent);
      replay.session(session, agent);
      replay.folder(Json.text(meta, "cwd"));
      replay.branch(Json.text(meta.path("git"), "branch"));
    }
  }

  private void item(JsonNode item) {
    String type = Format.type(item);
    Optional<String> id = Json.text(item, "call_id").or(() -> Json.text(item, "id"));
    switch (type) {
      case "message" -> message(item);
      case "function_call", "custom_tool_call" -> call(id, item);
      case "local_shell_call" -> replay.call(id, "Bash", shellInput(item.path("action")));
      case "function_call_output", "custom_tool_call_output", "local_shell_call_output" ->
          output(id.orElse(""), item.path("output"));
      default -> {
        if (type.endsWith("_call")) {
          replay.hostedCall(id, type.replaceFirst("_call$", ""), item.path("action"));
        }
      }
    }
  }

  private void message(JsonNode item) {
    String text = Format.text(item.path("content"));
    switch (item.path("role").asText().toLowerCase(Locale.ROOT)) {
      case "user" -> {
        replay.folder(folderIn(text));
        prompt("message", item.path("content"));
      }
      case "assistant" -> said(text);
      default -> {}
    }
  }

  /** An early rollout names its folder only in the context that it sends. */
  private static Optional<String> folderIn(String text) {
    Matcher folder =
        Pattern.compile("(?:<cwd>|Current working directory: )([^<\\n]{1,1000})").matcher(text);
    return text.startsWith("<environment_context>") && folder.find()
        ? Optional.of(folder.group(1))
        : Optional.empty();
  }

  private void prompt(String type, JsonNode content) {
    String text = Prompts.typed(content);
    if (text.isEmpty()) {
      return;
    }
    if (text.equals(prompt) && !type.equals(promptType)) {
      prompt = "";
    } else {
      follow(text);
      prompt = text;
      promptType = type;
      if (author.isEmpty()) {
        prompts.add(session.orElse("") + " " + text.hashCode());
      }
      replay.prompt(key(), text);
    }
  }

  private void said(String text) {
    prompt = "";
    replay.said(key(), text);
  }

  private void call(Optional<String> id, JsonNode item) {
    String name = item.path("name").asText();
    JsonNode arguments = item.path("arguments");
    JsonNode input = arguments.isTextual() ? Json.parseOrMissing(arguments.asText()) : arguments;
    String namespace = item.path("namespace").asText("");
    String tool = namespace + (namespace.matches("mcp__.*[^_]") ? "__" : "") + name;
    if (name.matches("shell|shell_command|exec_command|container\\.exec") && !tool.contains("__")) {
      input = shellInput(input);
      tool = input.path("command").asText().startsWith("apply_patch") ? "apply_patch" : "Bash";
    } else if (name.equals("apply_patch")) {
      input = Json.object().put("command", item.path("input").asText(input.path("input").asText()));
    }
    scriptCalled &= !name.equals(SCRIPT);
    replay.call(id, tool, input);
  }

  private static ObjectNode shellInput(JsonNode input) {
    JsonNode command = input.has("cmd") ? input.path("cmd") : input.path("command");
    ObjectNode shell = Json.object();
    if (command.path(0).asText().equals("apply_patch")) {
      shell.put("command", "apply_patch\n" + command.path(1).asText());
    } else {
      shell.set("command", command);
    }
    Json.text(input, "workdir")
        .or(() -> Json.text(input, "working_directory"))
        .ifPresent(folder -> shell.put("workdir", folder));
    return shell;
  }

  private void output(String id, JsonNode output) {
    String text = Format.text(output.isObject() ? output.path("content") : output);
    if (replay.toolOf(id).equals(SCRIPT) && scriptCalled) {
      replay.drop(id);
      return;
    }
    JsonNode early = Json.parseOrMissing(text.startsWith("{\"output\"") ? text : "{}");
    int start = text.indexOf(OUTPUT);
    String header = start < 0 ? "" : text.substring(0, start);
    Matcher code = EXIT_CODE.matcher(header);
    if (early.at("/metadata/exit_code").isNumber()) {
      exited(id, early.at("/metadata/exit_code").asInt(), early.path("output").asText());
    } else if (code.find()) {
      exited(id, Integer.parseInt(code.group(1)), text.substring(start + OUTPUT.length()));
    } else if (text.startsWith("apply_patch verification failed")
        || text.startsWith("Script failed")) {
      exited(id, 1, text);
    } else if (!header.contains("Process running")) {
      replay.end(id, payload -> payload.put("tool_response", text));
    }
  }

  private void exited(String id, int code, String output) {
    replay.end(
        id,
        payload ->
            payload.put("tool_response", output).putObject("completed_item").put("exit_code", code),
        Optional.of(ToolCall.Outcome.FAILED).filter(any -> code != 0));
  }

  private void event(JsonNode event) {
    switch (Format.type(event)) {
      case "user_message" -> prompt("event", event.path("message"));
      case "agent_message" -> said(event.path("message").asText(""));
      case "task_complete", "turn_complete" -> {
        Json.text(event, "last_agent_message").ifPresent(this::said);
        replay.endTurn();
      }
      case "turn_aborted" -> replay.unsay();
      case "exec_command_end" -> {
        if (event.path("exit_code").isNumber()) {
          exited(
              event.path("call_id").asText(),
              event.path("exit_code").asInt(),
              event.path("aggregated_output").asText(""));
        }
      }
      case "item_completed" -> completed(event);
      default -> {}
    }
  }

  /** The calls that a script makes appear only here, under the ids that hooks get. */
  private void completed(JsonNode event) {
    JsonNode item = event.path("item");
    JsonNode payload = stream.asPayload(event);
    if (Format.type(item).equals("usermessage")) {
      prompt("event", item.path("content"));
    } else if (payload.has("tool_name")) {
      String id = payload.path("tool_use_id").asText();
      scriptCalled |=
          replay.begin(
              id,
              payload.path("tool_name").asText(),
              item.has("arguments") ? item.path("arguments") : payload.path("tool_input"));
      replay.end(
          id,
          call ->
              call.put("tool_response", payload.path("tool_response").asText(""))
                  .set("completed_item", item),
          Optional.of(ToolCall.Outcome.FAILED)
              .filter(any -> item.path("status").asText().equals("failed")));
    }
  }
}
