package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.hooks.Invocation;
import dev.wake.internal.project.Project;
import dev.wake.internal.text.Json;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Which project a payload belongs to, and where its tool ran.
 *
 * @param folder a folder of the project
 * @param workingFolder what the payload's relative paths start from
 * @param foreignPrefix the payload's folder and a slash, if that folder is not on this machine
 */
public record Anchor(Path folder, Path workingFolder, Optional<String> foreignPrefix) {

  /** Where a failure is noted before a payload has said more. */
  public static Path withoutPayload(Invocation invocation, Optional<Client> client) {
    return client.flatMap(known -> startFolder(invocation, known)).orElse(invocation.folder());
  }

  public static Anchor of(Invocation invocation, Client client, JsonNode payload) {
    Optional<String> stated = Json.text(payload, "cwd");
    Optional<Path> working = stated.flatMap(path -> existing(invocation, path));
    Optional<Path> start = startFolder(invocation, client);
    // A hook follows the agent's cd. The session stays with the project that it started in, unless
    // it has moved into another worktree of the same one.
    Path folder =
        working
            .filter(
                here ->
                    start.isEmpty()
                        || start.get().equals(here)
                        || sameProject(invocation, start.get(), here))
            .or(() -> start)
            .orElse(invocation.folder());
    return new Anchor(
        folder,
        working.orElse(folder),
        stated.filter(path -> working.isEmpty()).map(path -> path + "/"));
  }

  /** A file as the payload names it. A payload from another machine is read as if it ran here. */
  String file(String path) {
    return foreignPrefix
        .filter(path::startsWith)
        .map(prefix -> path.substring(prefix.length()))
        .orElse(path);
  }

  private static Optional<Path> startFolder(Invocation invocation, Client client) {
    return client
        .projectVariable()
        .flatMap(invocation::variable)
        .flatMap(path -> existing(invocation, path));
  }

  private static boolean sameProject(Invocation invocation, Path one, Path other) {
    return Project.find(one, invocation.environment())
        .data()
        .equals(Project.find(other, invocation.environment()).data());
  }

  private static Optional<Path> existing(Invocation invocation, String path) {
    try {
      return Optional.of(invocation.folder().resolve(path)).filter(Files::isDirectory);
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }
}
