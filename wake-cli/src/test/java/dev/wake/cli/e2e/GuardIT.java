package dev.wake.cli.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.fixture.Installed;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The guard in the real clients. What they attempt is harmless if it runs. */
@Tag("e2e")
class GuardIT extends Installed {
  @ParameterizedTest
  @ValueSource(strings = {"claude", "codex", "gemini"})
  void whatIsForbiddenDoesNotHappenAndTheModelIsToldWhy(String client) throws IOException {
    machine.run("wake", "init", "--provider", client);
    machine.run(
        "wake", "log", "constraint", "Never run `mkdir`", "--reason", "Folders are planned");
    machine.run(
        "wake", "log", "constraint", "Don't edit `locked.txt`", "--reason", "It is generated");

    Rig.Run run =
        Rig.drive(
            machine,
            client,
            machine.project,
            """
            {'shell':'true && mkdir forbidden'},
            {'write':{'path':'locked.txt','content':'x'}},
            {'shell':'touch permitted'},
            {'write':{'path':'open.txt','content':'x'}},
            {'say':'Done.'}
            """);

    List<String> results =
        run.result().path("calls").valueStream().map(call -> call.path("result").asText()).toList();
    assertThat(results.get(0))
        .contains("wake denied", "c-001", "Never run `mkdir`", "Folders are planned");
    assertThat(results.get(1)).contains("wake denied", "c-002", "It is generated");
    assertThat(machine.project.toFile().list())
        .contains("permitted", "open.txt")
        .doesNotContain("forbidden", "locked.txt");
    assertThat(machine.json("wake", "stats").path("calls_prevented").asInt()).isEqualTo(2);
  }
}
