package dev.wake.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.error.WakeException;
import dev.wake.hooks.Invocation;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;

/**
 * Plays two sessions through the real hooks and commands, in a project that is deleted afterwards.
 */
@Command(
    description = "Play two short sessions in a scratch project, and show what the second is told.",
    footer = "%nExample: wake demo")
final class DemoCommand extends DataCommand {
  private final List<String> story = new ArrayList<>();
  private int calls;

  DemoCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    String briefing;
    try {
      Path scratch = Files.createTempDirectory("wake-demo");
      try {
        briefing = play(Files.createDirectory(scratch.resolve("shop")));
      } finally {
        PrivateFiles.deleteTree(scratch);
      }
    } catch (IOException e) {
      throw PrivateFiles.failure("use", Path.of(System.getProperty("java.io.tmpdir")), e);
    }
    return print(
        () -> Json.object().put("briefing", briefing).set("steps", Json.array(story)),
        () ->
            "Session 1, Claude Code:\n  "
                + String.join("\n  ", story)
                + "\n\n"
                + "Session 2, Codex, starts with an empty context. Before its first word it is"
                + " told:\n\n"
                + briefing
                + "\n"
                + "The scratch project is gone. To give one of your own a memory, run `wake init`"
                + " in it.\n");
  }

  private String play(Path shop) {
    wake(shop, Map.of(), "", "init", "--provider", "both");
    hook(shop, "claude", payload("SessionStart", "first").put("source", "startup"));
    tool(shop, "reads src/cart.js", "PostToolUse", "Read", "file_path", "src/cart.js", "");
    tool(shop, "edits src/cart.js", "PostToolUse", "Edit", "file_path", "src/cart.js", "");
    tool(
        shop,
        "runs npm test, which fails",
        "PostToolUseFailure",
        "Bash",
        "command",
        "npm test",
        "Exit code 1\ncart total: expected 0.3, got 0.30000000000000004");
    Map<String, String> agent = Map.of("CLAUDE_CODE_SESSION_ID", "first");
    story.add("logs a rejected approach and a decision");
    wake(
        shop,
        agent,
        "",
        "log",
        "rejection",
        "--approach",
        "Round with toFixed",
        "--reason",
        "The errors still add up");
    wake(
        shop,
        agent,
        "",
        "log",
        "decision",
        "--decision",
        "Keep money in integer cents",
        "--rationale",
        "Floats round");
    hook(shop, "claude", payload("SessionEnd", "first").put("reason", "other"));
    story.add("ends, and you log a constraint");
    wake(
        shop,
        Map.of(),
        "",
        "log",
        "constraint",
        "--rule",
        "Never edit an applied migration",
        "--scope",
        "migrations/");
    return Json.parse(
            hook(shop, "codex", payload("SessionStart", "second").put("source", "startup")))
        .at("/hookSpecificOutput/additionalContext")
        .asText();
  }

  private void tool(
      Path shop, String step, String event, String tool, String field, String value, String error) {
    story.add(step);
    ObjectNode payload =
        payload(event, "first")
            .put("tool_name", tool)
            .put("tool_use_id", "call-" + ++calls)
            .put("error", error);
    payload.putObject("tool_input").put(field, value);
    hook(shop, "claude", payload);
  }

  private static ObjectNode payload(String event, String session) {
    return Json.object().put("hook_event_name", event).put("session_id", session);
  }

  private String hook(Path shop, String client, ObjectNode payload) {
    return wake(shop, Map.of(), Json.compact(payload), "hook", client);
  }

  /** None of the user's variables are passed on, so the demo cannot reach a real store. */
  private String wake(Path shop, Map<String, String> variables, String input, String... arguments) {
    Map<String, String> environment = new HashMap<>(variables);
    environment.put("HOME", PrivateFiles.parent(shop).toString());
    environment.put("WAKE_STORE", shop.resolve("demo.db").toString());
    Captured result =
        Captured.run(
            new Invocation.Request(List.of(arguments), shop, environment, Optional.empty()),
            input,
            invocation.clock(),
            Optional.empty(),
            step -> Commands.run(step) ? 0 : 1);
    if (!result.err().isEmpty()) {
      throw WakeException.badInput(
          "The demo failed: " + result.err().strip(),
          "Check that the temporary folder can be written to.");
    }
    return result.out();
  }
}
