package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code doctor} on the installed launcher, server and bridge. */
class DoctorIT extends Installed {
  @BeforeEach
  void wire() {
    machine.environment.put("GEMINI_CLI_TRUST_WORKSPACE", "true");
    machine.run("wake", "init", "--provider", "gemini");
  }

  @Test
  void aSoundInstallationHasNothingToFix() {
    machine.run("wake", "log", "decision", "Use cents");

    assertThat(machine.json("wake", "doctor"))
        .extracting(
            finding -> finding.path("check").asText() + " " + finding.path("level").asText())
        .containsExactly("bridge ok", "path ok", "mcp ok", "gemini ok", "store ok");
  }

  @Test
  void aHungBridgeIsNamedAndItsFixWorks() {
    bridge("on");
    long hung = machine.bridges().get(0).pid();
    machine.run("bash", "-c", "kill -STOP " + hung);

    Captured result = machine.pipe("", "wake", "doctor");

    assertThat(result.out())
        .containsSubsequence("warning", "process id " + hung, "Fix: Run `wake bridge stop`.");
    machine.run("wake", "bridge", "stop");
    assertThat(machine.run("wake", "doctor")).doesNotContain("Fix:");
  }
}
