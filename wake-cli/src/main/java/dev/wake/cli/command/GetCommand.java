package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.episode.Episode;
import dev.wake.hooks.Invocation;
import dev.wake.internal.view.EpisodeJson;
import dev.wake.internal.view.EpisodeLines;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.status.ProjectStatus;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Show one item with its history, or one session.",
    footer = "%nExample: wake get d-001")
final class GetCommand extends DataCommand {
  @Parameters(
      paramLabel = "ID",
      description =
          "The item's id, in any letter case, with or without padding; or the start of a"
              + " session's.")
  String id = "";

  GetCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    Optional<Episode> episode = wake.episodes().find(id);
    if (episode.isPresent()) {
      return print(() -> EpisodeJson.whole(episode.get()), () -> EpisodeLines.page(episode.get()));
    }
    List<Item> found = wake.get(id);
    ProjectStatus status = wake.status();
    return print(
        () -> new JsonViews(status).found(found),
        () ->
            found.stream()
                .map(item -> ItemText.whole(item, status))
                .collect(Collectors.joining("\n")));
  }
}
