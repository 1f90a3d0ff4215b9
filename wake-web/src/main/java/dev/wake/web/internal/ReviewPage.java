package dev.wake.web.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Wake;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.text.Json;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Conflict;
import dev.wake.item.Item;
import dev.wake.item.Stale;
import dev.wake.status.ProjectStatus;
import java.util.List;

/** What waits for a person's word. */
final class ReviewPage {
  private static final int SHOWN = 50;

  private ReviewPage() {}

  static JsonNode queue(Visitor visitor) {
    Wake wake = visitor.wake();
    ProjectStatus status = wake.status();
    JsonViews views = new JsonViews(status);
    List<Item> proposed = Proposals.waiting(status);
    // Without the project's files, every path would look gone.
    List<Stale> stale =
        wake.curation().stale().stream()
            .filter(found -> visitor.hasFiles() || found.reason() != Stale.Reason.PATHS_GONE)
            .toList();
    List<Conflict> conflicts = wake.curation().conflicts();
    ObjectNode json = Json.object();
    json.putObject("totals")
        .put("conflicts", conflicts.size())
        .put("proposed", proposed.size())
        .put("stale", stale.size());
    json.set("conflicts", views.conflicts(first(conflicts)));
    json.set("proposed", views.items(first(proposed)));
    return json.set("stale", views.stale(first(stale)));
  }

  private static <T> List<T> first(List<T> all) {
    return all.subList(0, Math.min(SHOWN, all.size()));
  }
}
