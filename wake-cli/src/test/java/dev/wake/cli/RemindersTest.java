package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What an agent is told between two briefings. */
class RemindersTest extends InProcess {
  private ObjectNode payload(String name) {
    return Repository.payload(name, project).put("session_id", "s1");
  }

  private String told(String name, ObjectNode payload) {
    Captured reply = hook(name, payload);
    assertThat(reply.err()).isEmpty();
    return Json.parseOrMissing(reply.out()).at("/hookSpecificOutput/additionalContext").asText();
  }

  private String told(ObjectNode payload) {
    return told("claude", payload);
  }

  private String prompt(String text) {
    return told(payload("claude/UserPromptSubmit").put("prompt", text));
  }

  private ObjectNode beforeShell(String command) {
    ObjectNode payload = payload("claude/PreToolUse.Bash");
    payload.putObject("tool_input").put("command", command);
    return payload;
  }

  private void remember() {
    ok("log", "decision", "Keep money in integer cents", "--rationale", "Floats round");
    ok("log", "rejection", "Cache cart totals in Redis", "--reason", "They go stale");
    ok("log", "constraint", "Never edit an applied migration", "--scope", "migrations/");
    ok(
        "log",
        "knowledge",
        "--topic",
        "Tax",
        "--summary",
        "Rates come from one table",
        "--files",
        "src/cart.js");
  }

  @Test
  void aPromptGetsTheItemThatItBearsOnOnce() {
    remember();

    ok("log", "decision", "A failed payment is retried twice, and the tests cover that");
    assertThat(prompt("thanks, go on") + prompt("fix the failing tests")).isEmpty();
    assertThat(prompt("Could we cache the totals to speed the page up?"))
        .contains("[r-001]", "They go stale")
        .doesNotContain("[d-001]", "[c-001]");
    assertThat(prompt("Could we cache the totals to speed the page up?")).isEmpty();
    assertThat(prompt("Why is there an error in migrations/0004.sql?")).contains("[c-001]");
    assertThat(prompt("Write a haiku about the README")).isEmpty();

    told(payload("claude/SessionStart.compact"));
    assertThat(prompt("Could we cache the totals to speed the page up?")).contains("[r-001]");
  }

  @Test
  void aPromptThatManyItemsBearOnIsNotAnsweredAgainWithTheNextBest() {
    IntStream.range(0, 6).forEach(i -> run("log", "decision", "Invoice numbering rule " + i));

    assertThat(prompt("Fix the invoice numbering").lines()).hasSize(4);
    assertThat(prompt("Fix the invoice numbering")).isEmpty();
  }

  @Test
  void remindersOnPromptsCanBeTurnedOff() {
    remember();
    environment.put("WAKE_REMIND_ON_PROMPTS", "false");

    assertThat(prompt("Cache the totals")).isEmpty();
  }

  @Test
  void aReadGetsItsSignpostOnceForEachAgent() {
    remember();
    ObjectNode read = payload("claude/PostToolUse.Read");

    assertThat(told(read)).contains("Rates come from one table");
    assertThat(told(read.put("tool_use_id", "again"))).isEmpty();
    assertThat(told(read.put("agent_id", "a1"))).contains("[k-001]");
    assertThat(ok("read-context", "--file", "src/cart.js")).contains("[k-001]");
    assertThat(ok("read-context", "--file", "README.md")).isEmpty();
    assertThat(run("read-context").err()).contains("Give --file");
  }

  @Test
  void planModeGetsEveryActiveDecisionEachTime() {
    ObjectNode plan = payload("claude/PreToolUse.Bash").put("tool_name", "EnterPlanMode");
    assertThat(told(plan)).isEmpty();
    remember();
    ok("log", "decision", "Poll");
    ok("withdraw", "d-2");

    assertThat(List.of(told(plan), told(plan), ok("plan-check")))
        .allSatisfy(
            text -> assertThat(text).contains("check your plan", "[d-001]").doesNotContain("Poll"));
  }

  @Test
  void aCommitIsWarnedOfOnlyWhileTheSessionHasLoggedNothing() {
    remember();
    told(payload("claude/SessionStart.startup"));
    environment.put("CLAUDE_CODE_SESSION_ID", "s1");

    assertThat(told(beforeShell("git add . && git commit -m x"))).contains("no Smart Event");
    assertThat(ok("commit-check")).contains("no Smart Event");
    assertThat(told(beforeShell("git log --grep commit"))).isEmpty();
    ok("log", "rejection", "Polling");
    assertThat(told(beforeShell("git commit -m x")) + ok("commit-check")).isEmpty();
  }

  @Test
  void afterACompactionTheAgentIsToldWhatItWasDoing() {
    told(payload("claude/SessionStart.startup"));
    prompt("Add partial refunds");
    prompt("yes, go on");
    ok("log", "task-start", "Write the refund tests");
    told(payload("claude/PostToolUse.Edit"));
    told(payload("claude/PostToolUseFailure.Bash"));
    told(payload("claude/PreCompact.auto"));

    String briefing = told(payload("claude/SessionStart.compact"));
    assertThat(
            briefing.substring(
                briefing.indexOf("## Latest Checkpoint"),
                briefing.indexOf("## Where the Work Stands")))
        .contains("Add partial refunds", "src/cart.js", "Write the refund tests", "Last failure");
    assertThat(ok("export", "--smart")).doesNotContain("Add partial refunds");
  }

  @Test
  void aSubagentGetsTheConstraintsAndItsParentTheFindings() {
    remember();
    told(payload("claude/SessionStart.startup"));

    assertThat(told(payload("claude/SubagentStart").put("agent_id", "a1")))
        .contains("[c-001]")
        .doesNotContain("[d-001]");
    environment.put("CLAUDE_CODE_SESSION_ID", "s1");
    ok("log", "rejection", "Parse dates by hand");
    pipe(
        Json.compact(
            payload("claude/SubagentStop")
                .put("agent_id", "a1")
                .put("last_assistant_message", "Dates are the cause")),
        "reintegrate-hook");

    assertThat(told(payload("claude/PostToolUse.Agent"))).contains("[r-002]");
    assertThat(ok("reintegrate", "--task-id", "a1"))
        .contains("Dates are the cause", "[r-002]")
        .doesNotContain("[r-001]");
    assertThat(run("reintegrate", "--task-id", "a2").err()).contains("no task or subagent");
    assertThat(run("reintegrate-hook").err()).contains("No payload came");
  }

  @Test
  void aTasksFindingsAreWhatWasLoggedWhileItRan() {
    ok("log", "decision", "Before");
    ok("log", "task-start", "Survey", "--task-id", "survey");
    ok("log", "decision", "During");
    ok("log", "task-done", "Found two leaks", "--task-id", "survey");
    ok("log", "decision", "Afterwards");

    JsonNode found = json("reintegrate", "--task-id", "survey");
    assertThat(found.path("report").asText()).isEqualTo("Found two leaks");
    assertThat(found.path("items").findValuesAsText("text")).containsExactly("During");
  }

  @Test
  void aBriefHoldsWhatGovernsAFileACommandOrAPlan() {
    remember();
    ok("log", "constraint", "Ask before deleting");

    assertThat(json("brief", "--for-file", "migrations/1.sql").findValuesAsText("id"))
        .containsExactly("c-001", "c-002");
    assertThat(json("brief", "--for-command", "redis-cli flushall").findValuesAsText("id"))
        .containsExactly("r-001", "c-002");
    assertThat(json("brief", "--for-plan").findValuesAsText("id"))
        .containsExactly("c-002", "c-001", "d-001", "r-001");
    assertThat(json("brief", "--for-plan", "Cache totals").at("/0/id").asText()).isEqualTo("r-001");
    assertThat(json("brief", "--for-file", "src/").findValuesAsText("id"))
        .containsExactly("k-001", "c-002");
    assertThat(run("brief").err()).contains("exactly one thing");
  }

  @Test
  void everyReminderKeepsToTheBudget() {
    ObjectNode items = Json.object();
    for (int i = 0; i < 300; i++) {
      items.withArrayProperty("decisions").addObject().put("decision", i + " 語".repeat(300));
      items.withArrayProperty("constraints").addObject().put("rule", i + " 語".repeat(300));
    }
    pipe(Json.compact(items), "import");

    assertThat(
            List.of(
                ok("plan-check"), ok("brief", "--for-plan"), told(payload("claude/SubagentStart"))))
        .allMatch(text -> Text.bytes(text) <= 10_000 && text.contains(" more: "));
  }

  @Test
  void afterNohooksAHookDoesNothingUntilTheNextInit() {
    remember();
    ok("nohooks");

    assertThat(
            told(payload("claude/SessionStart.startup")) + told(payload("claude/PostToolUse.Read")))
        .isEmpty();
    assertThat(events()).hasSize(4);
    assertThat(json("list")).hasSize(4);
    ok("init");
    assertThat(told(payload("claude/SessionStart.startup"))).contains("[d-001]");
  }
}
