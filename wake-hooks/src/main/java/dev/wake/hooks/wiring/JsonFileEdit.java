package dev.wake.hooks.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.text.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** wake's entries in a JSON settings file. */
public record JsonFileEdit(String file, List<JsonEntry> entries) implements FileEdit {

  @Override
  public String add(String text, Map<String, String> empties) {
    String result = text.isBlank() ? "{}\n" : text;
    for (JsonEntry entry : entries) {
      result = add(result, entry, text.isBlank() ? new HashMap<>() : empties);
    }
    return checked(result);
  }

  @Override
  public String remove(String text, Map<String, String> empties) {
    String result = text;
    for (JsonEntry entry : entries) {
      String before = "";
      while (!result.isBlank() && !result.equals(before)) {
        before = result;
        result = remove(result, entry, empties);
      }
    }
    return result.isBlank() ? result : checked(result);
  }

  private static String add(String text, JsonEntry entry, Map<String, String> empties) {
    List<JsonSpan> way = wayTo(text, entry.path);
    int depth = way.size() - 1;
    JsonSpan container = way.get(depth);
    boolean reached = depth == entry.path.size();
    if ((reached && entry.key.isEmpty()) ? !container.isArray() : !container.isObject()) {
      throw FileEdit.refusal(
          "its "
              + String.join(".", entry.path.subList(0, depth))
              + " is not what the client expects");
    }
    if (reached && entry.isIn.test(container)) {
      return text;
    }
    if (JsonText.isBlank(text, container)) {
      empties.put(pointer(way), JsonText.inside(text, container));
    }
    String key = entry.key;
    JsonNode value = entry.value;
    for (int missing = entry.path.size() - 1; missing >= depth; missing--) {
      value = key.isEmpty() ? Json.array().add(value) : Json.object().set(key, value);
      key = entry.path.get(missing);
    }
    return JsonText.append(text, container, key, value);
  }

  /** Takes an entry out, with each container that holds nothing else and was not there before. */
  private static String remove(String text, JsonEntry entry, Map<String, String> empties) {
    List<JsonSpan> way = wayTo(text, entry.path);
    List<JsonSpan> own =
        way.size() > entry.path.size() ? entry.ownPart.apply(way.get(way.size() - 1)) : List.of();
    if (own.isEmpty()) {
      return text;
    }
    way.addAll(own);
    for (int depth = way.size() - 2; depth >= 0; depth--) {
      JsonSpan container = way.get(depth);
      String without = JsonText.delete(text, container, way.get(depth + 1));
      int close = container.end() - 1 - (text.length() - without.length());
      if (!without.substring(container.start() + 1, close).isBlank()) {
        return without;
      }
      String earlier = empties.get(pointer(way.subList(0, depth + 1)));
      if (earlier != null) {
        return JsonText.withInside(text, container, earlier);
      }
    }
    JsonSpan root = way.get(0);
    boolean commented = !(text.substring(0, root.start()) + text.substring(root.end())).isBlank();
    return commented ? JsonText.withInside(text, root, "") : "";
  }

  /** The root, and as many of the containers along a path as exist. */
  private static List<JsonSpan> wayTo(String text, List<String> path) {
    List<JsonSpan> way = new ArrayList<>(List.of(JsonSpan.parse(text)));
    for (String key : path) {
      Optional<JsonSpan> next = way.get(way.size() - 1).child(key);
      if (next.isEmpty()) {
        break;
      }
      way.add(next.get());
    }
    return way;
  }

  private static String pointer(List<JsonSpan> way) {
    return way.stream().map(JsonSpan::name).collect(Collectors.joining("/"));
  }

  /** Raises, so that nothing is written, if an edit has broken the file. */
  private static String checked(String text) {
    JsonSpan unused = JsonSpan.parse(text);
    return text;
  }
}
