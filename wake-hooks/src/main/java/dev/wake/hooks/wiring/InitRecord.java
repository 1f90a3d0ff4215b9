package dev.wake.hooks.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.project.Project;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * What {@code remove} cannot tell from the files themselves: which of them, and which containers in
 * them, were there and empty before {@code init}. It holds only white space of the user's.
 */
final class InitRecord {
  /** The key of a file's own text, where that was blank. */
  static final String BLANK_FILE = "blank file";

  /** Present where a file's folder was there, and empty. */
  static final String EMPTY_FOLDER = "empty folder";

  private final Path file;
  private final Map<String, Map<String, String>> byFile = new TreeMap<>();

  InitRecord(Project project) {
    file = project.local().resolve(Project.INIT_RECORD);
    for (Map.Entry<String, JsonNode> entry :
        Json.parseOrMissing(FileEdit.textOrEmpty(file)).path("empty_before").properties()) {
      entry.getValue().properties().stream()
          .filter(empty -> empty.getValue().asText().isBlank())
          .forEach(empty -> empties(entry.getKey()).put(empty.getKey(), empty.getValue().asText()));
    }
  }

  Map<String, String> empties(String editedFile) {
    return byFile.computeIfAbsent(editedFile, name -> new TreeMap<>());
  }

  boolean exists() {
    return Files.exists(file);
  }

  void save() {
    ObjectNode json = Json.object();
    ObjectNode files = json.putObject("empty_before");
    byFile.forEach(
        (name, empties) ->
            empties.forEach((key, text) -> files.withObjectProperty(name).put(key, text)));
    Project.prepare(PrivateFiles.parent(file));
    try {
      PrivateFiles.write(file, Json.pretty(json));
    } catch (IOException e) {
      throw PrivateFiles.failure("write", file, e);
    }
  }
}
