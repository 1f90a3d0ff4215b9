package dev.wake.web.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.episode.Episode;
import dev.wake.event.ToolCall;
import dev.wake.internal.episode.Account;
import dev.wake.internal.episode.Quote;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.EpisodeJson;
import dev.wake.item.Item;
import java.util.List;
import java.util.Optional;

/** The list of sessions, and one session's account. */
final class SessionsPage {
  private static final int MAX_ROWS = 2_000;
  private static final int ITEMS_SHOWN = 100;
  private static final int FINDING_BYTES = 2_000;

  private SessionsPage() {}

  static JsonNode list(Visitor visitor, Query query) {
    int limit = query.number("limit", 50, 1, MAX_ROWS);
    List<Episode> found =
        visitor.wake().episodes().list(query.text("q"), query.from("since"), limit + 1);
    ObjectNode json = Json.object().put("more", found.size() > limit);
    json.putArray("rows").addAll(found.stream().limit(limit).map(SessionsPage::row).toList());
    return json;
  }

  /** Without a {@code session} if there is no account of it, as for one that only logged. */
  static JsonNode one(Visitor visitor, Query query) {
    ObjectNode json = Json.object().put("id", query.text("id"));
    query
        .given("id")
        .flatMap(visitor.wake().episodes()::find)
        .ifPresent(episode -> json.set("session", whole(episode, visitor.wake().status().items())));
    return json;
  }

  private static ObjectNode row(Episode episode) {
    return EpisodeJson.whole(episode)
        .retain("id", "title", "state", "provider", "author", "branch", "last_active_at")
        .put("gist", Text.head(episode.outcome().or(episode::lastWords).orElse(""), 300))
        .put(
            "failing",
            episode.checks().stream()
                .filter(check -> check.outcome() == ToolCall.Outcome.FAILED)
                .count())
        .put("uncommitted", episode.files().stream().filter(file -> !file.committed()).count());
  }

  private static ObjectNode whole(Episode episode, List<Item> items) {
    ObjectNode json = EpisodeJson.whole(episode);
    List<Quote> later = ((Account) episode).laterQuotes();
    for (int i = 0; i < later.size(); i++) {
      if (json.path("follow_ups").get(i) instanceof ObjectNode said) {
        said.put("corrects", later.get(i).corrects());
      }
    }
    Optional<String> id = Optional.of(episode.id());
    json.putArray("findings")
        .addAll(
            items.stream()
                .filter(item -> Proposals.isFinding(item) && Proposals.sessionOf(item).equals(id))
                .map(
                    item ->
                        ItemsPage.brief(item).put("text", Text.head(item.text(), FINDING_BYTES)))
                .toList());
    List<Item> logged =
        items.stream()
            .filter(item -> item.origin().session().equals(id))
            .filter(item -> !item.isAutomatic() && !Proposals.wasProposed(item))
            .toList();
    json.putArray("logged")
        .addAll(logged.stream().limit(ITEMS_SHOWN).map(ItemsPage::brief).toList());
    return json.put("more_logged", Math.max(0, logged.size() - ITEMS_SHOWN));
  }
}
