package dev.wake.mcp;

import dev.wake.Wake;
import dev.wake.episode.Episode;
import dev.wake.error.WakeException;
import dev.wake.event.HistoryQuery;
import dev.wake.internal.search.Snippets;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.EpisodeJson;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The tools that read. Each returns its command's JSON, cut to what every client passes whole. */
final class QueryTools {
  private static final int LIST_PAGE = 50;
  private static final int SEARCH_PAGE = 10;
  private static final int MAX_HISTORY = 200;

  private QueryTools() {}

  static List<WakeTool> all() {
    Map<String, Object> list = new LinkedHashMap<>();
    list.put(
        "kind",
        WakeTool.property(
            "string",
            "decision, constraint, blocked, rejection, task, knowledge, checkpoint, custom"));
    list.put("all", WakeTool.property("boolean", "Retired items too"));
    list.put("limit", WakeTool.property("integer", ""));
    list.put("offset", WakeTool.property("integer", ""));
    Map<String, Object> search = new LinkedHashMap<>();
    search.put("query", WakeTool.property("string", ""));
    search.put("kind", WakeTool.property("string", "Of item; or session, for past sessions"));
    search.put("limit", WakeTool.property("integer", ""));
    Map<String, Object> history =
        WakeTool.texts(
            "query", "", "since", "ISO date, or 7d", "until", "", "session", "", "file", "");
    history.put("failed", WakeTool.property("boolean", ""));
    history.put(
        "sessions", WakeTool.property("boolean", "A line for each session; wake_get shows one"));
    history.put("limit", WakeTool.property("integer", ""));
    return List.of(
        new WakeTool(
            "wake_get_state",
            "The project's whole memory, as JSON.",
            true,
            Map.of(),
            List.of(),
            (wake, arguments) -> Results.state(new JsonViews(wake.status()).status())),
        new WakeTool(
            "wake_list", "List items, newest first.", true, list, List.of(), QueryTools::list),
        new WakeTool(
            "wake_get",
            "One item with its history, by an id such as d-001, or one session in full.",
            true,
            Map.of("id", WakeTool.property("string", "")),
            List.of("id"),
            QueryTools::get),
        new WakeTool(
            "wake_search",
            "Find items by their words. Use it before deciding something anew.",
            true,
            search,
            List.of("query"),
            QueryTools::search),
        new WakeTool(
            "wake_history",
            "List or search past sessions, or their prompts, answers and tool calls.",
            true,
            history,
            List.of(),
            QueryTools::history),
        new WakeTool(
            "wake_brief",
            "The items that govern a file, a command or a plan. Give one.",
            true,
            WakeTool.texts("for_file", "", "for_command", "", "for_plan", "The plan's text"),
            List.of(),
            QueryTools::brief),
        new WakeTool(
            "wake_why",
            "The items, prompts and commits behind a path or path:line.",
            true,
            WakeTool.texts("path", ""),
            List.of("path"),
            (wake, arguments) ->
                Results.whole(
                    new JsonViews(wake.status()).provenance(wake.why(arguments.required("path"))))),
        new WakeTool(
            "wake_ready",
            "Tasks to take next. Claim one with wake_log_task_started.",
            true,
            Map.of(),
            List.of(),
            (wake, arguments) ->
                Results.page(new JsonViews(wake.status()), wake.ready(), 0, LIST_PAGE)),
        new WakeTool(
            "wake_get_conflicts",
            "Decisions from different writers that seem to clash.",
            true,
            Map.of(),
            List.of(),
            (wake, arguments) ->
                Results.conflicts(new JsonViews(wake.status()), wake.curation().conflicts())),
        new WakeTool(
            "wake_stats",
            "Counts of events, conflicts and coverage.",
            true,
            Map.of(),
            List.of(),
            (wake, arguments) -> Json.compact(JsonViews.stats(wake.stats()))));
  }

  private static String list(Wake wake, Arguments arguments) {
    List<Item> items = wake.list(arguments.kinds(), arguments.flag("all"));
    return Results.page(
        new JsonViews(wake.status()),
        items,
        arguments.number("offset", 0),
        Math.max(1, arguments.number("limit", LIST_PAGE)));
  }

  private static String brief(Wake wake, Arguments arguments) {
    List<Item> items =
        wake.reminders()
            .brief(
                arguments.text("for_file"),
                arguments.text("for_command"),
                arguments.given("for_plan"));
    return Results.page(new JsonViews(wake.status()), items, 0, items.size());
  }

  private static String get(Wake wake, Arguments arguments) {
    Optional<Episode> episode = wake.episodes().find(arguments.required("id"));
    if (episode.isPresent()) {
      return Results.whole(EpisodeJson.whole(episode.get()));
    }
    List<Item> found = wake.get(arguments.required("id"));
    return Results.whole(new JsonViews(wake.status()).found(found));
  }

  private static String search(Wake wake, Arguments arguments) {
    String query = arguments.required("query");
    if (arguments
        .text("kind")
        .filter(kind -> kind.matches("(?i)(?:session|episode)s?"))
        .isPresent()) {
      return sessions(wake, arguments);
    }
    List<Item> items =
        wake.search(query, arguments.kinds(), arguments.number("limit", SEARCH_PAGE));
    JsonViews views = new JsonViews(wake.status());
    Snippets snippets = new Snippets(query);
    return Results.page(
        item -> views.item(item).put("snippet", snippets.of(item)), items, 0, items.size());
  }

  private static String sessions(Wake wake, Arguments arguments) {
    if (arguments.flag("failed")
        || Stream.of("until", "session", "file")
            .anyMatch(name -> arguments.text(name).isPresent())) {
      throw WakeException.badInput(
          "Sessions are found by query and since alone.",
          "Leave the other filters out, or sessions.");
    }
    List<Episode> found =
        wake.episodes()
            .list(
                arguments.text("query").orElse(""),
                arguments.text("since").map(time -> Times.from(time, wake.now())),
                Math.min(arguments.number("limit", SEARCH_PAGE), LIST_PAGE));
    return Results.whole(Json.array().addAll(found.stream().map(EpisodeJson::brief).toList()));
  }

  private static String history(Wake wake, Arguments arguments) {
    if (arguments.flag("sessions")) {
      return sessions(wake, arguments);
    }
    return Results.history(
        wake.history(
            HistoryQuery.builder()
                .text(arguments.text("query"))
                .since(arguments.text("since").map(time -> Times.from(time, wake.now())))
                .until(arguments.text("until").map(time -> Times.through(time, wake.now())))
                .session(arguments.text("session"))
                .file(arguments.text("file"))
                .failed(arguments.flag("failed"))
                .limit(Math.min(arguments.number("limit", SEARCH_PAGE), MAX_HISTORY))
                .build()));
  }
}
