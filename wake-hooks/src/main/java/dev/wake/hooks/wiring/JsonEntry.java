package dev.wake.hooks.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wake.internal.text.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** One thing that wake keeps in a JSON file: a member of an object, or an element of an array. */
public final class JsonEntry {
  private static final Pattern CALLS_WAKE = Pattern.compile("\\bwake\"? hook ");

  /** The keys that lead to its container. */
  final List<String> path;

  /** Its key, or empty for an element. */
  final String key;

  final JsonNode value;

  /** Whether a container has it, or the user's own variant of it. */
  final Predicate<JsonSpan> isIn;

  /** From a container, the way down to what wake wrote there. Empty if there is nothing. */
  final Function<JsonSpan, List<JsonSpan>> ownPart;

  private JsonEntry(
      List<String> path,
      String key,
      JsonNode value,
      Predicate<JsonSpan> isIn,
      Function<JsonSpan, List<JsonSpan>> ownPart) {
    this.path = path;
    this.key = key;
    this.value = value;
    this.isIn = isIn;
    this.ownPart = ownPart;
  }

  /** A command hook on every occurrence of an event. */
  public static JsonEntry hook(String event, String command, int timeout) {
    ObjectNode group = Json.object();
    group
        .putArray("hooks")
        .addObject()
        .put("type", "command")
        .put("command", command)
        .put("timeout", timeout);
    return new JsonEntry(
        List.of("hooks", event),
        "",
        group,
        groups -> !handler(groups, CALLS_WAKE.asPredicate()).isEmpty(),
        groups -> handler(groups, command::equals));
  }

  /** wake's MCP server, with the client's own options. One that has more keys is the user's. */
  public static JsonEntry mcpServer(ObjectNode options) {
    return new JsonEntry(
        List.of("mcpServers"),
        "wake",
        Json.object().put("command", "wake-mcp").setAll(options),
        servers -> servers.child("wake").isPresent(),
        servers ->
            servers
                .child("wake")
                .filter(
                    server ->
                        server.children().size() == 1 + options.size()
                            && server.childText("command").equals("wake-mcp"))
                .stream()
                .toList());
  }

  /** Hooks that are only ever taken out. */
  static JsonEntry oldHooks(String event, Predicate<String> command) {
    return new JsonEntry(
        List.of("hooks", event),
        "",
        Json.object(),
        groups -> true,
        groups -> handler(groups, command));
  }

  /** A string in an array. */
  public static JsonEntry listed(List<String> path, String text) {
    Function<JsonSpan, List<JsonSpan>> own =
        array ->
            array.children().stream()
                .filter(element -> element.text().equals(text))
                .limit(1)
                .toList();
    return new JsonEntry(
        path, "", TextNode.valueOf(text), array -> !own.apply(array).isEmpty(), own);
  }

  private static List<JsonSpan> handler(JsonSpan groups, Predicate<String> command) {
    for (JsonSpan group : groups.children()) {
      Optional<JsonSpan> handlers = group.child("hooks");
      for (JsonSpan handler : handlers.map(JsonSpan::children).orElse(List.of())) {
        if (command.test(handler.childText("command"))) {
          return List.of(group, handlers.orElseThrow(), handler);
        }
      }
    }
    return List.of();
  }
}
