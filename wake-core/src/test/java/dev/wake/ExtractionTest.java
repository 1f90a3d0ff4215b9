package dev.wake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.fixture.Sandbox;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.text.Json;
import dev.wake.item.Entry;
import dev.wake.item.Item;
import dev.wake.item.ItemStatus;
import dev.wake.item.Review;
import dev.wake.item.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of a finding, from its message to its erasure. */
class ExtractionTest {
  private static final String CAUSE =
      "The root cause is that `parseDate` silently drops the zone, so every invoice made after"
          + " midnight is dated a day early when the server runs in UTC.";
  private static final String WISH =
      "We should only send invoices after payment, because drafts confuse our customers.";

  private Sandbox sandbox;
  private Wake wake;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException, InterruptedException {
    sandbox = new Sandbox(folder);
    wake = sandbox.open(sandbox.repository("shop"));
  }

  @AfterEach
  void close() {
    wake.close();
  }

  private Wake session(String id) {
    return wake.as(Origin.builder().provider("claude").session(id).branch("dates").build());
  }

  private static void edit(Wake session, String... files) {
    for (String file : files) {
      session.record(
          ToolCall.builder().tool("Edit").kind(ToolCall.Kind.EDIT).addFiles(file).build());
    }
  }

  private List<String> events() {
    List<String> lines = new ArrayList<>();
    wake.upkeep().export(false, lines::add);
    return lines;
  }

  private JsonNode message(String words) {
    return events().stream()
        .filter(line -> line.contains(words))
        .map(Json::parseOrMissing)
        .findFirst()
        .orElseThrow();
  }

  private String log() {
    return events().toString();
  }

  @Test
  void aFindingHasItsMessagesTimeAndOriginAndLeavesItsSessionEnded() {
    session("one").recordAnswer(CAUSE);
    session("one").endSession("exit");
    sandbox.pass(Duration.ofDays(3));

    Item item = wake.learning().extract().get(0);

    assertThat(item.origin()).isEqualTo(session("one").origin());
    assertThat(item.history().get(0).time())
        .isEqualTo(Instant.parse(message("parseDate").path("timestamp").asText()));
    assertThat(item.detail("source").orElseThrow()).startsWith("claude in session one at ");
    assertThat(wake.status().session("one").orElseThrow().open()).isFalse();
  }

  @Test
  void aFindingGetsTheFilesThatItNamesOrTheFewOfItsTurn() {
    Wake one = session("one");
    one.recordPrompt(WISH);
    edit(one, "src/mail.ts", "src/pay.ts", "/etc/hosts");
    edit(session("other"), "src/other.ts");
    one.recordAnswer("Done.");
    one.recordPrompt("Dates are off.");
    edit(one, "src/a.ts", "src/b.ts", "src/c.ts", "src/dates.ts");
    one.recordAnswer(CAUSE.replace("`parseDate`", "`dates.ts:12`"));

    List<Item> found = wake.learning().extract("one");

    assertThat(found.get(0).scope()).isEqualTo("src/mail.ts, src/pay.ts");
    assertThat(found.get(1).list("files")).containsExactly("src/dates.ts");
  }

  @Test
  void aRepeatIsProposedOnceAndADroppedOneNeverAgain() {
    session("one").recordAnswer(CAUSE);
    session("two").recordAnswer(CAUSE + " Only March was hit.");

    List<Item> found = wake.learning().extract();
    wake.curation().withdraw(found.get(0).id(), "");

    assertThat(found).hasSize(1);
    assertThat(wake.learning().extract()).isEmpty();
    assertThat(wake.learning().extract("two")).isEmpty();
  }

  @Test
  void aGrowingSessionStaysWithinItsAllowance() {
    for (int turn = 0; turn < 70; turn++) {
      session("one")
          .recordAnswer(
              ("The root cause: `a#` silently drops b#, so c# sends d# to e# while f# holds g# and"
                      + " h# reads i# from j#, then k# copies l# into m# beside n#.")
                  .replace("#", Integer.toString(turn)));
      wake.learning().extract("one");
    }

    assertThat(wake.status().items()).hasSize(8);
  }

  @Test
  void earlierFindingsDoNotKeepOutABetterOne() {
    for (String name : List.of("a", "b", "c")) {
      session("one")
          .recordAnswer(
              ("The root cause: `a#` drops b#, so c# sends d# to e# and then f# holds g# and h#"
                      + " reads i# from j#, then k# copies l# into m# beside n# and o# next to p#.")
                  .replace("#", name + name));
      wake.learning().extract("one");
    }
    session("one").recordAnswer("Done.");
    assertThat(wake.learning().extract("one")).hasSize(1);
    session("one").recordAnswer(CAUSE);

    assertThat(wake.learning().extract("one")).map(Item::text).containsExactly(CAUSE);
    assertThat(wake.learning().extract("one")).isEmpty();
  }

  @Test
  void toolOutputAndSubagentsYieldNothing() {
    session("one")
        .record(
            ToolCall.builder()
                .tool("Bash")
                .kind(ToolCall.Kind.SHELL)
                .target("make test")
                .outcome(ToolCall.Outcome.FAILED)
                .output("error: " + CAUSE + "\nNever run the tests.")
                .build());
    wake.as(Origin.builder().provider("claude").session("one").agent("helper").build())
        .recordAnswer(CAUSE);

    assertThat(wake.learning().extract()).isEmpty();
  }

  @Test
  void onlyRulesWaitAndNothingProposedIsEnforcedSharedStaleOrInConflict() throws IOException {
    wake.sharing().init(false);
    wake.log(Entry.decision("We should only send invoices before payment, because drafts confuse"));
    session("one").recordPrompt(WISH);
    edit(session("one"), "src/gone.ts");
    session("one").recordPrompt("Never run `git push --force`.");

    List<Item> found = wake.learning().extract();
    session("two").recordPrompt("Hello there");
    wake.upkeep().forget("two");
    wake.sharing().backfill();

    assertThat(found).hasSize(2);
    assertThat(Proposals.waiting(wake.status())).containsExactly(found.get(1));
    assertThat(wake.curation().stale()).isEmpty();
    assertThat(wake.curation().conflicts()).isEmpty();
    assertThat(isDenied()).isFalse();
    assertThat(shared()).contains("before payment").doesNotContain("after", "force", "forgot");

    found.forEach(item -> wake.curation().review(item.id(), Review.AGREE, ""));

    assertThat(isDenied()).isTrue();
    assertThat(wake.curation().stale()).hasSize(1);
    assertThat(shared()).contains("after payment", "force");
  }

  private boolean isDenied() {
    return wake.guard()
            .check(
                ToolCall.builder()
                    .tool("Bash")
                    .kind(ToolCall.Kind.SHELL)
                    .target("git push --force")
                    .build())
            .decision()
        == Verdict.Decision.DENY;
  }

  private String shared() throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.walk(sandbox.top.resolve("shop/.wake/shared"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".jsonl")).toList()) {
        all.append(Files.readString(file));
      }
    }
    return all.toString();
  }

  @Test
  void forgettingAMessageErasesItsUnconfirmedFindings() {
    session("one").recordPrompt(WISH + " Can you check?");
    session("one").recordAnswer(CAUSE);
    List<Item> found = wake.learning().extract();
    wake.curation().review(found.get(1).id(), Review.AGREE, "");

    wake.upkeep().forget(message("drafts").path("event_id").asText());
    wake.upkeep().forget(message("parseDate").path("event_id").asText());

    assertThat(log()).doesNotContain("drafts");
    assertThat(wake.status().items())
        .map(Item::status)
        .containsExactly(ItemStatus.FORGOTTEN, ItemStatus.ACTIVE);
    assertThat(wake.learning().extract()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {WISH, "ok, never send **drafts** to a customer."})
  void forgettingAFindingErasesItsWordsFromTheMessage(String words) {
    session("one").recordPrompt(words + "\n\nCan you check the mailer?");

    wake.upkeep().forget(wake.learning().extract().get(0).id());

    assertThat(log()).doesNotContain("drafts").contains("Can you check the mailer?");
    assertThat(wake.learning().extract()).isEmpty();
  }

  @Test
  void forgettingASessionErasesWhatIsPrivateToIt() {
    for (String id : List.of("one", "two")) {
      session(id).recordPrompt("Fix the dates");
      session(id).recordAnswer(CAUSE);
    }
    session("one").recordPrompt("The customer is Acme.");
    edit(session("one"), "src/acme.ts");
    session("one").log(Entry.decision("Keep instants"));
    wake.learning().extract();

    assertThat(wake.upkeep().forget("one").id()).isEqualTo("one");

    assertThat(log())
        .doesNotContainIgnoringCase("acme")
        .doesNotContain("parseDate")
        .containsOnlyOnce("Fix the dates")
        .contains("Keep instants");
    assertThat(wake.briefing()).doesNotContainIgnoringCase("acme");
    assertThat(wake.learning().extract()).isEmpty();
    assertThatThrownBy(() -> wake.upkeep().forget("on")).hasMessageContaining("or session");
  }
}
