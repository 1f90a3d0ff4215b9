package dev.wake.render;

import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import java.util.List;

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

  public String text() {
    return text;
  }

  /** The items that fitted. */
  public List<Item> shown() {
    return shown;
  }
}
