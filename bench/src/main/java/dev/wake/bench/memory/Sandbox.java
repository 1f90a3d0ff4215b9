package dev.wake.bench.memory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.WakePool;
import dev.wake.cli.Cli;
import dev.wake.cli.command.Captured;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A throw-away git project and home, in which wake runs as it does in the bridge. */
final class Sandbox implements AutoCloseable {
  private final Path root;
  private final Path home;
  private final Path saved;
  private final ReplayClock clock = new ReplayClock();
  private WakePool pool = new WakePool();
  private String branch = "";

  /** The home is made beside the root. */
  Sandbox(Path root) throws IOException {
    this.root = root;
    this.home = Files.createDirectories(root.resolveSibling("home"));
    this.saved = root.resolveSibling("saved");
    Files.createDirectories(root.resolve(".git/objects"));
    Files.createDirectories(root.resolve(".git/refs/heads"));
    checkOut("main");
  }

  ReplayClock clock() {
    return clock;
  }

  void checkOut(String name) throws IOException {
    if (!name.isEmpty() && !name.equals(branch)) {
      branch = name;
      Files.writeString(
          root.resolve(".git/HEAD"),
          (name.equals("HEAD") ? "1".repeat(40) : "ref: refs/heads/" + name) + "\n");
    }
  }

  /** The data has no file contents, so a file holds the id of the call that last wrote it. */
  void touch(Hook call) throws IOException {
    Optional<Path> file = call.opened(root).map(root::resolve);
    if (file.isPresent() && (call.isEdit() || !Files.exists(file.get()))) {
      Files.createDirectories(file.get().getParent());
      Files.writeString(file.get(), call.text("tool_use_id") + "\n");
    }
  }

  Path transcript(String session) throws IOException {
    Path folder = home.resolve(".claude/projects").resolve(root.toString().replaceAll("\\W", "-"));
    return Files.createDirectories(folder).resolve(session + ".jsonl");
  }

  /** Runs a hook, and returns the context that it injects. */
  String send(String session, Path transcript, String folder, Hook hook) {
    ObjectNode payload =
        Json.object()
            .put("session_id", session)
            .put("transcript_path", transcript.toString())
            .put("cwd", folder.isEmpty() ? root.toString() : folder)
            .put("permission_mode", "default");
    payload.setAll(hook.payload());
    String out = run(Json.compact(payload), "hook", "claude");
    return out.isBlank()
        ? ""
        : Json.parse(out).path("hookSpecificOutput").path("additionalContext").asText();
  }

  String run(String input, String... arguments) {
    Map<String, String> environment =
        Map.of(
            "HOME", home.toString(),
            "WAKE_HOME", home.resolve("wake").toString(),
            "CLAUDE_PROJECT_DIR", root.toString());
    Captured result =
        Captured.run(
            new Invocation.Request(List.of(arguments), root, environment, Optional.empty()),
            input,
            clock,
            Optional.of(pool),
            Cli::run);
    if (result.status() != 0 || !result.err().isEmpty()) {
      throw new IllegalStateException(
          "wake %s exited %d: %s%nIts input began: %.600s"
              .formatted(String.join(" ", arguments), result.status(), result.err(), input));
    }
    return result.out();
  }

  /** Keeps all that wake has written, for {@link #restore}. */
  void save() throws IOException {
    restart();
    Files.createDirectories(saved);
    mirror(root.resolve(".wake"), saved.resolve("project"));
    mirror(home.resolve("wake"), saved.resolve("home"));
  }

  void restore() throws IOException {
    restart();
    mirror(saved.resolve("project"), root.resolve(".wake"));
    mirror(saved.resolve("home"), home.resolve("wake"));
  }

  @Override
  public void close() {
    pool.close();
  }

  private void restart() {
    pool.close();
    pool = new WakePool();
  }

  private static void mirror(Path from, Path to) throws IOException {
    for (Path file : tree(to).stream().sorted(Comparator.reverseOrder()).toList()) {
      Files.delete(file);
    }
    for (Path file : tree(from)) {
      Files.copy(file, to.resolve(from.relativize(file)), StandardCopyOption.COPY_ATTRIBUTES);
    }
  }

  private static List<Path> tree(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      return files.toList();
    }
  }
}
