package dev.wake.cli.command;

import dev.wake.Episodes;
import dev.wake.episode.Episode;
import dev.wake.hooks.Invocation;
import dev.wake.internal.episode.Account;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.EpisodeJson;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that look back at sessions. */
final class EpisodeCommands {
  private static final String SINCE =
      "A date, a time, yesterday, or a span back from now such as 12h, 7d or 2w.";

  private EpisodeCommands() {}

  @Command(
      description = "List or search past sessions. `wake get` shows one of them.",
      footer = "%nExample: wake sessions rounding in the cart --since 30d")
  static final class Sessions extends DataCommand {
    @Parameters(
        paramLabel = "TEXT",
        description =
            "Words, a question or a branch, to get the best sessions first and not the latest.")
    List<String> words = new ArrayList<>();

    @Option(names = "--since", paramLabel = "TIME", description = SINCE)
    Optional<String> since = Optional.empty();

    @Option(
        names = "--limit",
        paramLabel = "N",
        description = "At most this many. The default is 20.")
    int limit = 20;

    Sessions(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      List<Episode> found =
          invocation
              .wake()
              .episodes()
              .list(
                  String.join(" ", words),
                  since.map(time -> Times.from(time, invocation.clock().instant())),
                  limit);
      return printTable(
          () -> EpisodeJson.all(found),
          found.stream().map(Sessions::row).toList(),
          words.isEmpty() && since.isEmpty()
              ? "No session has done anything yet. `wake import transcripts` adds past ones."
              : "No session matches.");
    }

    private static List<String> row(Episode episode) {
      return List.of(
          Account.handle(episode.id()),
          Times.minute(episode.lastActiveAt()),
          Text.head(episode.origin().branch().orElse("-"), 28),
          episode.title() + (episode.state() == Episode.State.CUT_OFF ? " (cut off)" : ""));
    }
  }

  @Command(
      description = "Write a stand-up note in Markdown from the latest sessions.",
      footer = "%nExample: wake recap --since yesterday")
  static final class Recap extends DataCommand {
    @Option(names = "--since", paramLabel = "TIME", description = SINCE + " The default is 7d.")
    String since = "7d";

    Recap(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Instant from = Times.from(since, invocation.clock().instant());
      Episodes episodes = invocation.wake().episodes();
      return print(
          () ->
              Json.object()
                  .put("since", Times.format(from))
                  .put("text", episodes.recap(from))
                  .set(
                      "sessions",
                      EpisodeJson.all(episodes.list("", Optional.of(from), Integer.MAX_VALUE))),
          () -> episodes.recap(from));
    }
  }
}
