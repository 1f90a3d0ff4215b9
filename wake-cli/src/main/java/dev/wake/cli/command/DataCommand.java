package dev.wake.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** A command that prints data, for people or as JSON. */
abstract class DataCommand extends WakeCommand {
  @Option(names = "--json", description = "Print JSON.", order = 99)
  boolean json;

  DataCommand(Invocation invocation) {
    super(invocation);
  }

  /** Prints whichever form was asked for. The text brings its own line ends. */
  final boolean print(Supplier<JsonNode> data, Supplier<String> text) {
    invocation.out().print(json ? Json.pretty(data.get()) : text.get());
    return true;
  }

  /** Prints a table, or says on standard error that it would be empty. */
  final boolean printTable(Supplier<JsonNode> data, List<List<String>> rows, String ifNone) {
    if (rows.isEmpty() && !json) {
      invocation.err().print(ifNone + "\n");
    }
    return print(data, () -> new Terminal(invocation).table(rows));
  }

  final boolean printItems(Wake wake, List<Item> items, String ifNone) {
    return printTable(
        () -> new JsonViews(wake.status()).items(items),
        items.stream().map(ItemText::row).toList(),
        ifNone);
  }

  static Set<ItemKind> kinds(List<String> names) {
    return names.stream()
        .filter(name -> !name.equalsIgnoreCase("all"))
        .map(ItemKind::parse)
        .collect(Collectors.toSet());
  }
}
