package dev.wake.cli.command;

import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.status.Stats;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    description = "Count events and conflicts, and how much the items cover.",
    footer = "%nExample: wake stats")
final class StatsCommand extends DataCommand {
  StatsCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Stats stats = invocation.wake().stats();
    return printTable(
        () -> JsonViews.stats(stats),
        List.of(
            List.of(
                "Events",
                stats.events()
                    + " ("
                    + Text.count(stats.toolCalls(), "tool call")
                    + ", "
                    + Text.count(stats.smartEvents(), "Smart Event")
                    + ")"),
            List.of("Active items", Overview.counts(stats.activeItems())),
            List.of(
                "Sessions",
                stats.sessionsCovered() + " of " + stats.sessions() + " logged a Smart Event"),
            List.of(
                "Changed files",
                stats.filesCovered() + " of " + stats.filesChanged() + " are named by an item"),
            List.of("Reminders given", Long.toString(stats.reminders())),
            List.of("Calls prevented", Long.toString(stats.callsPrevented())),
            List.of("Conflicts", Integer.toString(stats.conflicts()))),
        "");
  }
}
