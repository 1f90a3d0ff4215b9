package dev.wake.hooks.transcript;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One client's way of writing a transcript. An instance reads one file. */
interface Format {
  /** Takes the file's next JSON object. What it does not know, it passes over. */
  void read(JsonNode line);

  /** Hands over what it still holds at the end of the file. */
  void finish();

  static String type(JsonNode node) {
    return node.path("type").asText().toLowerCase(Locale.ROOT);
  }

  /** The texts of a message's content, which is a string or a list of parts. */
  static Stream<String> texts(JsonNode content) {
    return (content.isArray() ? content.valueStream() : Stream.of(content))
        .filter(part -> !part.path("thought").asBoolean())
        .map(part -> part.isObject() ? part.path("text") : part)
        .filter(JsonNode::isTextual)
        .map(JsonNode::asText);
  }

  static String text(JsonNode content) {
    return texts(content).collect(Collectors.joining("\n"));
  }
}
