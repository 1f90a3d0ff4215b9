package dev.wake.hooks.wiring;

import dev.wake.internal.shell.CommandLine;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.internal.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A settings file from which the Python tool's entries are taken out first. Lines that also run
 * something else are the user's.
 */
public record WithoutPythonHooks(JsonFileEdit edit) implements FileEdit {
  private static final Set<String> PYTHON_COMMANDS =
      Set.of(
          "session-start",
          "session-end",
          "bridge",
          "bridge-send",
          "ingest",
          "render-projection",
          "render-wake-dir",
          "snapshot",
          "plan-check",
          "guard-check",
          "edit-check",
          "plan-exit-check",
          "read-context",
          "commit-check",
          "reintegrate-hook",
          "extract-smart-events",
          "claude-posttool",
          "claude-precompact",
          "claude-postcompact",
          "claude-stop",
          "claude-prompt-whisper");

  @Override
  public String file() {
    return edit.file();
  }

  @Override
  public String add(String text, Map<String, String> empties) {
    return edit.add(stripped(text), empties);
  }

  @Override
  public String remove(String text, Map<String, String> empties) {
    return stripped(edit.remove(text, empties));
  }

  /** Whether the Python tool's hooks are in a text. */
  public static boolean areIn(String text) {
    return Json.parseOrMissing(text).path("hooks").findValuesAsText("command").stream()
        .anyMatch(WithoutPythonHooks::isPythons);
  }

  private String stripped(String text) {
    if (text.isBlank()) {
      return text;
    }
    List<JsonSpan> events =
        JsonSpan.parse(text).child("hooks").map(JsonSpan::children).orElse(List.of());
    Function<Predicate<String>, List<JsonEntry>> entries =
        command -> events.stream().map(event -> JsonEntry.oldHooks(event.name(), command)).toList();
    String without =
        new JsonFileEdit(file(), entries.apply(WithoutPythonHooks::isPythons))
            .remove(text, Map.of());
    // Its commit script only calls wake. Its other two scripts are edited by users, and stay.
    List<JsonEntry> rest =
        new ArrayList<>(
            entries.apply(
                command -> command.matches("\\S*/\\.claude/hooks/git-commit-check\\.sh\"?")));
    rest.add(JsonEntry.mcpServer(Json.object()));
    return without.equals(text) ? text : new JsonFileEdit(file(), rest).remove(without, Map.of());
  }

  private static boolean isPythons(String line) {
    List<SimpleCommand> commands = CommandLine.parse(line);
    Predicate<SimpleCommand> callsWake =
        command ->
            command.program().equals("wake")
                && !command.arguments().isEmpty()
                && PYTHON_COMMANDS.contains(command.arguments().get(0));
    return commands.stream().anyMatch(callsWake)
        && commands.stream()
            .allMatch(
                callsWake.or(
                    command ->
                        command.program().equals("export")
                            || command.program().equals("true")
                            || (command.program().equals("cat")
                                && command.arguments().stream()
                                    .allMatch(file -> file.endsWith(".wake/projection.md")))));
  }
}
