package dev.wake.hooks.bridge;

import dev.wake.hooks.wiring.FileEdit;
import dev.wake.internal.file.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;

/**
 * Lists and stops a user's bridges, in every place and of every build. Never call it from inside
 * one.
 */
public final class Bridges {
  private static final Duration START_WAIT = Duration.ofSeconds(10);
  private static final Duration STOP_WAIT = Duration.ofSeconds(3);

  /**
   * A live bridge.
   *
   * @param reachable whether this installation's commands, run from here, would use it
   * @param stale whether it runs here and yet is not reachable: it hangs, or is of another build
   */
  public record Running(
      long pid, String build, Instant startedAt, boolean reachable, boolean stale) {}

  private interface Condition {
    boolean holds() throws IOException;
  }

  private final Path folder;
  private final String build;

  public Bridges(Path folder, String build) {
    this.folder = folder;
    this.build = build;
  }

  public List<Running> list() {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    String own = Registry.nameOf(build, Place.here());
    try (Registry registry = new Registry(folder)) {
      List<Running> running = new ArrayList<>();
      registry
          .alive()
          .forEach(
              (name, address) -> {
                boolean reachable = name.equals(own) && address.answers(STOP_WAIT);
                running.add(
                    new Running(
                        address.pid(),
                        name.substring(0, Math.max(0, name.indexOf('@'))),
                        Instant.ofEpochMilli(address.started()),
                        reachable,
                        !reachable && name.endsWith(own.substring(own.indexOf('@')))));
              });
      return running;
    } catch (IOException e) {
      throw PrivateFiles.failure("read", folder, e);
    }
  }

  /** Ends them all, and returns how many there were. */
  public int stop() {
    if (!Files.isDirectory(folder)) {
      return 0;
    }
    try (Registry registry = new Registry(folder)) {
      boolean unused = await(START_WAIT, () -> !anyStarting());
      Map<String, Address> alive = registry.alive();
      for (Map.Entry<String, Address> bridge : alive.entrySet()) {
        // One whose process cannot be seen from here exits when it misses its file.
        Files.deleteIfExists(registry.addressFile(bridge.getKey()));
        bridge.getValue().process().ifPresent(ProcessHandle::destroy);
      }
      for (Map.Entry<String, Address> bridge : alive.entrySet()) {
        Condition gone =
            () -> registry.clearIfDead(bridge.getKey()) && !isRunning(bridge.getValue());
        if (!await(STOP_WAIT, gone)) {
          bridge.getValue().process().ifPresent(ProcessHandle::destroyForcibly);
          unused = await(STOP_WAIT, gone);
        }
      }
      for (Path marker : markers()) {
        Files.deleteIfExists(marker);
      }
      return alive.size();
    } catch (IOException e) {
      throw PrivateFiles.failure("use", folder, e);
    }
  }

  /** A process that has exited, and that its parent has not collected yet, has no command. */
  private static boolean isRunning(Address address) {
    return address.process().flatMap(process -> process.info().command()).isPresent();
  }

  /** The launcher writes a marker, "time pid", that stands until its bridge can be reached. */
  private boolean anyStarting() throws IOException {
    long oldest = Instant.now().minus(START_WAIT).getEpochSecond();
    return markers().stream()
        .map(
            marker ->
                Pattern.compile("(\\d{1,18}) (\\d{1,18})\\s*")
                    .matcher(FileEdit.textOrEmpty(marker)))
        .anyMatch(
            marker ->
                marker.matches()
                    && Long.parseLong(marker.group(1)) >= oldest
                    && ProcessHandle.of(Long.parseLong(marker.group(2))).isPresent());
  }

  private List<Path> markers() throws IOException {
    return PrivateFiles.children(folder).stream()
        .filter(file -> file.toString().endsWith(".starting"))
        .toList();
  }

  private static boolean await(Duration patience, Condition condition) throws IOException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!condition.holds()) {
      if (System.nanoTime() > deadline) {
        return false;
      }
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
    return true;
  }
}
