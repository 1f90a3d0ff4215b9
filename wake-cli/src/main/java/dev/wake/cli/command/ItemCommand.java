package dev.wake.cli.command;

import dev.wake.Curation;
import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import dev.wake.internal.guard.Patterns;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import java.util.Locale;
import picocli.CommandLine.Parameters;

/** A command that changes one item, and prints it. */
abstract class ItemCommand extends DataCommand {
  @Parameters(paramLabel = "ID", description = "The item's id.")
  String id = "";

  ItemCommand(Invocation invocation) {
    super(invocation);
  }

  abstract Item change(Curation curation);

  @Override
  final boolean run() {
    Wake wake = invocation.wake();
    Item item = change(wake.curation());
    return print(() -> new JsonViews(wake.status()).item(item), () -> line(item) + "\n");
  }

  static void printLogged(Invocation invocation, Wake wake, Item item, boolean json) {
    wake.warnings(item).forEach(warning -> invocation.err().print("warning: " + warning + "\n"));
    String effect =
        item.supersedes()
            .flatMap(wake.status()::createdBy)
            .map(older -> " (supersedes " + older.id() + ")")
            .or(() -> item.detail("resolves").map(blocker -> " (resolves " + blocker + ")"))
            .orElse("");
    invocation
        .out()
        .print(
            json
                ? Json.pretty(new JsonViews(wake.status()).item(item))
                : line(item)
                    + effect
                    + "\n"
                    + Patterns.describe(item).map(text -> text + "\n").orElse(""));
  }

  static String line(Item item) {
    String action = item.lastChange().action();
    return action.substring(0, 1).toUpperCase(Locale.ROOT)
        + action.substring(1)
        + " "
        + Text.oneLine(item.id())
        + ": "
        + ItemText.summary(item);
  }
}
