package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "List items, newest first.", footer = "%nExample: wake list decisions --all")
final class ListCommand extends DataCommand {
  @Parameters(
      paramLabel = "KIND",
      description =
          "decision, constraint, blocked, rejection, task, knowledge, checkpoint, type, custom,"
              + " objective or annotation.")
  List<String> kinds = new ArrayList<>();

  @Option(names = "--all", description = "Include retired items.")
  boolean all;

  ListCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    return printItems(
        wake,
        wake.list(kinds(kinds), all),
        "Nothing to list. `wake log --help` shows what can be recorded.");
  }
}
