package dev.wake.internal.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.episode.Episode;
import dev.wake.event.Message;
import dev.wake.internal.episode.Excerpt;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import java.util.List;
import java.util.Locale;

/** Episodes as JSON. {@code schemas/episode.schema.json} describes it. */
public final class EpisodeJson {
  private static final int BRIEF_BYTES = 160;

  private EpisodeJson() {}

  public static ArrayNode all(List<Episode> episodes) {
    return Json.array().addAll(episodes.stream().map(EpisodeJson::whole).toList());
  }

  /** One line's worth, for a list that a model reads. */
  public static ObjectNode brief(Episode episode) {
    ObjectNode json =
        Json.object()
            .put("id", episode.id())
            .put("day", Times.day(episode.lastActiveAt()))
            .put("title", episode.title());
    episode.origin().branch().ifPresent(branch -> json.put("branch", branch));
    episode.outcome().ifPresent(text -> json.put("outcome", Excerpt.head(text, BRIEF_BYTES)));
    return json;
  }

  public static ObjectNode whole(Episode episode) {
    ObjectNode json =
        Json.object()
            .put("id", episode.id())
            .put("kind", "session")
            .put("title", episode.title())
            .put("state", label(episode.state()))
            .put("awaits_answer", episode.awaitsAnswer())
            .put("provider", episode.origin().provider());
    episode.origin().author().ifPresent(author -> json.put("author", author));
    episode.origin().branch().ifPresent(branch -> json.put("branch", branch));
    episode.origin().worktree().ifPresent(worktree -> json.put("worktree", worktree));
    json.put("started_at", Times.format(episode.startedAt()))
        .put("last_active_at", Times.format(episode.lastActiveAt()));
    episode.request().ifPresent(text -> json.put("request", text));
    ArrayNode followUps = json.putArray("follow_ups");
    for (Message said : episode.followUps()) {
      ObjectNode one =
          followUps.addObject().put("kind", label(said.kind())).put("text", said.text());
      if (!said.about().isEmpty()) {
        one.put("about", said.about());
      }
    }
    episode.plan().ifPresent(text -> json.put("plan", text));
    episode.outcome().ifPresent(text -> json.put("outcome", text));
    episode.lastWords().ifPresent(text -> json.put("last_words", text));
    episode.leftToDo().ifPresent(text -> json.put("left_to_do", text));
    ArrayNode files = json.putArray("files");
    episode
        .files()
        .forEach(
            file ->
                files
                    .addObject()
                    .put("path", file.path())
                    .put("edits", file.edits())
                    .put("committed", file.committed())
                    .put("removed", file.removed()));
    ArrayNode checks = json.putArray("checks");
    episode
        .checks()
        .forEach(
            check ->
                checks
                    .addObject()
                    .put("command", check.command())
                    .put("outcome", label(check.outcome()))
                    .put("output", check.output())
                    .put("outdated", check.outdated()));
    ArrayNode commits = json.putArray("commits");
    episode
        .commits()
        .forEach(
            commit ->
                commits.addObject().put("hash", commit.hash()).put("subject", commit.subject()));
    return json.set("pull_requests", Json.array(episode.pullRequests()));
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
