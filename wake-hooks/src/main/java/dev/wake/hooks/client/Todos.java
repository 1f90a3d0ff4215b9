package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.event.ToolCall;
import dev.wake.event.ToolCall.Todo;
import dev.wake.internal.text.Json;
import java.util.Optional;

/** Reads the clients' todo and plan tools. */
final class Todos {
  private Todos() {}

  /** Completes a call, if it is one of them. */
  static void describe(JsonNode payload, ToolCall.Builder call) {
    JsonNode input = payload.path("tool_input");
    switch (payload.path("tool_name").asText()) {
      case "TodoWrite" -> whole(input.path("todos"), "content", call);
      case "write_todos" -> whole(input.path("todos"), "description", call);
      case "update_plan" -> whole(input.path("plan"), "step", call);
      case "TaskCreate" -> one(payload.at("/tool_response/task/id").asText(), input, call);
      case "TaskUpdate" ->
          one(
              payload.at("/tool_response/success").asBoolean(true)
                  ? input.path("taskId").asText()
                  : "",
              input,
              call);
      default -> {}
    }
  }

  private static void whole(JsonNode list, String textKey, ToolCall.Builder call) {
    if (list.isArray()) {
      call.kind(ToolCall.Kind.TODO)
          .todos(
              list.valueStream()
                  .map(todo -> new Todo("", todo.path(textKey).asText(""), stateOf(todo)))
                  .toList());
    }
  }

  private static void one(String id, JsonNode input, ToolCall.Builder call) {
    if (!id.isBlank()) {
      call.kind(ToolCall.Kind.TODO)
          .addTodos(new Todo(id, input.path("subject").asText(""), stateOf(input)));
    }
  }

  private static Optional<Todo.State> stateOf(JsonNode todo) {
    return Json.text(todo, "status")
        .map(
            status ->
                switch (status) {
                  case "in_progress" -> Todo.State.STARTED;
                  case "completed" -> Todo.State.DONE;
                  case "cancelled", "deleted" -> Todo.State.DROPPED;
                  default -> Todo.State.PENDING;
                });
  }
}
