package dev.wake.cli.command;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.hooks.Failures;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.client.Client;
import dev.wake.hooks.client.Clients;
import dev.wake.hooks.wiring.FileEdit;
import dev.wake.hooks.wiring.Wiring;
import dev.wake.internal.project.Project;
import dev.wake.internal.text.Json;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** What {@code init} and {@code remove} have in common. */
abstract class WiringCommand extends DataCommand {
  @Option(
      names = "--provider",
      paramLabel = "CLIENT",
      description = "claude, codex, gemini, both (the first two) or all.")
  String provider = "";

  @Option(names = "--dry-run", description = "Say what would change, and change nothing.")
  boolean dryRun;

  WiringCommand(Invocation invocation) {
    super(invocation);
  }

  /** The clients that {@code --provider} names, if it was given. */
  final Optional<List<Client>> namedClients() {
    return switch (provider.toLowerCase(Locale.ROOT)) {
      case "" -> Optional.empty();
      case "all" -> Optional.of(Clients.all());
      case "both" -> Optional.of(List.of(Clients.require("claude"), Clients.require("codex")));
      default -> Optional.of(List.of(Clients.require(provider)));
    };
  }

  static List<FileEdit> edits(List<Client> clients) {
    return clients.stream().flatMap(client -> client.wiring().stream()).toList();
  }

  final ObjectNode data(Project project, List<Wiring.Result> results) {
    ObjectNode data = Json.object().put("root", project.root().toString()).put("dry_run", dryRun);
    ArrayNode files = data.putArray("files");
    for (Wiring.Result result : results) {
      ObjectNode file = files.addObject().put("file", result.file()).put("outcome", label(result));
      if (!result.reason().isEmpty()) {
        file.put("reason", result.reason());
      }
    }
    return data;
  }

  static String lines(List<Wiring.Result> results) {
    return results.stream()
        .map(
            result ->
                String.format(
                    "  %-10s %s%s\n",
                    label(result),
                    result.file(),
                    result.reason().isEmpty() ? "" : ": " + result.reason()))
        .collect(Collectors.joining());
  }

  /** Names each file that could not be edited, and says whether there was none. */
  final boolean explainFailures(List<Wiring.Result> results) {
    List<Wiring.Result> failed =
        results.stream().filter(result -> result.outcome() == Wiring.Outcome.FAILED).toList();
    failed.forEach(
        result ->
            Failures.print(
                invocation,
                result.file()
                    + " was left alone: "
                    + result.reason().replaceFirst("\\.$", "")
                    + ".",
                "Correct the file, and run this command again."));
    return failed.isEmpty();
  }

  private static String label(Wiring.Result result) {
    return result.outcome().name().toLowerCase(Locale.ROOT);
  }
}
