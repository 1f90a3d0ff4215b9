package dev.wake.render;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.util.Comparator;

/** The JSON that wake prints. {@code schemas/} describes it. */
public final class StatusJson {
  private StatusJson() {}

  /** What {@code wake reduce} prints. */
  public static String render(ProjectStatus status) {
    return Json.pretty(new JsonViews(status).status());
  }

  static String taskStack(ProjectStatus status) {
    JsonViews views = new JsonViews(status);
    // The time of the last change, and not the clock's, so that the same status gives the same
    // bytes.
    String asOf =
        status.items(ItemKind.TASK).stream()
            .map(task -> task.lastChange().time())
            .max(Comparator.naturalOrder())
            .map(Times::format)
            .orElse(null);
    ObjectNode stack = Json.object().put("$schema", "wake/task-stack/v1").put("as_of", asOf);
    stack.set("tasks", views.items(status.active(ItemKind.TASK)));
    stack.set("completed", views.finishedTasks());
    return Json.pretty(stack);
  }
}
