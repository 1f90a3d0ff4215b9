package dev.wake.item;

import dev.wake.error.WakeException;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A Smart Event that is yet to be logged. Immutable: each method returns a new entry.
 *
 * <pre>{@code
 * Entry.decision("Keep money in cents").with("rationale", "Floats round").with("scope", "src/billing")
 * }</pre>
 */
public final class Entry {
  private static final int MAX_FIELD_BYTES = 64 * 1024;
  private static final Pattern COMMA = Pattern.compile(",");
  private static final Pattern SMALL_NUMBER = Pattern.compile("[0-9]{1,9}");

  private final EntryKind kind;
  private final Map<String, List<String>> values;

  private Entry(EntryKind kind, Map<String, List<String>> values) {
    this.kind = kind;
    this.values = values;
  }

  /** An entry with no field set. */
  public static Entry of(EntryKind kind) {
    return new Entry(kind, Map.of());
  }

  /** An entry with the field set that says what it is. */
  public static Entry of(EntryKind kind, String text) {
    return of(kind).with(kind.textField(), text);
  }

  public static Entry decision(String decision) {
    return of(EntryKind.DECISION, decision);
  }

  public static Entry constraint(String rule) {
    return of(EntryKind.CONSTRAINT, rule);
  }

  /**
   * Sets a field, or adds to one that repeats. Blank text is passed over.
   *
   * @param name one of the kind's {@link EntryKind#fields()}
   * @throws WakeException if the kind has no such field, or the value does not suit it
   */
  public Entry with(String name, String... texts) {
    Field field = field(name);
    List<String> all = new ArrayList<>(values(name));
    for (String text : texts) {
      if (text.isBlank()) {
        continue;
      }
      if (!field.repeats()) {
        all.clear();
      }
      all.addAll(parse(field, Text.wellFormed(text).strip()));
    }
    if (all.stream().mapToLong(Text::bytes).sum() > MAX_FIELD_BYTES) {
      throw WakeException.badInput(
          "The field " + name + " is over the limit of 64 KB.",
          "Shorten it, or keep the long text in a file and name that file.");
    }
    Map<String, List<String>> changed = new HashMap<>(values);
    changed.put(name, all.stream().distinct().toList());
    return new Entry(kind, changed);
  }

  public EntryKind kind() {
    return kind;
  }

  /** A field's values. One that does not repeat has at most one. */
  public List<String> values(String name) {
    return values.getOrDefault(name, List.of());
  }

  private Field field(String name) {
    for (Field field : kind.fields()) {
      if (field.name().equals(name)) {
        return field;
      }
    }
    throw WakeException.badInput(
        "A " + kind.label() + " entry has no field " + Text.quoted(name) + ".",
        "Its fields are: "
            + String.join(", ", kind.fields().stream().map(Field::name).toList())
            + ".");
  }

  private static List<String> parse(Field field, String text) {
    return switch (field.shape()) {
      case TEXT, TEXTS -> List.of(text);
      case NAMES ->
          COMMA.splitAsStream(text).map(String::strip).filter(name -> !name.isEmpty()).toList();
      case NUMBER -> {
        if (!SMALL_NUMBER.matcher(text).matches()) {
          throw refusal(field, text, "Give a whole number from 0.");
        }
        yield List.of(Integer.toString(Integer.parseInt(text)));
      }
      case SEVERITY -> {
        if (!text.equalsIgnoreCase("hard") && !text.equalsIgnoreCase("soft")) {
          throw refusal(field, text, "Use hard or soft.");
        }
        yield List.of(text.toLowerCase(Locale.ROOT));
      }
    };
  }

  private static WakeException refusal(Field field, String text, String remedy) {
    return WakeException.badInput(Text.quoted(text) + " is not a " + field.name() + ".", remedy);
  }
}
