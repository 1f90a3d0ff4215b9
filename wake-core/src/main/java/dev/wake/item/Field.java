package dev.wake.item;

/**
 * One field of an {@link EntryKind}. The command's flags, the MCP tool's arguments and the stored
 * payload all come from these.
 */
public final class Field {
  /** What a field holds. Later releases may add shapes. */
  public enum Shape {
    TEXT,
    /** Texts, given one at a time. Their commas are prose. */
    TEXTS,
    /** Paths or ids, which may also be given as one comma-separated text. */
    NAMES,
    /** A whole number from 0. */
    NUMBER,
    /** {@code hard} or {@code soft}. */
    SEVERITY
  }

  private final String name;
  private final String key;
  private final Shape shape;
  private final String help;

  Field(String name, String key, Shape shape, String help) {
    this.name = name;
    this.key = key;
    this.shape = shape;
    this.help = help;
  }

  static Field text(String name, String help) {
    return new Field(name, name, Shape.TEXT, help);
  }

  static Field texts(String name, String help) {
    return new Field(name, name, Shape.TEXTS, help);
  }

  static Field scope() {
    return text("scope", "Path or glob it applies to");
  }

  static Field files() {
    return new Field("files", "key_files", Shape.NAMES, "Related paths");
  }

  /** In snake_case. */
  public String name() {
    return name;
  }

  /** Its key in a stored payload. */
  public String key() {
    return key;
  }

  public Shape shape() {
    return shape;
  }

  /** A few words on what to put in it. */
  public String help() {
    return help;
  }

  public boolean repeats() {
    return shape == Shape.TEXTS || shape == Shape.NAMES;
  }
}
