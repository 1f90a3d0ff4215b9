package dev.wake.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The scratch folder with wake installed in it, and the running of processes there. */
final class Bed {
  /** How long something took, and what it printed. */
  record Timed(double ms, String out) {}

  final Path repository;
  final Path scratch;
  final boolean quick;
  final String wake;
  final String node;
  final String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  final Map<String, String> environment;

  Bed(Path repository, Path scratch, boolean quick) throws IOException {
    this.repository = repository;
    this.scratch = scratch;
    this.quick = quick;
    wake = scratch.resolve("bin/wake").toString();
    node =
        Stream.of(String.valueOf(System.getenv("PATH")).split(":", -1))
            .map(folder -> Path.of(folder, "node"))
            .filter(Files::isExecutable)
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("The benchmark needs Node on PATH."))
            .toString();
    environment =
        Map.of(
            "PATH", scratch + "/bin:/usr/bin:/bin",
            "HOME", Files.createDirectories(scratch.resolve("home")).toString(),
            "WAKE_HOME", scratch.resolve("state").toString());
  }

  static void check(boolean holds, String what) {
    if (!holds) {
      throw new IllegalStateException(what);
    }
  }

  /** One count for a full run, and another for a quick one. */
  int size(int full, int small) {
    return quick ? small : full;
  }

  ProcessBuilder command(Path folder, String... words) {
    ProcessBuilder command = new ProcessBuilder(words).directory(folder.toFile());
    command.environment().clear();
    command.environment().putAll(environment);
    return command;
  }

  /** A command as Claude Code starts it for a hook. */
  ProcessBuilder inHook(Path project, String... words) {
    return with(command(project, words), "CLAUDE_PROJECT_DIR", project.toString());
  }

  static ProcessBuilder with(ProcessBuilder command, String variable, String value) {
    command.environment().put(variable, value);
    return command;
  }

  /** From spawn to exit, with the input on a pipe. The process must succeed, without a warning. */
  static Timed time(ProcessBuilder command, String input) {
    byte[] bytes = input.getBytes(UTF_8);
    try {
      long start = System.nanoTime();
      Process process = command.start();
      try (OutputStream in = process.getOutputStream()) {
        in.write(bytes);
      }
      byte[] out = process.getInputStream().readAllBytes();
      int status = process.waitFor();
      double ms = since(start);
      String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
      process.destroy();
      check(status == 0 && !err.contains("error:"), command.command() + " failed: " + err);
      return new Timed(ms, new String(out, UTF_8));
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(command.command() + " could not be run", e);
    }
  }

  static double since(long nanos) {
    return (System.nanoTime() - nanos) / 1e6;
  }

  Timed hook(Path project, String payload) {
    return time(inHook(project, wake, "hook", "claude"), payload);
  }

  Timed wake(Path project, String... arguments) {
    ProcessBuilder command = command(project, wake);
    command.command().addAll(List.of(arguments));
    return time(command, "");
  }

  long events(Path project) {
    return Json.parse(wake(project, "post", "--json").out()).path("events").asLong();
  }

  long toolCalls(Path project) {
    return Long.parseLong(
        sqlite(project, "SELECT count(*) FROM events WHERE type = 'tool_called'").out().strip());
  }

  Timed sqlite(Path project, String query) {
    return time(
        command(
            scratch, "sqlite3", "-cmd", ".timeout 5000", Projects.store(project).toString(), query),
        "");
  }

  void startBridge() {
    wake(scratch, "bridge", "start");
  }

  void stopBridge() {
    wake(scratch, "bridge", "stop");
  }

  /** The words of the running bridge's address file. */
  List<String> address() throws IOException {
    for (Path file : PrivateFiles.children(scratch.resolve("state/bridge"))) {
      if (file.toString().endsWith(".address")) {
        List<String> words = List.of(Files.readString(file).strip().split(" ", -1));
        if (ProcessHandle.of(Long.parseLong(words.get(5))).isPresent()) {
          return words;
        }
      }
    }
    throw new IllegalStateException("No bridge is running.");
  }

  long bridgePid() throws IOException {
    return Long.parseLong(address().get(5));
  }

  /** A number from a process's status, such as {@code VmRSS} in kilobytes. */
  static long status(long pid, String field) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + pid + "/status")).stream()
        .filter(line -> line.startsWith(field + ":"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  String hardware() throws IOException {
    String processor =
        Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.substring(line.indexOf(':') + 2))
            .findFirst()
            .orElse(System.getProperty("os.arch"));
    return "%d cores of %s, JDK %s, Node %s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            processor,
            System.getProperty("java.version"),
            time(command(scratch, node, "--version"), "").out());
  }
}
