package dev.wake.cli.command;

import dev.wake.Reminders;
import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.event.ToolCall;
import dev.wake.hooks.Hooks;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The reminders that hooks give, each as a command. Given a hook's payload, one answers as {@code
 * wake hook} would.
 */
final class ReminderCommands {
  private ReminderCommands() {}

  abstract static class AtAMoment extends DataCommand {
    AtAMoment(Invocation invocation) {
      super(invocation);
    }

    final boolean answer(String event, Supplier<Optional<String>> byHand) {
      new Hooks(invocation)
          .answerOr(
              event,
              () ->
                  json
                      ? Optional.of(
                          Json.pretty(Json.object().put("text", byHand.get().orElse(null))))
                      : byHand.get());
      return true;
    }
  }

  @Command(
      description = "Show the items that govern a file, a command or a plan.",
      footer = "%nExample: wake brief --for-file src/cart.js")
  static final class Brief extends DataCommand {
    @Option(
        names = "--for-file",
        paramLabel = "PATH",
        description = "A file that is about to be changed.")
    Optional<String> file = Optional.empty();

    @Option(
        names = "--for-command",
        paramLabel = "TEXT",
        description = "A command that is about to run.")
    Optional<String> command = Optional.empty();

    @Option(
        names = "--for-plan",
        paramLabel = "TEXT",
        arity = "0..1",
        description = "A plan. Its text, if given, decides what comes first.")
    Optional<String> plan = Optional.empty();

    Brief(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake wake = invocation.wake();
      List<Item> items = wake.reminders().brief(file, command, plan);
      return print(
          () -> new JsonViews(wake.status()).items(items),
          () -> wake.reminders().render("What applies:", items));
    }
  }

  @Command(
      description = "Show what a delegated task found.",
      footer = "%nExample: wake reintegrate --task-id refunds")
  static final class Reintegrate extends DataCommand {
    @Option(
        names = "--task-id",
        required = true,
        paramLabel = "ID",
        description = "The id of a task, or of a subagent.")
    String id = "";

    Reintegrate(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake wake = invocation.wake();
      Reminders.Findings findings = wake.reminders().findings(id);
      return print(
          () ->
              Json.object()
                  .put("task_id", id)
                  .put("report", findings.report())
                  .set("items", new JsonViews(wake.status()).items(findings.items())),
          () ->
              (findings.report().isEmpty()
                      ? ""
                      : "Report: " + Text.printable(findings.report()) + "\n")
                  + wake.reminders().render("Logged while it ran:", findings.items()));
    }
  }

  @Command(
      description = "Print the active decisions, for checking a plan against them.",
      footer = "%nExample: wake plan-check")
  static final class PlanCheck extends AtAMoment {
    PlanCheck(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      return answer("PreToolUse", () -> Optional.of(invocation.wake().reminders().planCheck()));
    }
  }

  @Command(
      description = "Print the signposts for a file that was just read.",
      footer = "%nExample: wake read-context --file src/cart.js")
  static final class ReadContext extends AtAMoment {
    @Option(names = "--file", paramLabel = "PATH", description = "In place of a hook payload.")
    String file = "";

    ReadContext(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      return answer(
          "PostToolUse",
          () -> {
            if (file.isBlank()) {
              throw WakeException.badInput(
                  "There is no file to look up.",
                  "Give --file, or a hook payload on standard input.");
            }
            return invocation
                .wake()
                .reminders()
                .afterTool(
                    ToolCall.builder()
                        .tool("Read")
                        .kind(ToolCall.Kind.READ)
                        .addFiles(file)
                        .build());
          });
    }
  }

  @Command(
      description = "Warn if this session has logged no Smart Event.",
      footer = "%nExample: wake commit-check")
  static final class CommitCheck extends AtAMoment {
    CommitCheck(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      return answer("PreToolUse", () -> invocation.wake().reminders().commitCheck());
    }
  }

  @Command(
      description = "Record what a subagent found, when it stops.",
      footer = "%nExample: wake reintegrate-hook < payload.json")
  static final class ReintegrateHook extends AtAMoment {
    ReintegrateHook(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      return answer(
          "SubagentStop",
          () -> {
            throw WakeException.badInput(
                "No payload came.",
                "Send a SubagentStop payload, or use `wake reintegrate --task-id ID`.");
          });
    }
  }
}
