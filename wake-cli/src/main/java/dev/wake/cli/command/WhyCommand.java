package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.episode.Episode;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.JsonViews;
import dev.wake.status.Provenance;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Show the items, sessions, prompts and commits behind a file or a line.",
    footer = "%nExample: wake why src/cart.js:42")
final class WhyCommand extends DataCommand {
  @Parameters(
      paramLabel = "PATH[:LINE]",
      description = "With a line, only the commit that last changed it, and the work before that.")
  String path = "";

  WhyCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    Provenance why = wake.why(path);
    return print(
        () -> new JsonViews(wake.status()).provenance(why),
        () ->
            part("Items", why.items().stream().map(ItemText::row))
                + part(
                    "Sessions",
                    why.sessions().stream().flatMap(work -> rows(work, why.episodeOf(work))))
                + part(
                    "Commits",
                    why.commits().stream()
                        .map(
                            commit ->
                                List.of(
                                    commit.hash().substring(0, 10),
                                    Times.day(commit.time()),
                                    commit.subject() + " (" + commit.author() + ")"))));
  }

  private static Stream<List<String>> rows(Provenance.Work work, Optional<Episode> episode) {
    String session = work.origin().session().map(id -> ", session " + id).orElse("");
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            Times.minute(work.time()),
            work.origin().provider() + session + ", " + Text.count(work.edits(), "edit")));
    episode
        .map(Episode::title)
        .filter(
            title ->
                work.prompts().stream()
                    .noneMatch(prompt -> Text.oneLine(prompt).startsWith(title.replace("…", ""))))
        .ifPresent(title -> rows.add(List.of("", "about: " + title)));
    work.prompts().forEach(prompt -> rows.add(List.of("", "asked: " + Text.head(prompt, 300))));
    episode
        .flatMap(Episode::outcome)
        .ifPresent(outcome -> rows.add(List.of("", "outcome: " + Text.head(outcome, 300))));
    return rows.stream();
  }

  private String part(String title, Stream<List<String>> rows) {
    String table = new Terminal(invocation).table(rows.toList());
    return title + (table.isEmpty() ? ": none\n" : ":\n" + table);
  }
}
