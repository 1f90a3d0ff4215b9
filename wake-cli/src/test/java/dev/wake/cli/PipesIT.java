package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.fixture.Installed;
import org.junit.jupiter.api.Test;

/** Input comes through pipes as well as from files. */
class PipesIT extends Installed {
  @Test
  void importsReadFromAnyPipe() {
    machine.run(
        "bash",
        "-ec",
        """
        echo '{"decisions":[{"decision":"One"}]}' | wake import
        wake import <(echo '{"decisions":[{"decision":"Two"}]}')
        wake export | WAKE_STORE=copy.jsonl wake import events -
        WAKE_STORE=copy.db wake import events <(WAKE_STORE=copy.jsonl wake export)
        """);

    assertThat(machine.json("env", "WAKE_STORE=copy.db", "wake", "list").findValuesAsText("text"))
        .containsExactly("Two", "One");
  }
}
