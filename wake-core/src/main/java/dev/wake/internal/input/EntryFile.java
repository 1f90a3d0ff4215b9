package dev.wake.internal.input;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.error.WakeException;
import dev.wake.internal.file.ForgivingReader;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.item.Field;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The JSON object that {@code wake import} takes.
 *
 * @param guessedEncoding whether it was not Unicode, and was read as Windows-1252
 */
public record EntryFile(List<Entry> entries, boolean guessedEncoding) {
  /** What stands around JSON that was copied from an agent's answer. */
  private static final Pattern FENCE = Pattern.compile("(?md)^```\\w*");

  private static final int MAX_MEGABYTES = 64;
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

  /** Raises a {@link WakeException} that names the source and the place of the first mistake. */
  public static EntryFile read(InputStream in, String source) throws IOException {
    Reader reader = open(in, source);
    StringWriter decoded = new StringWriter();
    reader.transferTo(decoded);
    String text = decoded.toString().replaceFirst("^\uFEFF", "");
    boolean guessed = ForgivingReader.hasGuessed(reader);
    if (guessed) {
      requireLegible(text, source);
    }
    return new EntryFile(entriesOf(parse(text, source), source), guessed);
  }

  private static List<Entry> entriesOf(JsonNode json, String source) {
    List<Entry> entries = new ArrayList<>();
    for (Map.Entry<String, JsonNode> array : json.properties()) {
      EntryKind kind = ARRAYS.get(array.getKey().strip().toLowerCase(Locale.ROOT));
      if (kind == null || !(array.getValue().isArray() || array.getValue().isNull())) {
        throw WakeException.badInput(
            source
                + ": "
                + Text.quoted(array.getKey())
                + " is not an array that wake imports. Nothing was imported.",
            SHAPE);
      }
      for (int i = 0; i < array.getValue().size(); i++) {
        try {
          entries.add(entry(kind, array.getValue().get(i)));
        } catch (WakeException e) {
          throw WakeException.badInput(
              source
                  + ", entry "
                  + (i + 1)
                  + " of "
                  + array.getKey()
                  + ": "
                  + e.getMessage()
                  + " Nothing was imported.",
              e.remedy());
        }
      }
    }
    return entries;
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

  private static Reader open(InputStream in, String source) throws IOException {
    byte[] bytes = in.readNBytes((MAX_MEGABYTES << 20) + 1);
    if (bytes.length > MAX_MEGABYTES << 20) {
      throw WakeException.badInput(
          source + " is over the limit of " + MAX_MEGABYTES + " MB.", "Split it.");
    }
    return TextFile.reader(new ByteArrayInputStream(bytes));
  }

  private static void requireLegible(String text, String source) {
    long line = text.lines().takeWhile(each -> !ForgivingReader.looksGarbled(each)).count();
    if (line < text.lines().count()) {
      throw WakeException.badInput(
          source
              + ", line "
              + (line + 1)
              + ": this is not UTF-8, UTF-16 or Windows-1252. Nothing was imported.",
          "Save it as UTF-8.");
    }
  }

  private static JsonNode parse(String text, String source) {
    if (text.isBlank()) {
      throw WakeException.badInput(source + " is empty.", SHAPE);
    }
    if (text.lines()
        .filter(line -> !line.isBlank())
        .limit(1)
        .anyMatch(line -> Json.parseOrMissing(line).has("event_id"))) {
      throw WakeException.badInput(
          source + " holds events, not items. Nothing was imported.",
          "Run `wake import events FILE`.");
    }
    try {
      JsonNode json = Json.parse(FENCE.matcher(text).replaceAll(""));
      if (json.isObject()) {
        return json;
      }
      throw WakeException.badInput(source + " does not hold a JSON object.", SHAPE);
    } catch (WakeException e) {
      if (e.getCause() instanceof JsonProcessingException syntax && syntax.getLocation() != null) {
        throw WakeException.badInput(
            source
                + ", line "
                + syntax.getLocation().getLineNr()
                + ": this is not valid JSON. Nothing was imported.",
            SHAPE);
      }
      throw e;
    }
  }
}
