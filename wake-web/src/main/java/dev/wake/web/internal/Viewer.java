package dev.wake.web.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.error.WakeException;
import dev.wake.internal.chronicle.Chronicle;
import dev.wake.internal.text.Json;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** The viewer's routes, which {@code wake ui} and {@code wake serve} share. */
final class Viewer {
  private static final Duration PATIENCE = Duration.ofMillis(700);
  private static final Duration IDLE = Duration.ofMinutes(30);

  private record Kept(Chronicle chronicle, Instant usedAt) {}

  /** Answers a request. */
  private interface Page {
    JsonNode data(Visitor visitor, Query query);
  }

  private final Map<String, Kept> chronicles = new ConcurrentHashMap<>();
  private final Function<Context, Visitor> door;
  private final Faults faults;
  private final Clock clock;

  /** {@code door} raises a {@link Refusal} for a request that may not come in. */
  Viewer(Function<Context, Visitor> door, Faults faults, Clock clock) {
    this.door = door;
    this.faults = faults;
    this.clock = clock;
  }

  void route(JavalinConfig config) {
    config.routes.get("/viewer/<name>", request -> Assets.send(request, request.pathParam("name")));
    config.routes.get(
        "/lib/<name>", request -> Assets.send(request, "lib/" + request.pathParam("name")));
    Map<String, Page> pages =
        Map.ofEntries(
            page("pulse", (visitor, query) -> NowPage.pulse(visitor)),
            page("now", (visitor, query) -> NowPage.now(visitor, query, clock.instant())),
            page("sessions", SessionsPage::list),
            page("session", SessionsPage::one),
            page("items", ItemsPage::list),
            page("item", ItemsPage::one),
            page("kinds", (visitor, query) -> Edits.kinds()),
            page("review", (visitor, query) -> ReviewPage.queue(visitor)),
            page("runs", RunsPage::newest),
            page(
                "timeline",
                (visitor, query) ->
                    whenKnown(visitor, known -> TimelinePage.newest(visitor, query, known))),
            page(
                "past",
                (visitor, query) ->
                    whenKnown(visitor, known -> NowPage.past(visitor, query, known))),
            page(
                "insight",
                (visitor, query) ->
                    whenKnown(visitor, known -> InsightPage.of(visitor, query, known, clock))));
    pages.forEach(
        (name, page) ->
            config.routes.get(
                "/api/" + name,
                request ->
                    serve(
                        request,
                        visitor -> reply(request, page.data(visitor, new Query(request))))));
    config.routes.post(
        "/api/edit",
        request ->
            serve(
                request,
                visitor ->
                    reply(request, Edits.apply(visitor, Json.parse(McpEndpoint.bodyOf(request))))));
    config.routes.get(
        "/api/export",
        request ->
            serve(
                request,
                visitor -> {
                  learn(visitor);
                  TimelinePage.export(visitor, new Query(request), chronicleOf(visitor));
                }));
  }

  /** Reads the project's whole log, however long that takes. */
  void learn(Visitor visitor) {
    double unused = chronicleOf(visitor).follow(visitor.wake(), IDLE);
  }

  void releaseIdle() {
    chronicles.values().removeIf(kept -> kept.usedAt().plus(IDLE).isBefore(clock.instant()));
  }

  private static Map.Entry<String, Page> page(String name, Page page) {
    return Map.entry(name, page);
  }

  private JsonNode whenKnown(Visitor visitor, Function<Chronicle, JsonNode> page) {
    Chronicle chronicle = chronicleOf(visitor);
    double known = chronicle.follow(visitor.wake(), PATIENCE);
    return known < 1 ? Json.object().put("progress", known) : page.apply(chronicle);
  }

  private Chronicle chronicleOf(Visitor visitor) {
    return chronicles
        .compute(
            visitor.project(),
            (name, kept) ->
                new Kept(kept == null ? new Chronicle() : kept.chronicle(), clock.instant()))
        .chronicle();
  }

  private void serve(Context request, Consumer<Visitor> work) {
    Visitor visitor = door.apply(request);
    try {
      work.accept(visitor);
    } catch (WakeException e) {
      String message = e.getMessage() + " " + e.remedy();
      switch (e.problem()) {
        case BAD_INPUT -> throw new Refusal(400, message);
        case NO_SUCH_ITEM -> throw new Refusal(404, message);
        default -> {
          faults.report(e);
          throw visitor.remote() ? Refusal.storeAway() : new Refusal(503, message);
        }
      }
    }
  }

  private static void reply(Context request, JsonNode data) {
    request.contentType(McpEndpoint.JSON).result(Json.compact(data).getBytes(UTF_8));
  }
}
