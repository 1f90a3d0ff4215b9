package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.PythonData;
import dev.wake.cli.fixture.Traces;
import dev.wake.internal.text.Json;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code forget} and {@code doctor --repair} beside a bridge that has the store open. */
class UpkeepIT extends Installed {
  private Captured onTerminal(String typed) {
    return machine.pipe(
        typed, "script", "--quiet", "--return", "--command", "wake forget d-1", "/dev/null");
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void forgottenTextIsInNoFileAndTheBridgeNeverWritesItBack(String store) throws Exception {
    Path worktree = machine.worktree();
    machine.environment.put(
        "WAKE_STORE", machine.project.resolve(".wake").resolve(store).toString());
    bridge("on");
    machine.run("wake", "log", "decision", "Sell to Zanzibar");
    hook("claude/SessionStart.startup");
    hook("claude/SessionEnd.other");
    machine.in(worktree, "wake", "render-projection");
    List<ProcessHandle> bridges = machine.bridges();

    assertThat(onTerminal("n\n").out())
        .contains("d-001: Sell to Zanzibar", "Nothing was forgotten");
    assertThat(Traces.of("zanzibar", machine.top))
        .contains(worktree.resolve(".wake/projection.md"));
    assertThat(onTerminal("y\n").out()).contains("Forgot d-001");

    assertThat(Traces.of("zanzibar", machine.top)).isEmpty();
    assertThat(machine.run("wake", "get", "d-1")).contains("forgotten").doesNotContain("Zanzibar");
    assertThat(List.of(hook("claude/SessionStart.resume"), hook("claude/SessionEnd.other")))
        .allMatch(reply -> reply.err().isEmpty());
    assertThat(Traces.of("zanzibar", machine.top)).isEmpty();
    assertThat(machine.bridges()).isEqualTo(bridges);
  }

  @Test
  void aRepairLosesNothingThatTheBridgeAcknowledgesMeanwhile() throws Exception {
    Path store = machine.project.resolve(".wake/events.db");
    machine.environment.put("WAKE_BRIDGE", "off");
    machine.run("wake", "log", "decision", "Use cents");
    int indexPage =
        Integer.parseInt(
            PythonData.sql(
                store, "SELECT rootpage FROM sqlite_master WHERE name = 'item_search_content'"));
    try (FileChannel file = FileChannel.open(store, StandardOpenOption.WRITE)) {
      file.write(ByteBuffer.allocate(4096), (indexPage - 1) * 4096L);
    }
    bridge("on");
    hook("claude/SessionStart.startup");

    Future<Captured> repair =
        Machine.inBackground(() -> machine.pipe("", "wake", "doctor", "--repair"));
    List<String> sent = new ArrayList<>();
    for (boolean last = false; !last; ) {
      last = repair.isDone();
      String prompt = "Prompt " + sent.size();
      machine.pipe(
          Json.compact(payload("claude/UserPromptSubmit").put("prompt", prompt)),
          "wake",
          "hook",
          "claude");
      sent.add(prompt);
    }

    assertThat(repair.get().out()).contains("Saved ");
    machine.run("wake", "log", "decision", "Round last");
    assertThat(
            machine
                .run("wake", "export")
                .lines()
                .map(line -> Json.parse(line).at("/payload/text").asText())
                .filter(text -> !text.isEmpty()))
        .containsExactlyElementsOf(sent);
    assertThat(PythonData.sql(store, "PRAGMA integrity_check")).isEqualTo("ok");
    assertThat(Path.of(store + ".damaged-wal")).exists();
  }
}
