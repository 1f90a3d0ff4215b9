package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.internal.project.Variables;
import dev.wake.internal.text.Text;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The clients that wake has an adapter for. */
public final class Clients {
  private static final Client CLAUDE = new ClaudeCode();
  private static final Client CODEX = new Codex();

  private Clients() {}

  public static List<Client> all() {
    return List.of(CLAUDE, CODEX);
  }

  public static Optional<Client> named(String name) {
    return all().stream().filter(client -> client.name().equalsIgnoreCase(name)).findFirst();
  }

  /** The client with a name that a user typed. */
  public static Client require(String name) {
    return named(name)
        .orElseThrow(
            () ->
                WakeException.badInput(
                    "wake has no adapter for a client called " + Text.quoted(name) + ".",
                    "Use one of: "
                        + String.join(", ", all().stream().map(Client::name).toList())
                        + "."));
  }

  /** No field of a payload names its client, so this goes by what only Codex sends. */
  public static Client senderOf(JsonNode payload) {
    return payload.has("turn_id") || payload.path("transcript_path").asText().contains("/rollout-")
        ? CODEX
        : CLAUDE;
  }

  /**
   * Who runs a command: {@code WAKE_PROVIDER}, else the client whose variables are set, else a
   * person. An agent's shell cannot claim to be a person.
   */
  public static Origin callerOf(Map<String, String> environment) {
    Optional<String> stated =
        Variables.get(environment, "WAKE_PROVIDER")
            .map(name -> name.strip().toLowerCase(Locale.ROOT));
    // Codex first: started from Claude Code's shell, it passes Claude's variables on too.
    return Stream.of(CODEX, CLAUDE)
        .flatMap(client -> client.callerOf(environment).stream())
        .filter(
            caller ->
                stated
                    .filter(name -> !name.equals(Origin.HUMAN))
                    .map(caller.provider()::equals)
                    .orElse(true))
        .findFirst()
        .orElseGet(() -> Origin.of(stated.orElse(Origin.HUMAN)));
  }

  /** The clients that this user or this project shows signs of, or else Claude Code. */
  public static List<Client> found(Path root, Map<String, String> environment) {

    List<Client> found =
        all().stream()
            .filter(
                client ->
                    Stream.of(root, Variables.home(environment))
                            .anyMatch(
                                folder -> Files.isDirectory(folder.resolve("." + client.name())))
                        || isOnPath(client.name(), environment))
            .toList();
    return found.isEmpty() ? List.of(CLAUDE) : found;
  }

  public static boolean isOnPath(String program, Map<String, String> environment) {
    return Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .anyMatch(folder -> !folder.isEmpty() && new File(folder, program).isFile());
  }

  /** The clients for which a project registers wake's MCP server. */
  public static List<String> withMcp(Path root) {
    return all().stream().filter(client -> client.hasMcp(root)).map(Client::name).toList();
  }
}
