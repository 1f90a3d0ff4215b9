package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import dev.wake.internal.search.Snippets;
import dev.wake.internal.text.Json;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Find items by their words, best first.",
    footer = "%nExample: wake search rounding --kind decision")
final class SearchCommand extends DataCommand {
  @Parameters(
      paramLabel = "TEXT",
      arity = "1..*",
      description = "Any text. Put -- before text that starts with a hyphen.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = "Only this kind of item. May repeat.")
  List<String> kinds = new ArrayList<>();

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "At most this many. The default is 10.")
  int limit = 10;

  SearchCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    String query = String.join(" ", words);
    List<Item> items = wake.search(query, kinds(kinds), limit);
    Snippets snippets = new Snippets(query);
    return printTable(
        () -> {
          JsonViews views = new JsonViews(wake.status());
          return Json.array()
              .addAll(
                  items.stream()
                      .map(item -> views.item(item).put("snippet", snippets.of(item)))
                      .toList());
        },
        items.stream().flatMap(item -> rows(item, snippets.of(item))).toList(),
        "No item matches.");
  }

  /** An item, and below it the match if that is not the start of its text. */
  private static Stream<List<String>> rows(Item item, String snippet) {
    List<String> row = ItemText.row(item);
    List<String> below = new ArrayList<>(Collections.nCopies(row.size() - 1, ""));
    below.add(snippet);
    return row.get(row.size() - 1).contains(snippet.replaceFirst("…$", ""))
        ? Stream.of(row)
        : Stream.of(row, below);
  }
}
