package dev.wake.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Wake;
import dev.wake.event.ToolCall;
import dev.wake.hooks.Failures;
import dev.wake.hooks.Hooks;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.client.Client;
import dev.wake.hooks.client.Clients;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Say what the guard would do with a command or an edit.",
      "Without flags, it answers the hook payload on standard input."
    },
    footer = "%nExample: wake guard-check --command \"git push --force\"")
class GuardCommand extends DataCommand {
  @Option(names = "--command", paramLabel = "TEXT", description = "A shell command. It is not run.")
  Optional<String> command = Optional.empty();

  @Option(names = "--path", paramLabel = "PATH", description = "A file that would be written.")
  Optional<String> path = Optional.empty();

  @Option(
      names = "--content",
      paramLabel = "TEXT",
      description = "With --path: the text that would be added to it.")
  Optional<String> content = Optional.empty();

  GuardCommand(Invocation invocation) {
    super(invocation);
  }

  /** Whose payloads it takes, unless they are to tell. */
  Optional<Client> client() {
    return Optional.empty();
  }

  @Override
  final boolean run() {
    if (Stream.of(command, path, content).allMatch(Optional::isEmpty)) {
      new Hooks(invocation).guard(client());
      return true;
    }
    if (command.isPresent() == path.isPresent() || (content.isPresent() && path.isEmpty())) {
      Failures.print(
          invocation,
          "A dry run is for one call.",
          "Give --command, or --path with or without --content.");
      return false;
    }
    ToolCall.Builder call =
        ToolCall.builder()
            .tool("dry run")
            .kind(command.isPresent() ? ToolCall.Kind.SHELL : ToolCall.Kind.EDIT)
            .target(command.orElse(""));
    path.ifPresent(call::addFiles);
    content.ifPresent(
        text -> call.addEdits(new ToolCall.Edit(path.orElseThrow(), Optional.of(""), text)));
    Wake wake = invocation.wake();
    Verdict verdict = wake.guard().check(call.build());
    return print(() -> data(wake, verdict), () -> text(verdict));
  }

  private static JsonNode data(Wake wake, Verdict verdict) {
    ObjectNode data = Json.object().put("decision", verdict.decision().label());
    data.set(
        "items",
        verdict.items().isEmpty()
            ? Json.array()
            : new JsonViews(wake.status()).items(verdict.items()));
    return data.set("reasons", Json.array(verdict.reasons()));
  }

  private String text(Verdict verdict) {
    Terminal terminal = new Terminal(invocation);
    Terminal.Colour colour =
        switch (verdict.decision()) {
          case ALLOW -> Terminal.Colour.GREEN;
          case WARN -> Terminal.Colour.YELLOW;
          case DENY -> Terminal.Colour.RED;
        };
    return terminal.paint(colour, verdict.decision().label())
        + "\n"
        + verdict.reasons().stream()
            .map(reason -> Text.oneLine(reason) + "\n")
            .collect(Collectors.joining())
        + terminal.table(
            verdict.items().stream()
                .map(
                    item ->
                        List.of(
                            item.id(),
                            ItemText.summary(item)
                                + item.detail("reason")
                                    .map(why -> " (" + Text.head(why, 200) + ")")
                                    .orElse("")))
                .toList());
  }

  @Command(
      description = "The same as guard-check, for Codex's payloads.",
      footer = "%nExample: wake codex-guard < payload.json")
  static final class ForCodex extends GuardCommand {
    ForCodex(Invocation invocation) {
      super(invocation);
    }

    @Override
    Optional<Client> client() {
      return Clients.named("codex");
    }
  }
}
