package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import java.util.ArrayList;
import java.util.List;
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
    return printItems(
        wake, wake.search(String.join(" ", words), kinds(kinds), limit), "No item matches.");
  }
}
