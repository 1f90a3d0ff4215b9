package dev.wake.hooks.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.error.WakeException;
import dev.wake.internal.settings.Toml;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One table of wake's in a TOML file.
 *
 * @param pointer where the table is, once parsed
 * @param table its lines, the header first
 */
public record TomlTableEdit(String file, String pointer, String table) implements FileEdit {
  private static final String MARK = "# Added by `wake init`; `wake remove` takes it out.";

  @Override
  public String add(String text, Map<String, String> empties) {
    if (!Toml.parse(text).at(pointer).isMissingNode()) {
      return text;
    }
    String result = Block.append(text, MARK + "\n" + table.stripTrailing());
    try {
      JsonNode unused = Toml.parse(result);
      return result;
    } catch (WakeException e) {
      throw FileEdit.refusal("it has no room for a " + header() + " table");
    }
  }

  @Override
  public String remove(String text, Map<String, String> empties) {
    if (!text.contains(MARK)) {
      return text; // A table without the mark is the user's own.
    }
    String result = text;
    for (Optional<Block> block = find(result); block.isPresent(); block = find(result)) {
      result = block.get().remove(result);
    }
    if (!result.equals(text)
        && !withoutTable(Toml.parse(text)).equals(withoutTable(Toml.parse(result)))) {
      throw FileEdit.refusal("its " + header() + " table cannot be taken out safely");
    }
    return result;
  }

  /**
   * The table, or one of the sub-tables that Codex adds to it, up to its last line that is not a
   * comment. Keys that the user added go with it: without the rest they would be an error.
   */
  private Optional<Block> find(String text) {
    String name = Pattern.quote(header().substring(0, header().length() - 1));
    Matcher header =
        Pattern.compile("(?m)^(?:" + Pattern.quote(MARK) + "\\r?\\n)?" + name + "[\\].].*")
            .matcher(text);
    if (!header.find()) {
      return Optional.empty();
    }
    int end = header.end();
    Matcher line = Pattern.compile("\\S.*").matcher(text).region(end, text.length());
    while (line.find() && !line.group().startsWith("[")) {
      end = line.group().startsWith("#") ? end : line.end();
    }
    return Optional.of(new Block(header.start(), end));
  }

  private JsonNode withoutTable(JsonNode root) {
    int split = pointer.lastIndexOf('/');
    if (root.at(pointer.substring(0, split)) instanceof ObjectNode parent
        && root instanceof ObjectNode top) {
      parent.remove(pointer.substring(split + 1));
      if (parent.isEmpty()) {
        top.remove(pointer.substring(1, split));
      }
    }
    return root;
  }

  private String header() {
    return table.substring(0, table.indexOf('\n'));
  }
}
