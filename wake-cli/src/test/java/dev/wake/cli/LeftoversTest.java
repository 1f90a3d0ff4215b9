package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.fixture.InProcess;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Text that must not stay behind where it is easily overlooked. */
class LeftoversTest extends InProcess {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "tool --password \\\n  ¤",
        "curl -u \\\n me:¤ x",
        "{\"password\":[\"¤\"]}",
        "{\"token\":{\"value\":\"¤\"}}",
        "API_KEYS=¤",
        "{\"name\":\"DB_PASSWORD\",\"value\":\"¤\"}",
        "echo ¤ | docker login -u me --password-stdin",
        "echo \"¤\" | gh auth login --with-token",
        "gh secret set DEPLOY --body ¤",
        "jdbc:oracle:thin:scott/¤@db:1521"
      })
  void aSecretIsKnownByItsPlace(String form) {
    String secret = "Kq" + Long.toString(Long.MAX_VALUE / 7, 36) + "Zx";

    assertThat(json("note", form.replace("¤", secret)).path("text").asText())
        .isEqualTo(form.replace("¤", "[REDACTED]"));
  }

  @Test
  void aSlipInAnotherTableTakesNoProtectionAway() throws IOException {
    Files.writeString(
        Files.createDirectory(project.resolve(".wake")).resolve("config.toml"),
        "[redact]\npatterns = ['ACME-\\d+']\n[capture]\nmessages = tru\n[guard]\npacks = ['git']");

    assertThat(ok("note", "ACME-123")).doesNotContain("123");
    assertThat(ok("guard-check", "--command", "git reset --hard")).startsWith("deny");
  }

  @Test
  void forgettingTakesAConstraintsDenialsAndLeavesCommonWords() {
    ok("log", "constraint", "Internal host", "--deny-command", "git status", "--reason", "simple");
    ok("log", "checkpoint", "Made a simple parser");
    hook("codex/PreToolUse.Bash");

    ok("forget", "c-1", "--yes");
    assertThat(ok("export"))
        .contains("call_denied", "Made a simple parser")
        .doesNotContain("git status");
  }
}
