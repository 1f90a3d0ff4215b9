package dev.wake.cli.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.fixture.Installed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Failure memory in the real clients. */
@Tag("e2e")
class FailureMemoryIT extends Installed {
  @Test
  void aTestThatFailsAgainInALaterSessionBringsItsFixToTheModel() throws IOException {
    machine.run("wake", "init", "--provider", "both");
    Files.writeString(
        machine.project.resolve("test.sh"),
        "grep -q cents cart.js || { echo 'FAIL total: expected cents, found a float'; exit 1; }\n");
    Path cart = Files.writeString(machine.project.resolve("cart.js"), "let total = 0.0;\n");
    Rig.drive(
        machine,
        "claude",
        machine.project,
        "{'shell':'sh test.sh'},{'read':'cart.js'},{'edit':{'path':'cart.js','old':'let total ="
            + " 0.0;','new':'let cents = 0;'}},{'shell':'sh test.sh'},{'say':'Fixed.'}");
    Files.writeString(cart, "let total = 0.0;\n");

    List<String> requests =
        Rig.drive(machine, "codex", machine.project, "{'shell':'sh test.sh'},{'say':'Hm.'}")
            .requestsOf("main");

    assertThat(requests.get(0).contains("this error was fixed before")).isFalse();
    assertThat(requests.get(1).replaceFirst("(?s).*?(?=this error was fixed before)", ""))
        .startsWith("this error")
        .contains("edited cart.js");
  }
}
