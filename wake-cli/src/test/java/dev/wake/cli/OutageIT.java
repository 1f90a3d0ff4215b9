package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Machine;
import dev.wake.internal.text.Json;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real processes on a store that is locked, or on a disk that is full or read-only. */
class OutageIT extends Installed {
  private static String call(String tool, String arguments) {
    return "{'jsonrpc':'2.0','id':1,'method':'tools/call','params':{'name':'%s','arguments':%s}}\n"
        .formatted(tool, arguments)
        .replace('\'', '"');
  }

  @Test
  void underALockQueuedHooksReturnAReadWorksAndAWriteSaysToRetry() throws Exception {
    bridge("on");
    machine.run("wake", "log", "decision", "Use cents");

    try (Connection other =
            DriverManager.getConnection(
                "jdbc:sqlite:" + machine.project.resolve(".wake/events.db"));
        Statement statement = other.createStatement()) {
      statement.execute("BEGIN IMMEDIATE");
      Future<Captured> write =
          Machine.inBackground(
              () ->
                  machine.pipe(call("wake_log_decision", "{'decision':'Round last'}"), "wake-mcp"));
      List<Captured> hooks =
          together(
              12,
              i ->
                  machine.pipe(
                      Json.compact(
                          payload("claude/SessionStart.startup").put("session_id", "s" + i)),
                      "wake",
                      "hook",
                      "claude"));

      assertThat(hooks).allMatch(hook -> hook.err().isEmpty() && hook.out().contains("Use cents"));
      assertThat(machine.pipe(call("wake_search", "{'query':'cents'}"), "wake-mcp").out())
          .contains("d-001");
      assertThat(write.get().out()).contains("Retry in a moment");
    }

    assertThat(
            machine.run("wake", "export").lines().filter(line -> line.contains("session_started")))
        .hasSize(12);
    assertThat(machine.bridges()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "events.db|cat /dev/zero >.wake/ballast|rm .wake/ballast",
        "events.db|mount -o remount,ro,bind .wake|mount -o remount,rw,bind .wake",
        "events.jsonl|mount -o remount,ro,bind .wake|mount -o remount,rw,bind .wake"
      })
  void onAFullOrReadOnlyDiskReadsWorkAndNoEventIsLost(String store, String breaks, String mends)
      throws Exception {
    Files.createDirectory(machine.project.resolve(".wake"));
    String mount = "mount -t tmpfs -o size=1m wake .wake";
    Assumptions.assumeTrue(
        System.getenv("CI") != null
            || machine.pipe("", "sh", "-c", "unshare -rm " + mount).status() == 0,
        "This system lets no user mount a file system of their own.");
    machine.environment.put("WAKE_BRIDGE", "off");
    machine.environment.put("WAKE_STORE", ".wake/" + store);
    Files.writeString(
        machine.project.resolve("start"), Json.compact(payload("claude/SessionStart.startup")));
    Files.writeString(
        machine.project.resolve("edit"), Json.compact(payload("claude/PostToolUse.Edit")));

    machine.run(
        "unshare",
        "-rm",
        "bash",
        "-c",
        String.join(
            "\n",
            mount,
            "wake log decision 'Use cents'",
            breaks,
            "wake hook claude <start >briefing",
            "wake hook claude <edit",
            "wake search cents >found",
            "wake log decision 'Round last' 2>refusal",
            mends,
            "wake export >export"));

    assertThat(machine.project.resolve("briefing"))
        .content()
        .contains("Use cents", "wait in the spool");
    assertThat(machine.project.resolve("found")).content().contains("d-001");
    assertThat(machine.project.resolve("refusal")).content().contains("free disk space");
    assertThat(Files.readAllLines(machine.project.resolve("export")))
        .map(line -> Json.parse(line).path("type").asText())
        .containsExactly("decision_logged", "session_started", "tool_called");
  }
}
