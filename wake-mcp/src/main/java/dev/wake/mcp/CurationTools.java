package dev.wake.mcp;

import dev.wake.Wake;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.item.Review;
import java.util.List;

/** The tools that file a note, or change an item. */
final class CurationTools {
  private CurationTools() {}

  static List<WakeTool> all() {
    return List.of(
        new WakeTool(
            "wake_note",
            "Record a text as a decision, a rejection or a note, by its wording.",
            false,
            WakeTool.texts("text", ""),
            List.of("text"),
            (wake, arguments) -> LogTools.written(wake, wake.note(arguments.required("text")))),
        new WakeTool(
            "wake_review_item",
            "Say whether an item still holds.",
            false,
            WakeTool.texts(
                "id",
                "",
                "action",
                "agree, revisit (in doubt), refresh (files changed) or persist (never stale)",
                "note",
                ""),
            List.of("id", "action"),
            (wake, arguments) ->
                changed(
                    wake,
                    wake.curation()
                        .review(
                            arguments.required("id"),
                            Review.parse(arguments.required("action")),
                            arguments.text("note").orElse("")))),
        new WakeTool(
            "wake_update_scope",
            "Change the path or glob that an item applies to.",
            false,
            WakeTool.texts("id", "", "scope", ""),
            List.of("id", "scope"),
            (wake, arguments) ->
                changed(
                    wake,
                    wake.curation()
                        .rescope(arguments.required("id"), arguments.required("scope")))),
        new WakeTool(
            "wake_resolve_conflict",
            "Resolve a conflict: give keep, or a mode.",
            false,
            WakeTool.texts(
                "id",
                "The conflict's",
                "keep",
                "Id of the decision that wins",
                "mode",
                "keep-both or scope-apart",
                "scope_a",
                "The older one's new scope",
                "scope_b",
                ""),
            List.of("id"),
            CurationTools::resolve));
  }

  private static String resolve(Wake wake, Arguments arguments) {
    List<Item> both =
        wake.curation()
            .resolve(
                arguments.required("id"),
                arguments.text("keep").orElse(""),
                arguments.text("mode").orElse(""),
                List.of(
                    arguments.text("scope_a").orElse(""), arguments.text("scope_b").orElse("")));
    return Results.page(new JsonViews(wake.status()), both, 0, both.size());
  }

  private static String changed(Wake wake, Item item) {
    return Results.whole(new JsonViews(wake.status()).item(item));
  }
}
