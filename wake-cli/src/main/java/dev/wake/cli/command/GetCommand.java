package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.status.ProjectStatus;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Show one item, with its history.", footer = "%nExample: wake get d-001")
final class GetCommand extends DataCommand {
  @Parameters(
      paramLabel = "ID",
      description = "The item's id, in any letter case, with or without padding.")
  String id = "";

  GetCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    List<Item> found = wake.get(id);
    ProjectStatus status = wake.status();
    return print(
        () -> new JsonViews(status).found(found),
        () ->
            found.stream()
                .map(item -> ItemText.whole(item, status))
                .collect(Collectors.joining("\n")));
  }
}
