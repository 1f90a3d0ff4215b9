package dev.wake.render;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.event.Event;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.Results;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.Markdown;
import dev.wake.item.Item;
import java.util.List;
import java.util.stream.Collectors;

/** A few items under a lead, for the moments between two briefings. */
public final class Reminder {
  private static final int FOOTER_BYTES = 60;

  private final String text;
  private final List<Item> shown;

  private Reminder(String text, List<Item> shown) {
    this.text = text;
    this.shown = shown;
  }

  /** As many of the items as fit the budget, in their order. The lead is trusted text. */
  public static Reminder render(String lead, List<Item> items, Viewpoint viewpoint) {
    StringBuilder out = new StringBuilder(lead).append('\n');
    int room = viewpoint.budget() - Text.bytes(out) - FOOTER_BYTES;
    boolean crowded =
        items.size() > room / 20
            || items.stream()
                    .mapToInt(item -> Text.bytes(ItemLines.full(item, viewpoint)) + 1)
                    .sum()
                > room;
    int count = 0;
    for (Item item : items) {
      String line = crowded ? ItemLines.brief(item) : ItemLines.full(item, viewpoint);
      room -= Text.bytes(line) + 1;
      if (room < 0) {
        out.append("\n_").append(items.size() - count).append(" more: `wake list`._\n");
        break;
      }
      out.append(line).append('\n');
      count++;
    }
    return new Reminder(
        out.append(items.isEmpty() ? "_None._\n" : "").toString(), items.subList(0, count));
  }

  /** What was done before a failed command passed, from the event of the call that did. */
  public static Reminder ofFix(Event passed) {
    JsonNode call = Json.parseOrMissing(passed.payload());
    List<Results.Check> checks =
        FactReader.read(passed) instanceof Fact.ToolCalled called
            ? called.results().checks()
            : List.of();
    String command = checks.size() == 1 ? checks.get(0).command() : call.path("target").asText();
    return new Reminder(
        "wake: this error was fixed before. On "
            + Times.day(passed.time())
            + ", "
            + Markdown.code(command, 200)
            + " failed this way, and passed after the agent:\n"
            + Json.texts(call, "fixed_by").stream()
                .limit(8)
                .map(step -> "- " + Markdown.text(step, 160) + "\n")
                .collect(Collectors.joining())
            + "`wake why PATH` shows the request and the commit behind a change.\n",
        List.of());
  }

  public String text() {
    return text;
  }

  /** The items that fitted. */
  public List<Item> shown() {
    return shown;
  }
}
