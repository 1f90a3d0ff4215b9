package dev.wake.bench.memory;

import static dev.wake.bench.memory.CheckOracle.Verdict.DOUBTFUL;
import static dev.wake.bench.memory.CheckOracle.Verdict.FAILED;
import static dev.wake.bench.memory.CheckOracle.Verdict.NOT_A_CHECK;
import static dev.wake.bench.memory.CheckOracle.Verdict.PASSED;
import static dev.wake.bench.memory.CheckOracle.judge;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.internal.text.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class JudgingTest {
  @Test
  void aQuotationIsFiveWordsOfProseInARow() {
    String source = "Please **round each** total, down.\n```\nlet the sum be zero\n```";

    assertThat(Prose.quotes("> please round each Total down", source)).isTrue();
    assertThat(Prose.quotes("round each total down", source)).isFalse();
    assertThat(Prose.quotes("let the sum be zero", source)).isFalse();
    assertThat(Prose.isQuotable("see src/main/java/shop/Cart.java")).isFalse();
    assertThat(Prose.unwrap("<system-reminder>Be brief.</system-reminder>\nGo on"))
        .isEqualTo("Go on");
  }

  @Test
  void aFileIsNamedOnlyByItsWholePath() {
    assertThat(
            Mentions.inOrder(
                "Edited `src/b.js`, docs/README.md, src/c.json and src/a.js.",
                List.of("src/a.js", "src/b.js", "src/c.js", "README.md")))
        .containsExactly("src/b.js", "src/a.js");
  }

  @Test
  void onlyAPlainVerdictCounts() {
    assertThat(judge("go test ./... 2>&1 | tail", "ok  \tshop\nFAIL\n")).isEqualTo(FAILED);
    assertThat(judge("go test ./... | tail", "ok  \tshop")).isEqualTo(PASSED);
    assertThat(judge("bun test | tail", " 0 fail\n 2 errors")).isEqualTo(FAILED);
    assertThat(judge("bun test | tail", "error: no host\n 0 fail")).isEqualTo(DOUBTFUL);
    assertThat(judge("npm test", "error: a logged one")).isEqualTo(PASSED);
    assertThat(judge("go test ./... | grep Cart", "")).isEqualTo(DOUBTFUL);
    assertThat(judge("go build; cat old.log", "FAIL")).isEqualTo(DOUBTFUL);
    assertThat(judge("git commit -m 'Fix it; go test passes'", "")).isEqualTo(NOT_A_CHECK);
  }

  @Test
  void refusalsInterruptsAndLocalCommandsRunNoHook() {
    String transcript =
        """
        {"type":"user","message":{"content":"<command-name>/model</command-name>"}}
        {"type":"user","message":{"content":"<command-message>fix</command-message><command-name>/fix</command-name><command-args>the cart</command-args>"}}
        {"type":"user","isMeta":true,"message":{"content":"Fix what is named."}}
        {"type":"assistant","message":{"content":[{"type":"tool_use","id":"1","name":"Edit","input":{}}]}}
        {"type":"user","message":{"content":[{"type":"tool_result","tool_use_id":"1","is_error":true,"content":"The user doesn't want to proceed."}]}}
        {"type":"assistant","message":{"content":"Then I will"}}
        {"type":"user","message":{"content":"[Request interrupted by user]"}}
        {"type":"user","message":{"content":"Leave it."}}
        {"type":"assistant","message":{"content":"Left."}}
        """;

    Session session = new Session("s", HookScript.of(transcript.lines().map(Json::parse).toList()));

    assertThat(session.hooks())
        .extracting(
            hook ->
                hook.text("hook_event_name")
                    + " "
                    + hook.text("prompt")
                    + hook.text("tool_name")
                    + hook.text("last_assistant_message"))
        .containsExactly(
            "UserPromptSubmit /fix the cart",
            "PreToolUse Edit",
            "UserPromptSubmit Leave it.",
            "Stop Left.");
  }
}
