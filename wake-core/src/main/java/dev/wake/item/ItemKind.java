package dev.wake.item;

import dev.wake.error.WakeException;
import dev.wake.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What an item is. Later releases may add kinds. */
public enum ItemKind {
  DECISION("d", "decision"),
  CONSTRAINT("c", "constraint"),
  BLOCKED("BLK", "blocker"),
  REJECTION("r", "rejection", "rejected"),
  TASK("t", "task"),
  KNOWLEDGE("k", "signpost"),
  CHECKPOINT("cp", "checkpoint"),
  /** A registered type of custom event. Its id is its name. */
  TYPE("", "type", "register-type", "custom-type", "event-type"),
  CUSTOM("x", "custom event", "custom-event"),
  OBJECTIVE("o", "objective"),
  ANNOTATION("n", "note");

  private final String prefix;
  private final String noun;

  @SuppressWarnings("ImmutableEnumChecker") // List.of
  private final List<String> aliases;

  ItemKind(String prefix, String noun, String... aliases) {
    this.prefix = prefix;
    this.noun = noun;
    this.aliases = List.of(aliases);
  }

  /**
   * Reads a kind's name in any letter case, in the singular or the plural.
   *
   * @throws WakeException if it names no kind
   */
  public static ItemKind parse(String name) {
    String word = name.strip().toLowerCase(Locale.ROOT).replace('_', '-');
    String singular = word.endsWith("s") ? word.substring(0, word.length() - 1) : word;
    for (ItemKind kind : values()) {
      if (kind.label().equals(singular)
          || kind.noun.equals(singular)
          || kind.aliases.contains(singular)) {
        return kind;
      }
    }
    throw WakeException.badInput(
        "There is no kind of item called " + Text.quoted(name) + ".",
        "Use one of: "
            + String.join(", ", Stream.of(values()).map(ItemKind::label).toList())
            + ".");
  }

  /** The name in JSON and on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The word for one such item in a sentence. */
  public String noun() {
    return noun;
  }

  /** What its short ids start with, before the hyphen. */
  public String prefix() {
    return prefix;
  }
}
