package dev.wake.hooks.wiring;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A JSON value and where it stands in its text. Comments and trailing commas are allowed.
 *
 * @param name its key, or empty in an array
 * @param from where its key starts, or else the value
 * @param start where the value starts
 * @param end just after the value
 * @param text the value of a string; else empty
 */
record JsonSpan(
    String name,
    JsonToken token,
    int from,
    int start,
    int end,
    String text,
    List<JsonSpan> children) {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  /** Refuses a text that is not one object. */
  static JsonSpan parse(String text) {
    try (JsonParser parser = FACTORY.createParser(text.toCharArray())) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw FileEdit.refusal("it is not a JSON object");
      }
      JsonSpan root = read(parser, "", -1);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "More than one value");
      }
      return root;
    } catch (IOException e) {
      throw FileEdit.refusal(
          (e instanceof JsonProcessingException syntax && syntax.getLocation() != null
                  ? "line " + syntax.getLocation().getLineNr()
                  : "it")
              + " is not valid JSON");
    }
  }

  /** The member with a key. Of two, the last counts, as in the clients. */
  Optional<JsonSpan> child(String key) {
    return children.stream()
        .filter(child -> isObject() && child.name().equals(key))
        .reduce((first, last) -> last);
  }

  String childText(String key) {
    return child(key).map(JsonSpan::text).orElse("");
  }

  boolean isObject() {
    return token == JsonToken.START_OBJECT;
  }

  boolean isArray() {
    return token == JsonToken.START_ARRAY;
  }

  private static JsonSpan read(JsonParser parser, String name, int keyStart) throws IOException {
    JsonToken token = parser.currentToken();
    int start = (int) parser.currentTokenLocation().getCharOffset();
    int from = keyStart < 0 ? start : keyStart;
    if (!token.isStructStart()) {
      String text = parser.getText();
      return token == JsonToken.VALUE_STRING
          ? new JsonSpan(
              name,
              token,
              from,
              start,
              (int) parser.currentLocation().getCharOffset(),
              text,
              List.of())
          : new JsonSpan(name, token, from, start, start + text.length(), "", List.of());
    }
    List<JsonSpan> children = new ArrayList<>();
    while (!parser.nextToken().isStructEnd()) {
      if (parser.currentToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        int at = (int) parser.currentTokenLocation().getCharOffset();
        parser.nextToken();
        children.add(read(parser, key, at));
      } else {
        children.add(read(parser, "", -1));
      }
    }
    return new JsonSpan(
        name,
        token,
        from,
        start,
        (int) parser.currentTokenLocation().getCharOffset() + 1,
        "",
        children);
  }
}
