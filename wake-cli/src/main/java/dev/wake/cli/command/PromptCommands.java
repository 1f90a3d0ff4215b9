package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import dev.wake.internal.view.AgentPrompts;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import java.util.function.BiFunction;
import picocli.CommandLine.Command;

/** The commands that print a prompt for an agent. */
final class PromptCommands {
  private PromptCommands() {}

  abstract static class Prompt extends DataCommand {
    private final BiFunction<ProjectStatus, Viewpoint, String> render;

    Prompt(Invocation invocation, BiFunction<ProjectStatus, Viewpoint, String> render) {
      super(invocation);
      this.render = render;
    }

    @Override
    final boolean run() {
      Wake wake = invocation.wake();
      String prompt = render.apply(wake.status(), wake.viewpoint());
      return print(() -> Json.object().put("prompt", prompt), () -> prompt);
    }
  }

  @Command(
      description = "Print a prompt that has an agent explore the code and log signposts.",
      footer = "%nExample: claude \"$(wake baseline)\"")
  static final class Baseline extends Prompt {
    Baseline(Invocation invocation) {
      super(invocation, AgentPrompts::baseline);
    }
  }

  @Command(
      description = "Print a prompt that has an agent mine git history for decisions.",
      footer = "%nExample: claude \"$(wake backfill)\"")
  static final class Backfill extends Prompt {
    Backfill(Invocation invocation) {
      super(invocation, AgentPrompts::backfill);
    }
  }
}
