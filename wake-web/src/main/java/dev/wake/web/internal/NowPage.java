package dev.wake.web.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.internal.chronicle.Chronicle;
import dev.wake.internal.chronicle.Preview;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** The briefing, now and in the past. */
final class NowPage {
  private static final int LEFT_OUT_SHOWN = 30;

  private NowPage() {}

  /** What every page asks for each second, to learn whether there is news. */
  static JsonNode pulse(Visitor visitor) {
    ProjectStatus status = visitor.wake().status();
    return Json.object()
        .put("project", visitor.project())
        .put("read_only", visitor.readOnly())
        .put("events", status.eventCount())
        .put("blockers", status.active(ItemKind.BLOCKED).size())
        .put("proposed", Proposals.waiting(status).size());
  }

  static JsonNode now(Visitor visitor, Query query, Instant time) {
    ProjectStatus status = visitor.wake().status();
    ObjectNode json = briefing(status, viewpoint(visitor, query, visitor.remote()), time);
    return json.put("events", status.eventCount())
        .set("blockers", new JsonViews(status).items(status.active(ItemKind.BLOCKED)));
  }

  static JsonNode past(Visitor visitor, Query query, Chronicle chronicle) {
    Instant time =
        query
            .through("at")
            .orElseThrow(() -> WakeException.badInput("The time is missing.", "Give one as at."));
    return briefing(
        chronicle.statusAt(visitor.wake().journal(), time), viewpoint(visitor, query, true), time);
  }

  private static Viewpoint viewpoint(Visitor visitor, Query query, boolean withoutProblems) {
    Origin next =
        Origin.builder()
            .provider(query.given("client").orElse("claude"))
            .author(visitor.wake().origin().author())
            .session(UUID.randomUUID().toString())
            .build();
    Viewpoint own = visitor.wake().as(next).viewpoint();
    return withoutProblems ? Viewpoint.builder().from(own).problems(List.of()).build() : own;
  }

  private static ObjectNode briefing(ProjectStatus status, Viewpoint viewpoint, Instant time) {
    Preview preview = Preview.of(status, viewpoint, time);
    ObjectNode json =
        Json.object().put("budget", preview.budget()).put("bytes", Text.bytes(preview.text()));
    ArrayNode sections = json.putArray("sections");
    for (Preview.Part part : preview.parts()) {
      List<Item> leftOut = part.leftOut();
      ArrayNode newest =
          sections
              .addObject()
              .put("title", part.title())
              .put("text", part.text())
              .put("bytes", Text.bytes(part.text()))
              .put("left_out", leftOut.size())
              .put("needless", part.needless())
              .putArray("examples");
      ItemsPage.newestFirst(leftOut)
          .limit(LEFT_OUT_SHOWN)
          .forEach(item -> newest.add(ItemsPage.brief(item)));
    }
    return json;
  }
}
