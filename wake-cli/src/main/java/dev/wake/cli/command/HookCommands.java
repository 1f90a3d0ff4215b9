package dev.wake.cli.command;

import dev.wake.hooks.Hooks;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.client.Clients;
import dev.wake.internal.text.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that take hook payloads on standard input. */
final class HookCommands {
  private HookCommands() {}

  @Command(
      description = "Answer one of a client's hooks. `wake init` wires this.",
      footer = "%nExample: wake hook claude < payload.json")
  static final class Hook extends WakeCommand {
    @Parameters(paramLabel = "CLIENT", description = "claude, codex or gemini.")
    String client = "";

    Hook(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      new Hooks(invocation).answer(Clients.require(client));
      return true;
    }
  }

  @Command(
      description = "Store a hook payload, or a JSON Lines stream of them.",
      footer = "%nExample: wake ingest --json < payloads.jsonl")
  static class Ingest extends DataCommand {
    Ingest(Invocation invocation) {
      super(invocation);
    }

    Hooks.Tally take(Hooks hooks) {
      return hooks.ingest();
    }

    @Override
    boolean run() {
      Hooks.Tally tally = take(new Hooks(invocation));
      return print(
          () ->
              Json.object()
                  .put("payloads", tally.payloads())
                  .put("stored", tally.stored())
                  .put("failed", tally.failed()),
          () -> "");
    }
  }

  @Command(
      description = "Store the events that Codex prints as JSON, for a Codex without hooks.",
      footer = "%nExample: codex exec --json \"Add refunds\" | wake codex-bridge")
  static final class CodexBridge extends Ingest {
    CodexBridge(Invocation invocation) {
      super(invocation);
    }

    @Override
    Hooks.Tally take(Hooks hooks) {
      return hooks.ingestCodexStream();
    }
  }

  @Command(
      hidden = true,
      description = "A hook line of the Python tool's. The same as `wake hook claude`.")
  static final class ClaudeAlias extends WakeCommand {
    ClaudeAlias(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      new Hooks(invocation).answer(Clients.require("claude"));
      return true;
    }
  }

  @Command(
      description = "The same as ingest, which also goes through the bridge.",
      footer = "%nExample: wake bridge-send < payload.json")
  static final class BridgeSend extends Ingest {
    BridgeSend(Invocation invocation) {
      super(invocation);
    }
  }
}
