package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Machine;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntSupplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * {@code kill -9} at seeded moments, under eight writers: commands and hooks, with the bridge and
 * without.
 */
class CrashIT extends Installed {
  private static final int WRITERS = 8;
  private static final Pattern MARK = Pattern.compile("mark-\\d+-\\d+-end");

  private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
  private final AtomicReferenceArray<Process> running = new AtomicReferenceArray<>(WRITERS);
  private final AtomicIntegerArray acknowledgedBy = new AtomicIntegerArray(WRITERS);
  private volatile boolean done;

  @Test
  @Timeout(1800)
  void everyAcknowledgedEventIsThereExactlyOnce() throws Exception {
    int kills = Integer.getInteger("wake.kills", 16);
    Random random = new Random(Long.getLong("wake.seed", 1));
    bridge("on");

    Future<List<Integer>> tried = Machine.inBackground(() -> together(WRITERS, this::write));
    try {
      for (int kill = 1; kill <= kills; kill++) {
        if (kill % 8 == 0) {
          killBridge(random);
        } else {
          killWriter(random);
        }
      }
      Machine.eventually(
          () -> IntStream.range(0, WRITERS).allMatch(writer -> acknowledgedBy.get(writer) > 0));
    } finally {
      done = true;
    }
    int attempts = tried.get().stream().mapToInt(Integer::intValue).sum();
    Machine.eventually(() -> machine.processes().equals(machine.bridges()));

    machine.run("wake", "log", "decision", "A write drains the spool");
    List<String> stored =
        machine
            .run("wake", "export")
            .lines()
            .flatMap(event -> MARK.matcher(event).results().limit(1))
            .map(MatchResult::group)
            .toList();
    System.out.printf(
        "%d kills, %d of them of the bridge: %d writes tried, %d acknowledged %s, %d stored%n",
        kills, kills / 8, attempts, acknowledged.size(), acknowledgedBy, stored.size());
    assertThat(new HashSet<>(stored)).hasSameSizeAs(stored);
    acknowledged.removeAll(new HashSet<>(stored));
    assertThat(acknowledged).as("acknowledged and lost").isEmpty();
    try (Connection store =
            DriverManager.getConnection(
                "jdbc:sqlite:" + machine.project.resolve(".wake/events.db"));
        Statement statement = store.createStatement();
        ResultSet check = statement.executeQuery("PRAGMA integrity_check")) {
      assertThat(check.next()).isTrue();
      assertThat(check.getString(1)).isEqualTo("ok");
    }
  }

  /** Returns how many writes it tried. A hook always exits 0, so only a silent one acknowledges. */
  private int write(int writer) {
    boolean hook = writer % 2 == 0;
    int count = 0;
    while (!done) {
      String mark = "mark-" + writer + "-" + count++ + "-end";
      ProcessBuilder builder =
          hook
              ? machine.process(machine.project, "wake", "hook", "claude")
              : machine.process(machine.project, "wake", "log", "annotation", mark);
      builder.environment().put("WAKE_BRIDGE", writer < WRITERS / 2 ? "on" : "off");
      // With no id of the client's, only the request's key keeps a retry from being stored again.
      ObjectNode payload = payload("claude/PostToolUse.Bash");
      payload.remove("tool_use_id");
      payload.putObject("tool_input").put("command", "touch " + mark);
      try {
        Path input =
            Files.writeString(machine.top.resolve("input-" + writer), Json.compact(payload));
        Process process = builder.redirectInput(input.toFile()).start();
        running.set(writer, process);
        Captured result = Machine.finish(process);
        if (result.status() == 0 && (!hook || result.err().isEmpty())) {
          acknowledged.add(mark);
          acknowledgedBy.incrementAndGet(writer);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return count;
  }

  /** Waits until a bridge serves, so that it dies at work and not while it starts. */
  private void killBridge(Random random) throws InterruptedException {
    IntSupplier served = () -> IntStream.range(0, WRITERS / 2).map(acknowledgedBy::get).sum();
    int before = served.getAsInt();
    Machine.eventually(() -> served.getAsInt() > before + 20 && !machine.bridges().isEmpty());
    Thread.sleep(random.nextInt(500));
    machine.bridges().forEach(ProcessHandle::destroyForcibly);
  }

  /** Kills a writer's launcher, the JVM below it, or both. */
  private void killWriter(Random random) throws InterruptedException {
    int writer = random.nextInt(WRITERS);
    int part = random.nextInt(3);
    Thread.sleep(random.nextInt(400));
    while (true) {
      Process process = running.get(writer);
      if (process != null) {
        List<ProcessHandle> victims =
            new ArrayList<>(part == 0 ? List.of() : process.children().toList());
        if (part != 1 || victims.isEmpty()) {
          victims.add(0, process.toHandle());
        }
        if (victims.stream().filter(ProcessHandle::destroyForcibly).count() > 0) {
          return;
        }
      }
      Thread.sleep(1);
    }
  }
}
