package dev.wake.internal.ledger;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.wake.event.Event;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.text.Json;
import dev.wake.item.Change;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import dev.wake.store.EventStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What is left of forgotten events, and of the events that quote them. Every key stays, and so does
 * each value that the fold needs to give the same ids and chains.
 */
final class Tombstones implements EventStore.Erasure {
  private static final Set<String> STRUCTURE =
      Set.of(
          "id",
          "event_refs",
          "supersedes",
          "resolves",
          "resolves_block",
          "depends_on",
          "severity",
          "action",
          "role",
          "kind",
          "source",
          "source_status",
          "status",
          "outcome",
          "signal_level",
          "tool_name",
          "moment",
          "keys",
          "items",
          "base_commit",
          "base_changes");

  /** These are erased too, but elsewhere the same path, pattern or name is no copy of them. */
  private static final Set<String> SHARED =
      Set.of(
          "scope",
          "files",
          "key_files",
          "removed",
          "folder",
          "file_state",
          "file_path",
          "type",
          "author",
          "date",
          "deny_command",
          "deny_path",
          "deny_content");

  private static final Set<String> ASIDES =
      Set.of("rationale", "reason", "context", "note", "topic", "alternatives_rejected");

  /** The Python tool's users stated some supersessions only in a note. */
  private static final Pattern SUPERSEDED_BY = Pattern.compile("(?i)superseded by \\w+-\\d+\\b");

  private final Set<String> ids;
  private final Phrases phrases;
  private final Function<Tombstones, List<Event>> finish;

  Tombstones(List<Event> forgotten, Function<Tombstones, List<Event>> finish) {
    this(forgotten.stream().map(Event::id).collect(Collectors.toSet()), textsOf(forgotten), finish);
  }

  /** Blanks the events with these ids, and erases these texts from those that retell. */
  Tombstones(Set<String> ids, List<String> texts, Function<Tombstones, List<Event>> finish) {
    this.ids = ids;
    this.phrases = new Phrases(texts);
    this.finish = finish;
  }

  /** The texts of events that are worth seeking elsewhere. */
  static List<String> textsOf(List<Event> forgotten) {
    List<String> texts = new ArrayList<>();
    for (Event event : forgotten) {
      String unused =
          rewrite(
              event,
              event.payload(),
              (key, text) -> {
                // Elsewhere, the one word of a reason such as "simple" is no copy of it.
                if (!SHARED.contains(key)
                    && !text.equals(Phrases.MARK)
                    && !(ASIDES.contains(key) && text.matches("\\p{L}{1,11}"))) {
                  texts.add(text);
                }
                return text;
              });
    }
    return texts;
  }

  /** Other Smart Events stay as their writers meant them, but for checkpoints, which retell. */
  @Override
  public Event event(Event event) {
    // What a constraint denied spells its pattern out.
    if (ids.contains(event.id())
        || (event.type().equals(EventTypes.DENIED)
            && ids.stream().anyMatch(event.payload()::contains))) {
      return Event.builder()
          .from(event)
          .payload(rewrite(event, event.payload(), Tombstones::blank))
          .extra(event.extra().map(extra -> rewrite(event, extra, Tombstones::blank)))
          .subject(event.subject().filter(subject -> !event.type().equals(EventTypes.TOOL_CALLED)))
          .build();
    }
    boolean retells =
        phrases.mayBeIn(event.payload())
            && (EventTypes.PRIVATE.contains(event.type())
                || (FactReader.read(event) instanceof Fact.Logged logged
                    && logged.kind() == EntryKind.CHECKPOINT));
    return retells
        ? Event.builder()
            .from(event)
            .payload(rewrite(event, event.payload(), (key, text) -> phrases.erase(text)))
            .build()
        : event;
  }

  /** A torn line of a forgotten event may end anywhere in its text, so all of it goes. */
  @Override
  public String text(String text) {
    return ids.stream().anyMatch(text::contains) ? "" : phrases.erase(text);
  }

  @Override
  public List<Event> finish() {
    return finish.apply(this);
  }

  /** Whether an event has no text left to erase. */
  static boolean isBlank(Event event) {
    return rewrite(event, event.payload(), Tombstones::blank).equals(event.payload());
  }

  boolean areQuotedBy(Item item) {
    return Stream.of(
            Stream.of(item.text()),
            item.details().values().stream(),
            item.lists().values().stream().flatMap(List::stream),
            item.history().stream().map(Change::note))
        .flatMap(texts -> texts)
        .anyMatch(text -> !phrases.erase(text).equals(text));
  }

  private static String blank(String key, String text) {
    Matcher chain = SUPERSEDED_BY.matcher(text);
    if (key.equals("note") && chain.lookingAt()) {
      return chain.group();
    }
    return text.isBlank() ? text : key.equals("scope") ? Item.EVERYWHERE : Phrases.MARK;
  }

  /** Changes each text of a JSON object, given its key. */
  private static String rewrite(Event event, String json, BinaryOperator<String> change) {
    JsonNode before = Json.parseOrMissing(json);
    if (!before.isObject()) {
      return change.apply("", json);
    }
    JsonNode after = rewrite("", before, change);
    if (event.type().equals(EntryKind.REGISTER_TYPE.eventType()) && before.has("name")) {
      // A type's name is its id.
      ((ObjectNode) after).set("name", before.get("name"));
    }
    return after.equals(before) ? json : Json.compact(after);
  }

  private static JsonNode rewrite(String key, JsonNode value, BinaryOperator<String> change) {
    if (STRUCTURE.contains(key) || key.endsWith("_id") || key.endsWith("_ids")) {
      return value;
    }
    if (value.isObject()) {
      ObjectNode object = Json.object();
      value
          .properties()
          .forEach(
              field ->
                  object.set(field.getKey(), rewrite(field.getKey(), field.getValue(), change)));
      return object;
    }
    if (value.isArray()) {
      ArrayNode array = Json.array();
      value.forEach(element -> array.add(rewrite(key, element, change)));
      return array;
    }
    return value.isTextual() ? TextNode.valueOf(change.apply(key, value.asText())) : value;
  }
}
