package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    description = "List the tasks that can be taken now, the most urgent first.",
    footer = "%nExample: wake ready")
final class ReadyCommand extends DataCommand {
  ReadyCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    List<Item> ready = wake.ready();
    return printTable(
        () -> new JsonViews(wake.status()).items(ready),
        ready.stream()
            .map(
                task ->
                    List.of(
                        task.id(),
                        task.detail("priority").map("P"::concat).orElse("-"),
                        ItemText.summary(task)))
            .toList(),
        "No task is ready. `wake list tasks` shows those that are started or waiting.");
  }
}
