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
  private static final String FIRST = "7c1e4b52-9a0d-4f36-8b7e-2d5a6c3f9e10";
  private static final String SECOND = "e83f0a17-5c2b-4d98-a641-0b9d7e2c4f35";
  private static final String CART = "src/cart.js";
  private static final String DISCOUNT = "src/discount.js";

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
                + "\n\nSession 2, Codex, starts with an empty context. Before its first word it is"
                + " told:\n\n"
                + briefing
                + "\nThe scratch project is gone. To give one of your own a memory, run `wake init`"
                + " in it.\n");
  }

  private String play(Path shop) throws IOException {
    Files.createDirectory(shop.resolve("src"));
    Files.createFile(shop.resolve(CART));
    Files.createFile(shop.resolve(DISCOUNT));
    wake(shop, "", "init", "--provider", "both");
    playClaude(shop);
    return hook(shop, "codex", payload("SessionStart", SECOND).put("source", "startup"));
  }

  private void playClaude(Path shop) {
    hook(shop, "claude", payload("SessionStart", FIRST).put("source", "startup"));
    prompt(shop, "is asked", "The cart total is sometimes a cent off. Find out why and fix it.");
    edit(shop, CART);
    answer(
        shop, "answers that it now rounds the total", "The total is now rounded with toFixed(2).");
    prompt(shop, "is corrected", "No, don't round with toFixed. Keep money in integer cents.");
    edit(shop, CART);
    edit(shop, DISCOUNT);

    String command = "npm test 2>&1 | tail -5";
    story.add("runs `" + command + "`, where a test fails and the pipe exits 0");
    ObjectNode test = call("Bash");
    test.putObject("tool_input").put("command", command);
    test.putObject("tool_response")
        .put(
            "stdout",
            """
             FAIL  test/discount.test.js > takes 15% off
            AssertionError: expected 849.15 to be 849

             Test Files  1 failed | 3 passed (4)
                  Tests  1 failed | 11 passed (12)
            """);
    hook(shop, "claude", test);

    answer(
        shop,
        "answers, and says what is left",
        "The cart now adds up integer cents, but one discount test fails.\n\n"
            + "Still to do: round discounts to a whole cent.");
    story.add("ends, and has logged nothing");
    hook(shop, "claude", payload("SessionEnd", FIRST).put("reason", "other"));
  }

  private void prompt(Path shop, String step, String text) {
    story.add(step + ": “" + text + "”");
    hook(shop, "claude", payload("UserPromptSubmit", FIRST).put("prompt", text));
  }

  private void answer(Path shop, String step, String text) {
    story.add(step);
    hook(shop, "claude", payload("Stop", FIRST).put("last_assistant_message", text));
  }

  private void edit(Path shop, String file) {
    story.add("edits " + file);
    ObjectNode edit = call("Edit");
    edit.putObject("tool_input").put("file_path", file);
    hook(shop, "claude", edit);
  }

  private ObjectNode call(String tool) {
    return payload("PostToolUse", FIRST)
        .put("tool_name", tool)
        .put("tool_use_id", "call-" + ++calls);
  }

  private static ObjectNode payload(String event, String session) {
    return Json.object().put("hook_event_name", event).put("session_id", session);
  }

  /** Returns what the hook adds to the agent's context. */
  private String hook(Path shop, String client, ObjectNode payload) {
    return Json.parseOrMissing(wake(shop, Json.compact(payload), "hook", client))
        .at("/hookSpecificOutput/additionalContext")
        .asText();
  }

  /** None of the user's variables are passed on, so the demo cannot reach a real store. */
  private String wake(Path shop, String input, String... arguments) {
    Map<String, String> environment =
        Map.of(
            "HOME",
            PrivateFiles.parent(shop).toString(),
            "WAKE_STORE",
            shop.resolve("demo.db").toString());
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
