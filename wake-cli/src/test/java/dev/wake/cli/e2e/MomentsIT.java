package dev.wake.cli.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.wake.cli.fixture.Installed;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the real clients pass on to their model at each moment of a session. */
@Tag("e2e")
class MomentsIT extends Installed {
  private static final String BRIEFING = "# System Check\\n";
  private static final String PLAN_CHECK = "wake: check your plan against these decisions";
  private static final String SIGNPOSTS = "wake: signposts for what you just read";
  private static final String COMMIT_WARNING = "wake: this session is committing";
  private static final String CONSTRAINTS = "wake: this project's constraints bind you too";
  private static final String DECISION = "[d-001] Keep totals in cents";
  private static final String SIGNPOST = "Rounding happens only here";
  private static final String CONSTRAINT = "[c-001] HARD: Never edit an applied migration";
  private static final String CHECKPOINT = "Working on this request: " + Rig.PROMPT;

  private static final String READ_COMMIT_EDIT_FAIL =
      """
      {'read':'cart.js'},
      {'shell':'git commit --allow-empty -m Start'},
      {'edit':{'path':'cart.js','old':'let total = 0.0;','new':'let cents = 0;'}},
      {'shell':'ls missing.txt'},
      """;

  @BeforeEach
  void fillProject() throws IOException {
    Files.writeString(machine.project.resolve("cart.js"), "let total = 0.0;\n");
    machine.git(machine.project, "config", "user.name", "Test");
    machine.git(machine.project, "config", "user.email", "test@example.com");
    machine.run("wake", "init", "--provider", "all");
    machine.run("wake", "log", "decision", "Keep totals in cents");
    machine.run("wake", "log", "constraint", "Never edit an applied migration");
    machine.run(
        "wake", "log", "knowledge", "--topic", "Cart", "--summary", SIGNPOST, "--files", "cart.js");
  }

  /** The briefing has every item too, so only what follows a reminder's lead counts. */
  private static void assertFirstToldIn(
      List<String> requests, int index, String lead, String... texts) {
    assertThat(requests.subList(0, index)).noneMatch(request -> request.contains(lead));
    String request = requests.get(index);
    assertThat(request.split(lead, -1).length - 1)
        .as("times that request %d has: %s", index, lead)
        .isEqualTo(1);
    assertThat(request.substring(request.indexOf(lead)).split("(?<!\\\\)\"", 2)[0]).contains(texts);
  }

  private void assertNoProblems() {
    assertThat(machine.json("wake", "post").path("problems")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude", "codex"})
  void aReadACommitASubagentAndACompactionEachGetTheirReminder(String client) throws IOException {
    Rig.Run run =
        Rig.drive(
            machine,
            client,
            machine.project,
            READ_COMMIT_EDIT_FAIL
                + """
                {'subagent':{'prompt':'Look around.','turns':[{'say':'Nothing is amiss.'}]}},
                {'shell':'echo full','contextFull':true},
                {'say':'Done.'}
                """);

    assertFirstToldIn(run.requestsOf("main"), 1, SIGNPOSTS, SIGNPOST);
    assertFirstToldIn(run.requestsOf("main"), 2, COMMIT_WARNING, "no Smart Event");
    assertFirstToldIn(run.requestsOf("subagent"), 0, CONSTRAINTS, CONSTRAINT);
    assertThat(run.firstRequest().contains(CHECKPOINT)).isFalse();
    assertFirstToldIn(
        run.requestsAfterCompactions(), 0, CHECKPOINT, "Last failure: ls missing.txt", "cart.js");
    assertNoProblems();
  }

  @Test
  void inPlanModeClaudeIsGivenTheDecisions() throws IOException {
    Rig.Run run =
        Rig.drive(
            machine, "claude", machine.project, "{'say':'A plan.'}", "--permission-mode", "plan");

    assertFirstToldIn(run.requestsOf("main"), 0, PLAN_CHECK, DECISION);
  }

  /** Headless, Claude Code has no tool for entering plan mode, and Codex no such mode. */
  @Test
  void enteringPlanModeGetsTheDecisionsByPayload() {
    String byTool =
        Json.compact(payload("claude/PreToolUse.Bash").put("tool_name", "EnterPlanMode"));
    String byPrompt =
        Json.compact(payload("codex/UserPromptSubmit").put("permission_mode", "plan"));

    assertThat(machine.pipe(byTool, "wake", "hook", "claude").out()).contains(PLAN_CHECK, DECISION);
    assertThat(machine.pipe(byPrompt, "wake", "hook", "codex").out())
        .contains(PLAN_CHECK, DECISION);
  }

  @Test
  void geminiIsBriefedRemindedAndRecordedAndBriefedAgainAfterACompaction() throws IOException {
    Rig.Run first =
        Rig.drive(
            machine,
            "gemini",
            machine.project,
            READ_COMMIT_EDIT_FAIL
                + """
                {'mcp':{'server':'wake','tool':'wake_log_decision','arguments':{'decision':'Ship on Mondays'}}},
                {'tool':{'name':'enter_plan_mode','input':{'reason':'To plan.'}}},
                {'say':'Done.'}
                """);
    Rig.Run resumed =
        Rig.resume(
            machine,
            first,
            "{'shell':'true'},{'shell':'echo full','contextFull':true},{'shell':'echo"
                + " one'},{'shell':'echo two'},{'say':'Done.'}");

    assertFirstToldIn(first.requestsOf("main"), 0, "# System Check", DECISION, CONSTRAINT);
    assertFirstToldIn(first.requestsOf("main"), 1, SIGNPOSTS, SIGNPOST);
    assertFirstToldIn(first.requestsOf("main"), 2, COMMIT_WARNING, "no Smart Event");
    assertFirstToldIn(first.requestsOf("main"), 6, PLAN_CHECK, DECISION);
    assertThat(machine.json("wake", "list", "decisions"))
        .extracting(
            item -> item.path("text").asText(),
            item -> item.path("provider").asText(),
            item -> item.path("session_id"))
        .contains(tuple("Ship on Mondays", "gemini", first.result().path("sessionId")));

    // Gemini CLI announces no compaction, so wake finds it at the next tool call.
    assertThat(resumed.requestsAfterCompactions()).hasSize(1);
    assertFirstToldIn(
        resumed.requestsOf("main"),
        3,
        CHECKPOINT,
        "Last failure: ls missing.txt",
        DECISION,
        CONSTRAINT);
    assertThat(resumed.requestsOf("main").get(4)).containsOnlyOnce(CHECKPOINT);
    assertNoProblems();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void wakeCodexHandsTheBriefingOverOnceWithHooksAndWithout(boolean hooks) throws IOException {
    Rig.Run run =
        Rig.driveWakeCodex(
            machine, "{'shell':'true'},{'say':'Done.'}", hooks ? "--enable" : "--disable", "hooks");

    assertThat(run.requestsOf("main"))
        .hasSize(2)
        .allSatisfy(
            request -> assertThat(request).containsOnlyOnce(BRIEFING).containsOnlyOnce(DECISION));
    assertThat(machine.json("wake", "reduce").path("session_log").findValuesAsText("provider"))
        .isEqualTo(hooks ? List.of("codex") : List.of());
  }
}
