package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.Repository;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WhyTest extends InProcess {
  private Duration passed = Duration.ZERO;

  private void git(String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of("git", "-c", "user.name=Test", "-c", "user.email=test@example.com"));
    command.addAll(List.of(arguments));
    ProcessBuilder git = new ProcessBuilder(command).directory(project.toFile());
    String now = Instant.now().plus(passed).getEpochSecond() + " +0000";
    git.environment().putAll(environment);
    git.environment().putAll(Map.of("GIT_AUTHOR_DATE", now, "GIT_COMMITTER_DATE", now));
    assertThat(Machine.finish(git, new byte[0]).status()).isZero();
  }

  private void work(String session, String request, String content) throws IOException {
    passed = passed.plusHours(1);
    pass(Duration.ofHours(1));
    for (String prompt : List.of(request, "yes, go on")) {
      hook(
          "claude",
          Repository.payload("claude/UserPromptSubmit", project)
              .put("session_id", session)
              .put("prompt", prompt));
    }
    Files.writeString(Files.createDirectories(project.resolve("src")).resolve("cart.js"), content);
    hook(
        "claude",
        Repository.payload("claude/PostToolUse.Edit", project).put("session_id", session));
    passed = passed.plusMinutes(1);
    pass(Duration.ofMinutes(1));
  }

  @BeforeEach
  void makeHistory() throws IOException {
    git("init");
    work("one", "Create the shopping cart", "cart\n");
    git("add", "src");
    git("commit", "--message=Add the cart");
    work("two", "Charge sales tax", "cart\ntax\n");
    git("commit", "--all", "--message=Add tax");
    work("three", "Allow partial refunds", "cart\ntax\nrefund\n");
    ok("log", "decision", "Use cents", "--scope", "src/");
    ok("log", "decision", "Elsewhere", "--scope", "web/");
  }

  @Test
  void aFileHasItsItemsSessionsPromptsAndCommits() {
    assertThat(ok("why", "src/cart.js"))
        .containsSubsequence(
            "d-001",
            "session three",
            "asked: Allow partial refunds",
            "session one",
            "Add tax (Test)",
            "Add the cart")
        .doesNotContain("Elsewhere", "go on");
    project = project.resolve("src");
    assertThat(json("why", "cart.js").path("sessions")).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({
    "1,Create the shopping cart,Add the cart",
    "2,Charge sales tax,Add tax",
    "3,Allow partial refunds,''"
  })
  void aLineHasOnlyTheWorkThatWentIntoIt(int line, String prompt, String subject) {
    JsonNode why = json("why", "src/cart.js:" + line);

    assertThat(why.path("sessions"))
        .map(work -> work.at("/prompts/0").asText())
        .containsExactly(prompt);
    assertThat(String.join("", why.path("commits").findValuesAsText("subject"))).isEqualTo(subject);
  }

  @Test
  void aMistypedPathOrLineIsNamed() {
    assertThat(run("why", "src/cart.js:9"))
        .isEqualTo(failure("\"src/cart.js\" has no line 9.", "It has 3 lines."));
    assertThat(run("why", "crat.js").err()).contains("no file \"crat.js\"");
  }
}
