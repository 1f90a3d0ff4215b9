package dev.wake.internal.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.error.WakeException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * JSON trees on Jackson's streaming layer. Building an {@code ObjectMapper} would double the time
 * of a hook that has to run in a JVM of its own.
 */
public final class Json {
  /** The deepest nesting that wake reads. */
  public static final int MAX_DEPTH = 200;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private Json() {}

  public static ObjectNode object() {
    return NODES.objectNode();
  }

  public static ArrayNode array() {
    return NODES.arrayNode();
  }

  public static ArrayNode array(Collection<String> texts) {
    ArrayNode array = array();
    texts.forEach(array::add);
    return array;
  }

  /**
   * Parses exactly one value. Every string in the result is well-formed Unicode.
   *
   * @throws WakeException if the text is anything else. The message never quotes the text.
   */
  public static JsonNode parse(String json) {
    try (JsonParser parser = FACTORY.createParser(json)) {
      parser.nextToken();
      JsonNode value = read(parser);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "More than one value");
      }
      return value;
    } catch (StreamConstraintsException e) {
      throw overLimit(e);
    } catch (IOException e) {
      throw new WakeException(
          WakeException.Problem.BAD_INPUT,
          "The input is not valid JSON.",
          "Send one whole JSON object.",
          e);
    }
  }

  /** For a text that is too large to hold. Its parsers have the limits of {@link #parse}. */
  public static JsonFactory factory() {
    return FACTORY;
  }

  /** Names the limit that a parser has met. */
  public static WakeException overLimit(StreamConstraintsException cause) {
    return new WakeException(
        WakeException.Problem.BAD_INPUT,
        "The JSON is nested more than " + MAX_DEPTH + " deep, or has an oversized name or number.",
        "Send a simpler value.",
        cause);
  }

  /** The parsed value, or a missing node where the text is not JSON. */
  public static JsonNode parseOrMissing(String json) {
    try {
      return parse(json);
    } catch (WakeException e) {
      return MissingNode.getInstance();
    }
  }

  /** Reads the value that starts at the parser's current token. */
  public static JsonNode read(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == null) {
      throw new JsonParseException(parser, "No value");
    }
    return switch (token) {
      case START_OBJECT -> {
        ObjectNode object = object();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
          String name = Text.wellFormed(parser.currentName());
          parser.nextToken();
          object.set(name, read(parser));
        }
        yield object;
      }
      case START_ARRAY -> {
        ArrayNode array = array();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          array.add(read(parser));
        }
        yield array;
      }
      case VALUE_STRING -> NODES.textNode(Text.wellFormed(parser.getText()));
      case VALUE_NUMBER_INT ->
          parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? NODES.numberNode(parser.getBigIntegerValue())
              : NODES.numberNode(parser.getLongValue());
      case VALUE_NUMBER_FLOAT -> NODES.numberNode(parser.getDoubleValue());
      case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
      default -> NODES.nullNode();
    };
  }

  /** On one line. */
  public static String compact(JsonNode value) {
    return write(value, null);
  }

  /** Indented by two spaces, with a final line feed. */
  public static String pretty(JsonNode value) {
    return indented(value, "  ", "\n") + "\n";
  }

  /** With the given indent, and the given text at each line break. */
  public static String indented(JsonNode value, String indent, String lineBreak) {
    DefaultIndenter indenter = new DefaultIndenter(indent, lineBreak);
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    return write(
        value,
        new DefaultPrettyPrinter(separators)
            .withObjectIndenter(indenter)
            .withArrayIndenter(indenter));
  }

  /** A field's text, where it is a string, number or boolean that is not blank. */
  public static Optional<String> text(JsonNode object, String field) {
    JsonNode value = object.path(field);
    return value.isValueNode() && !value.isNull() && !value.asText().isBlank()
        ? Optional.of(value.asText())
        : Optional.empty();
  }

  /** A field's texts, whether it holds an array of them or a single one. */
  public static List<String> texts(JsonNode object, String field) {
    if (!object.path(field).isArray()) {
      return text(object, field).map(List::of).orElse(List.of());
    }
    List<String> texts = new ArrayList<>();
    for (JsonNode element : object.path(field)) {
      if (!element.isNull()) {
        texts.add(element.isValueNode() ? element.asText() : compact(element));
      }
    }
    return texts;
  }

  private static String write(JsonNode value, @Nullable DefaultPrettyPrinter layout) {
    StringWriter out = new StringWriter();
    try (JsonGenerator generator = FACTORY.createGenerator(out)) {
      generator.setPrettyPrinter(layout);
      generate(value, generator);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return escapeHidden(out.toString());
  }

  private static void generate(JsonNode value, JsonGenerator out) throws IOException {
    if (value.isObject()) {
      out.writeStartObject();
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        out.writeFieldName(field.getKey());
        generate(field.getValue(), out);
      }
      out.writeEndObject();
    } else if (value.isArray()) {
      out.writeStartArray();
      for (JsonNode element : value) {
        generate(element, out);
      }
      out.writeEndArray();
    } else if (value.isTextual()) {
      out.writeString(Text.wellFormed(value.asText()));
    } else if (value.isNumber()) {
      out.writeNumber(value.asText());
    } else if (value.isBoolean()) {
      out.writeBoolean(value.asBoolean());
    } else {
      out.writeNull();
    }
  }

  /** JSON lets C1 controls and direction overrides stand bare, and terminals obey them. */
  private static String escapeHidden(String json) {
    StringBuilder out = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if (c >= 0x7f && Text.isHidden(c)) {
        out.append(json, copied, i).append("\\u").append(HexFormat.of().toHexDigits(c));
        copied = i + 1;
      }
    }
    return copied == 0 ? json : out.append(json, copied, json.length()).toString();
  }
}
