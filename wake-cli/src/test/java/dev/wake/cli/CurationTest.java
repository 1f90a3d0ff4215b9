package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Machine;
import dev.wake.internal.text.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that change, check and retire items. */
class CurationTest extends InProcess {
  private void as(String provider, String... arguments) {
    environment.put("WAKE_PROVIDER", provider);
    assertThat(run(arguments).status()).isZero();
    environment.remove("WAKE_PROVIDER");
  }

  private String clash() {
    as("claude", "log", "decision", "Store sessions in Redis");
    as("codex", "log", "decision", "Store sessions in PostgreSQL");
    return json("conflicts").at("/0/id").asText();
  }

  private void git(String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of("git", "-c", "user.name=Test", "-c", "user.email=test@example.com"));
    command.addAll(List.of(arguments));
    ProcessBuilder git = new ProcessBuilder(command).directory(project.toFile());
    git.environment().putAll(environment);
    assertThat(Machine.finish(git, new byte[0]).status()).isZero();
  }

  private List<String> stale() {
    return json("audit")
        .path("stale")
        .valueStream()
        .map(item -> item.path("id").asText() + " " + item.path("stale").asText())
        .toList();
  }

  private String briefing() {
    return ok("render-projection", "--print");
  }

  @Test
  void supersedeRetiresOneItemForAnotherAndNeverInACircle() {
    ok("log", "decision", "Poll");
    ok("log", "decision", "Watch");
    ok("log", "constraint", "Be kind");

    assertThat(run("supersede", "d-1").err()).contains("--by");
    assertThat(run("supersede", "d-1", "--by", "d-1").err()).contains("cannot be superseded");
    assertThat(run("supersede", "d-1", "--by", "c-1").err()).contains("Name another decision");
    assertThat(json("supersede", "D-1", "--by", "d-2").path("superseded_by").asText())
        .isEqualTo("d-002");
    assertThat(run("supersede", "d-2", "--by", "d-1").err())
        .contains("d-001 is already superseded");
    assertThat(briefing()).contains("Watch").doesNotContain("Poll");
  }

  @ParameterizedTest
  @CsvSource({"withdraw,withdrawn", "invalidate,invalidated"})
  void aRetiredItemLeavesTheBriefingAndKeepsItsHistory(String command, String status) {
    ok("log", "constraint", "Never deploy on Fridays");

    assertThat(run(command, "c-2").err()).contains("no item \"c-2\"");
    assertThat(json(command, "c-1", "--reason", "We have rollbacks").path("status").asText())
        .isEqualTo(status);
    assertThat(run(command, "c-1").err()).contains("already " + status);
    assertThat(briefing()).doesNotContain("Fridays").contains("_1 retired._");
    assertThat(ok("get", "c-1")).contains(status + " by human: We have rollbacks");
  }

  @Test
  void scopeMovesWhereAnItemApplies() {
    ok("log", "decision", "Use cents", "--scope", "web/");

    assertThat(run("scope", "d-1", "--scope", " ").err()).contains("The scope is blank");
    ok("scope", "d-1", "--scope", "src/billing/**");
    assertThat(json("brief", "--for-file", "src/billing/a.js")).hasSize(1);
    assertThat(json("brief", "--for-file", "web/a.js")).isEmpty();
    assertThat(ok("get", "d-1")).contains("Formerly: web/");
  }

  @Test
  void stalenessIsMeasuredFromGitAndReviewAnswersIt() throws IOException {
    git("init");
    for (String file : List.of("a.js", "b.js", "c.js")) {
      Files.writeString(project.resolve(file), "old\n".repeat(40));
    }
    git("add", ".");
    git("commit", "--message=Start");
    ok("log", "knowledge", "Rewritten", "--files", "a.js");
    ok("log", "knowledge", "Touched", "--files", "b.js");
    ok("log", "decision", "Deleted", "--scope", "c.js");
    assertThat(stale()).isEmpty();

    Files.writeString(project.resolve("a.js"), "new\n".repeat(40));
    Files.writeString(project.resolve("b.js"), "old\n".repeat(41));
    git("rm", "c.js");
    assertThat(stale()).containsExactly("d-001 paths_gone", "k-001 files_changed");

    ok("review", "k-1", "--action", "refresh");
    ok("review", "d-1", "--action", "persist");
    ok("review", "k-2", "--action", "Revisit", "--note", "Is it so?");
    assertThat(stale()).containsExactly("k-002 in_doubt");
    assertThat(briefing()).contains("IN DOUBT: Is it so?");

    ok("review", "k-2", "--action", "agree");
    git("commit", "--all", "--message=Rewrite");
    assertThat(stale()).isEmpty();
    assertThat(run("review", "k-2", "--action", "ok"))
        .isEqualTo(
            failure("\"ok\" is not a review action.", "Use agree, revisit, refresh or persist."));
  }

  @Test
  void aFileOfAnUnmergedBranchIsNotGone() throws IOException {
    git("init", "--initial-branch=main");
    git("commit", "--allow-empty", "--message=Start");
    git("switch", "--create", "tax");
    Files.writeString(project.resolve("tax.js"), "x\n");
    git("add", ".");
    git("commit", "--message=Tax");
    ok("log", "knowledge", "Rates", "--files", "tax.js");
    git("switch", "main");

    assertThat(stale()).isEmpty();
  }

  @Test
  void whatHasLongGoneUnconfirmedIsStaleUntilSomeoneAgrees() {
    ok("log", "decision", "Use cents");
    pass(Duration.ofDays(91));
    assertThat(ok("audit")).contains("1 stale item", "unconfirmed for 91 days", "0 conflicts");

    ok("review", "d-1", "--action", "agree");
    assertThat(stale()).isEmpty();
    assertThat(run("audit", "d-1").err()).contains("does not expect");
  }

  @Test
  void sweepListsWhatIsGoneAndRetiresItOnlyWhenAsked() throws IOException {
    Files.createDirectory(project.resolve("here"));
    ok("log", "decision", "One", "--scope", "here/");
    ok("log", "decision", "Two", "--scope", "gone/**");
    for (String neverThere : List.of("all API handlers", "CI/CD", "**/*.pem")) {
      ok("log", "constraint", "Mind it", "--scope", neverThere);
    }

    assertThat(json("sweep").findValuesAsText("id")).containsExactly("d-002");
    assertThat(json("list")).hasSize(5);
    assertThat(run("sweep", "--invalidat").err()).contains("Did you mean --invalidate?");
    assertThat(json("sweep", "--invalidate").findValuesAsText("status"))
        .containsExactly("invalidated");
    assertThat(json("list")).hasSize(4);
  }

  @Test
  void anOverlappingDecisionIsLoggedWithAWarning() {
    ok("log", "decision", "Store sessions in Redis");
    ok("log", "decision", "Format code with Prettier");

    Captured result = run("log", "decision", "Store sessions in PostgreSQL");
    assertThat(result.status()).isZero();
    assertThat(result.err())
        .contains(
            "POTENTIAL CONFLICT with d-001 of " + Times.day(Instant.now()), "--supersedes d-001")
        .doesNotContain("d-002");
    assertThat(json("conflicts")).as("one writer changing its mind").isEmpty();

    environment.put("WAKE_CONFLICT_THRESHOLD", "0.9");
    ok("log", "decision", "Store sessions in cookies");
  }

  @Test
  void decisionsInScopesApartDoNotConflict() {
    as("claude", "log", "decision", "Store sessions in Redis", "--scope", "api/");
    as("codex", "log", "decision", "Store sessions in PostgreSQL", "--scope", "web/");

    assertThat(json("conflicts")).isEmpty();
    ok("scope", "d-2", "--scope", "api/auth/**");
    assertThat(ok("conflicts")).contains("(claude) Store sessions in Redis", "(codex)");
  }

  @ParameterizedTest
  @CsvSource({
    "--keep d-1,active project superseded project",
    "--mode keep-both,active project active project",
    "--mode scope-apart --scope-a api/ --scope-b web/,active api/ active web/"
  })
  void eachResolutionEndsTheConflict(String flags, String expected) {
    JsonNode both = json(("resolve " + clash() + " " + flags).split(" ", -1));

    assertThat(
            both.valueStream()
                .map(item -> item.path("status").asText() + " " + item.path("scope").asText())
                .collect(Collectors.joining(" ")))
        .isEqualTo(expected);
    assertThat(json("conflicts")).isEmpty();
  }

  @Test
  void aMistakenResolutionChangesNothing() {
    String id = clash();
    ok("log", "decision", "Unrelated");

    assertThat(run("resolve", "d-1", "--keep", "d-1").err()).contains("no unresolved conflict");
    assertThat(run("resolve", id).err()).contains("exactly one way");
    assertThat(run("resolve", id, "--keep", "d-3").err()).contains("Keep d-001 or d-002");
    assertThat(run("resolve", id, "--mode", "scope-apart").err()).contains("scope-a for d-001");
    assertThat(json("stats").path("conflicts").asInt()).isOne();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "We decided to use Postgres|decision",
        "Use pnpm instead of npm|decision",
        "Tried caching, it didn't work|rejection",
        "Decided against GraphQL|rejection",
        "Should we use Redis?|annotation",
        "We haven't decided on the queue yet|annotation",
        "The payment was rejected by Stripe|annotation",
        "The staging box is slow today|annotation"
      })
  void aNoteIsFiledByItsWording(String text, String kind) {
    assertThat(json("note", text).path("kind").asText()).isEqualTo(kind);
    assertThat(briefing()).contains(text);
    assertThat(run("note", " ").status()).isOne();
  }

  @Test
  void anAnnotationAnswersABlockerAndTheNextSessionHearsTheAnswer() {
    ok("log", "blocked", "Which tax provider?");
    ok("log", "decision", "Use cents");

    assertThat(run("annotate", "--text", "x", "--resolves", "d-1").err()).contains("no blocker");
    assertThat(ok("annotate", "--text", "Avalara", "--resolves", "blk-1"))
        .contains("resolves BLK-001");
    assertThat(json("get", "BLK-1").path("status").asText()).isEqualTo("resolved");
    assertThat(briefing())
        .contains("[BLK-001] ANSWERED: ", "| Answer from human: Avalara")
        .containsOnlyOnce("[BLK-001]");
  }
}
