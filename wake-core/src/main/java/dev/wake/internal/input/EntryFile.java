package dev.wake.internal.input;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.error.WakeException;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.item.Field;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The JSON object that {@code wake import} takes.
 *
 * @param guessedEncoding whether it was not Unicode, and was read as Windows-1252
 */
public record EntryFile(List<Entry> entries, boolean guessedEncoding) {
  /** More than an entry can take with every field at its limit, and every character escaped. */
  private static final int MAX_ENTRY_CHARACTERS = 4 << 20;

  private static final Map<String, EntryKind> ARRAYS =
      Map.of(
          "constraints",
          EntryKind.CONSTRAINT,
          "signposts",
          EntryKind.KNOWLEDGE,
          "decisions",
          EntryKind.DECISION,
          "rejections",
          EntryKind.REJECTION);
  private static final String SHAPE =
      "Give one JSON object with any of the arrays constraints, signposts, decisions and"
          + " rejections.";

  /**
   * Holds one entry's text at a time. Raises a {@link WakeException} that names the source and the
   * place of the first mistake.
   */
  public static EntryFile read(InputStream in, String source) throws IOException {
    PastedJson text = new PastedJson(in);
    try (JsonParser parser = Json.factory().createParser(text)) {
      List<Entry> entries = entriesOf(parser, text, source);
      requireLegible(text, source);
      return new EntryFile(entries, text.guessedEncoding());
    } catch (StreamConstraintsException e) {
      throw refusal(source, Json.overLimit(e));
    } catch (JsonProcessingException e) {
      requireLegible(text, source);
      throw WakeException.badInput(
          source
              + ", line "
              + e.getLocation().getLineNr()
              + ": this is not valid JSON. Nothing was imported.",
          SHAPE);
    }
  }

  private static List<Entry> entriesOf(JsonParser parser, PastedJson text, String source)
      throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      throw WakeException.badInput(
          source + (parser.hasCurrentToken() ? " does not hold a JSON object." : " is empty."),
          SHAPE);
    }
    List<Entry> entries = new ArrayList<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      EntryKind kind = ARRAYS.get(name.strip().toLowerCase(Locale.ROOT));
      JsonToken value = parser.nextToken();
      if (kind == null || !(value == JsonToken.START_ARRAY || value == JsonToken.VALUE_NULL)) {
        throw notAnArray(parser, name, source);
      }
      for (long i = 1;
          value == JsonToken.START_ARRAY && parser.nextToken() != JsonToken.END_ARRAY;
          i++) {
        try {
          entries.add(entry(kind, bounded(parser, text)));
        } catch (WakeException e) {
          throw refusal(source + ", entry " + i + " of " + name, e);
        }
      }
    }
    if (parser.nextToken() != null) {
      throw new JsonParseException(parser, "More than one value");
    }
    return entries;
  }

  private static JsonNode bounded(JsonParser parser, PastedJson text) throws IOException {
    text.allow(MAX_ENTRY_CHARACTERS);
    try {
      return Json.read(parser);
    } catch (PastedJson.TooLong e) {
      throw WakeException.badInput(
          "A field is over the limit of 64 KB.",
          "Shorten it, or keep the long text in a file and name that file.");
    } finally {
      text.allow(Long.MAX_VALUE);
    }
  }

  private static WakeException notAnArray(JsonParser parser, String name, String source)
      throws IOException {
    boolean event = name.equals("event_id");
    while (!event && parser.skipChildren().nextToken() == JsonToken.FIELD_NAME) {
      event = parser.currentName().equals("event_id");
      parser.nextToken();
    }
    return event
        ? WakeException.badInput(
            source + " holds events, not items. Nothing was imported.",
            "Run `wake import events FILE`.")
        : WakeException.badInput(
            source
                + ": "
                + Text.quoted(name)
                + " is not an array that wake imports. Nothing was imported.",
            SHAPE);
  }

  private static Entry entry(EntryKind kind, JsonNode json) {
    Entry entry = Entry.of(kind);
    for (Map.Entry<String, JsonNode> given : json.properties()) {
      String typed = given.getKey().strip().toLowerCase(Locale.ROOT).replace('-', '_');
      Optional<Field> field =
          kind.fields().stream()
              .filter(known -> known.name().equals(typed) || known.key().equals(typed))
              .findFirst();
      if (given.getValue().isObject()) {
        throw WakeException.badInput(
            "The field " + Text.quoted(typed) + " holds an object.", "Give text.");
      }
      List<String> texts = Json.texts(json, given.getKey());
      entry =
          field.filter(Field::repeats).isPresent()
              ? entry.with(field.get().name(), texts.toArray(String[]::new))
              : entry.with(field.map(Field::name).orElse(typed), String.join("; ", texts));
    }
    if (entry.values(kind.textField()).isEmpty() && entry.values("topic").isEmpty()) {
      throw WakeException.badInput(
          "It has no " + kind.textField() + ".",
          "Each entry is an object with the fields of `wake log " + kind.label() + "`.");
    }
    return entry;
  }

  private static void requireLegible(PastedJson text, String source) {
    if (text.garbledLine().isPresent()) {
      throw WakeException.badInput(
          source
              + ", line "
              + text.garbledLine().getAsLong()
              + ": this is not UTF-8, UTF-16 or Windows-1252. Nothing was imported.",
          "Save it as UTF-8.");
    }
  }

  private static WakeException refusal(String place, WakeException cause) {
    return WakeException.badInput(
        place + ": " + cause.getMessage() + " Nothing was imported.", cause.remedy());
  }
}
