package dev.wake.bench.memory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.text.Json;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/** A hook's payload, without the keys that every payload of a session has. */
record Hook(ObjectNode payload) {
  private static final Set<String> EDITORS = Set.of("Edit", "MultiEdit", "Write", "NotebookEdit");

  static Hook of(String event) {
    return new Hook(Json.object().put("hook_event_name", event));
  }

  Hook with(String key, String value) {
    payload.put(key, value);
    return this;
  }

  boolean is(String event) {
    return text("hook_event_name").equals(event);
  }

  String text(String key) {
    return payload.path(key).asText();
  }

  String input(String key) {
    return payload.path("tool_input").path(key).asText();
  }

  boolean isEdit() {
    return EDITORS.contains(text("tool_name"));
  }

  /** The project's file that this call has read or edited, relative to the root. */
  Optional<String> opened(Path root) {
    if (!is("PostToolUse") || !(isEdit() || text("tool_name").equals("Read"))) {
      return Optional.empty();
    }
    Path file = Path.of(input("file_path") + input("notebook_path")).normalize();
    boolean inProject =
        file.startsWith(root)
            && !file.equals(root)
            && !file.startsWith(root.resolve(".git"))
            && !file.startsWith(root.resolve(".wake"));
    return inProject ? Optional.of(root.relativize(file).toString()) : Optional.empty();
  }
}
