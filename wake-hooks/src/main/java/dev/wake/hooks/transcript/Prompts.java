package dev.wake.hooks.transcript;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.text.Typed;
import java.util.stream.Collectors;

/** The user's own words in a message of a transcript. */
final class Prompts {
  private static final String FILES = "--- Content from referenced files ---";

  private Prompts() {}

  static String typed(JsonNode content) {
    String text =
        Format.texts(content)
            .map(Typed::of)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("\n"));
    return text.contains(FILES) ? text.substring(0, text.indexOf(FILES)).strip() : text;
  }
}
