package dev.wake.cli.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.fixture.Installed;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the real clients' models are told of sessions that logged nothing. */
@Tag("e2e")
class HandoffIT extends Installed {
  private static final String TASK = "Fix the rounding of cart totals";
  private static final String CORRECTION = "No, do not use toFixed. Keep cents as integers.";
  private static final String ANSWER = "Totals are now rounded with toFixed.";
  private static final String LAST_WORDS = "One test is red, so I will look at discounts.";

  @BeforeEach
  void fillProject() throws IOException {
    Files.writeString(machine.project.resolve("cart.js"), "let total = 0.0;\n");
    Files.writeString(
        machine.project.resolve("cart.test.js"),
        "require('node:test')('applies a discount', () => { throw new Error('off by a cent');"
            + " });\n");
    machine.run("wake", "init", "--provider", "all");
  }

  @Test
  void codexTakesOverFromAClaudeCodeThatWasKilled() throws IOException {
    // The last command names the client and its own shell, and waits to be killed.
    JsonNode result =
        Rig.runCommand(
            machine,
            """
            {'client':'claude','turns':[{'read':'cart.js'},
              {'edit':{'path':'cart.js','old':'0.0','new':'(0).toFixed(2)'}},{'say':'%s'}]},
            {'client':'claude','turns':[{'write':{'path':'money.js','content':'let cents = 0;'}},
              {'shell':'node --test 2>&1 | grep -v duration | tail -40'},
              [{'say':'%s'},{'shell':'echo $CLAUDE_PID $$ > ../waiting; sleep 60'}]]},
            {'client':'codex','turns':[{'say':'I see.'}]}
            """
                .formatted(ANSWER, LAST_WORDS),
            """
            id=3f1c2b9e-5d47-4a86-9c10-7e2a6b4d8f01
            claude -p '%s' --session-id $id --allowedTools=Read,Edit </dev/null
            claude -p '%s' --resume $id --allowedTools=Write,Bash </dev/null &
            for _ in $(seq 600); do [[ -s ../waiting ]] && break; sleep 0.1; done
            for _ in $(seq 100); do grep -qr 'sleep 60' ~/.claude/projects && break; sleep 0.1; done
            kill -9 $(cat ../waiting)
            wait || true
            codex exec 'What now?' </dev/null
            """
                .formatted(TASK, CORRECTION));

    String request =
        Json.compact(
            Json.parse(
                Files.readAllLines(Path.of(result.at("/clients/2/requests").asText())).get(0)));
    assertThat(
            request.substring(
                request.indexOf("## Where the Work Stands"), request.indexOf("## How to Log")))
        .contains(
            TASK,
            CORRECTION,
            ANSWER,
            LAST_WORDS,
            "FAILED `node --test`",
            "applies a discount",
            "left uncommitted: `cart.js`, `money.js`",
            "cut off");
    assertThat(machine.run("wake", "export", "--smart")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude", "codex"})
  void afterACompactionASessionGetsItsOwnEpisode(String client) throws IOException {
    Rig.Run run =
        Rig.drive(
            machine,
            client,
            machine.project,
            "{'write':{'path':'money.js','content':'let cents = 0;'}},{'shell':'node --test | tail"
                + " -40'},{'shell':'echo full','contextFull':true},{'say':'Done.'}");

    assertThat(run.requestsAfterCompactions().get(0))
        .containsSubsequence(
            "This session (",
            ") so far:",
            Rig.PROMPT,
            "FAILED `node --test`",
            "applies a discount",
            "left uncommitted: `money.js`");
    assertThat(machine.json("wake", "history").findValuesAsText("kind").contains("summary"))
        .isEqualTo(client.equals("claude"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude", "codex", "gemini"})
  void aResumedSessionHoldsOneBriefingAndTheNews(String client) throws IOException {
    machine.run("wake", "log", "decision", "Keep money in cents");
    Rig.Run first = Rig.drive(machine, client, machine.project, "{'say':'Done.'}");
    machine.run("wake", "log", "decision", "Ship on Mondays");

    assertThat(Rig.resume(machine, first, "{'say':'Done again.'}").firstRequest())
        .containsOnlyOnce("Keep money in cents")
        .containsOnlyOnce("Ship on Mondays");
  }
}
