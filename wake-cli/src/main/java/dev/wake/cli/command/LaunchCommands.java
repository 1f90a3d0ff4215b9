package dev.wake.cli.command;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.wake.Wake;
import dev.wake.event.Origin;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import picocli.CommandLine.Command;

/**
 * Prepares a client's start. The launcher then runs the client itself, so that it has the terminal,
 * its signals and the user's environment to itself.
 */
final class LaunchCommands {
  private LaunchCommands() {}

  private static Wake rendered(Invocation invocation, String client) {
    Wake wake = invocation.wake().as(Origin.of(client));
    wake.sharing().pickUp();
    wake.renderProjection();
    wake.renderPages();
    return wake;
  }

  @Command(
      description = "Render, then run Claude Code with the given arguments.",
      customSynopsis = "wake claude [ARGUMENT...]",
      footer = "%nExample: wake claude --continue")
  static final class Claude extends WakeCommand {
    Claude(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake unused = rendered(invocation, "claude");
      return true;
    }
  }

  @Command(
      description = {
        "Run Codex with the briefing, for a Codex without hooks.",
        "It follows the JSON Lines that the command in WAKE_CODEX_EVENT_CMD prints."
      },
      customSynopsis = "wake codex [ARGUMENT...]",
      footer = "%nExample: wake codex exec \"Add refunds\"")
  static final class CodexCli extends WakeCommand {
    CodexCli(Invocation invocation) {
      super(invocation);
    }

    /** Prints the value for Codex's {@code -c}. A JSON string is also a TOML one. */
    @Override
    boolean run() {
      println(
          "developer_instructions="
              + Json.compact(
                  TextNode.valueOf(rendered(invocation, "codex").reminders().atStart())));
      return true;
    }
  }
}
