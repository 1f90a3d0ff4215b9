package dev.wake.cli.command;

import dev.wake.event.HistoryEntry;
import dev.wake.event.HistoryQuery;
import dev.wake.event.ToolCall;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.JsonViews;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "List or search past prompts, answers and tool calls.",
    footer = "%nExample: wake history why did the login test fail --since 2026-03-01")
final class HistoryCommand extends DataCommand {
  private static final int SESSION_SHOWN = 8;
  private static final int TEXT_BYTES = 200;

  @Parameters(
      paramLabel = "TEXT",
      description = "Words or a question, to get the best entries first and not the newest.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description =
          "An ISO 8601 date or time, in UTC unless it names a zone; yesterday; or a span such as"
              + " 7d.")
  Optional<String> since = Optional.empty();

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "The same. A date includes its whole day.")
  Optional<String> until = Optional.empty();

  @Option(
      names = "--session",
      paramLabel = "ID",
      description = "Only this session. The start of its id will do.")
  Optional<String> session = Optional.empty();

  @Option(
      names = "--file",
      paramLabel = "PATH",
      description = "Only what touched this file or folder.")
  Optional<String> file = Optional.empty();

  @Option(names = "--failed", description = "Only tool calls that failed.")
  boolean failed;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "At most this many. The default is 20.")
  int limit = 20;

  HistoryCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Instant now = invocation.clock().instant();
    List<HistoryEntry> entries =
        invocation
            .wake()
            .history(
                HistoryQuery.builder()
                    .text(String.join(" ", words))
                    .since(since.map(time -> Times.from(time, now)))
                    .until(until.map(time -> Times.through(time, now)))
                    .session(session)
                    .file(file)
                    .failed(failed)
                    .limit(limit)
                    .build());
    return printTable(
        () -> Json.array().addAll(entries.stream().map(JsonViews::entry).toList()),
        entries.stream().map(HistoryCommand::row).toList(),
        "Nothing in the history matches.");
  }

  private static List<String> row(HistoryEntry entry) {
    String id = Text.oneLine(entry.origin().session().orElse("-"));
    return List.of(
        Times.minute(entry.time()),
        Text.wellFormed(id.substring(0, Math.min(id.length(), SESSION_SHOWN))),
        entry.outcome().equals(Optional.of(ToolCall.Outcome.FAILED))
            ? "failed"
            : entry.kind().name().toLowerCase(Locale.ROOT),
        entry.snippet().orElseGet(() -> Text.head(Text.oneLine(entry.text()), TEXT_BYTES)));
  }
}
