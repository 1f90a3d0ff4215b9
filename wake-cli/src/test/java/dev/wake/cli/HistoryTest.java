package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Wake;
import dev.wake.cli.fixture.InProcess;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryTest extends InProcess {
  private final StringBuilder waiting = new StringBuilder();

  /** The payload has single quotes for double ones. */
  private void event(String id, String time, String session, String type, String payload) {
    ObjectNode event =
        Json.object()
            .put("event_id", id)
            .put("timestamp", time)
            .put("session_id", session)
            .put("type", type);
    waiting
        .append(Json.compact(event.set("payload", Json.parse(payload.replace('\'', '"')))))
        .append('\n');
  }

  private void say(String id, String time, String session, String text) {
    event(id, time, session, "message_sent", "{'role':'user','text':'" + text + "'}");
  }

  private List<String> found(String... arguments) {
    if (!waiting.isEmpty()) {
      assertThat(pipe(waiting.toString(), "import", "events", "-").status()).isZero();
      waiting.setLength(0);
    }
    return json(Stream.concat(Stream.of("history"), Stream.of(arguments)).toArray(String[]::new))
        .findValuesAsText("event_id");
  }

  private void seed() {
    say("ask", "2026-03-02T09:00", "second", "Why does the login fail in Zanzibar");
    event(
        "fail",
        "2026-03-02T09:01",
        "second",
        "tool_called",
        "{'tool_name':'Bash','target':'npm"
            + " test','outcome':'failed','exit_code':1,'error':'TypeError: cartTotal'}");
    event(
        "edit",
        "2026-03-02T09:02",
        "second",
        "tool_called",
        "{'tool_name':'Edit','action':'edit','outcome':'ok','files':['src/auth/login.ts']}");
    event(
        "deny",
        "2026-03-02T09:03",
        "second",
        "call_denied",
        "{'tool_name':'Edit','target':'edit src/authors.ts','constraint_ids':['c-001']}");
    event("report", "2026-03-02T09:04", "second", "subagent_stopped", "{'report':'Tokens expire'}");
    event("saved", "2026-03-02T09:05", "second", "compaction_started", "{'summary':'Half done'}");
    event("end", "2026-03-02T09:06", "second", "session_ended", "{}");
    say("old", "2026-03-01T23:00", "first", "登录时必须验证用户身份 Café migrations");
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void itListsTheNewestFirstAndFilters(String store) {
    environment.put("WAKE_STORE", project.resolve(store).toString());
    assertThat(found()).isEmpty();
    seed();

    assertThat(found()).containsExactly("saved", "report", "deny", "edit", "fail", "ask", "old");
    assertThat(json("history").findValuesAsText("kind"))
        .containsExactly(
            "checkpoint", "report", "denial", "tool_call", "tool_call", "prompt", "prompt");
    assertThat(found("--limit", "1")).containsExactly("saved");
    assertThat(found("--until", "2026-03-01")).containsExactly("old");
    assertThat(found("--since", "2026-03-02T09:04")).containsExactly("saved", "report");
    assertThat(found("--session", "fir")).containsExactly("old");
    assertThat(found("--session", "third")).isEmpty();
    assertThat(found("--failed")).containsExactly("fail");
    assertThat(found("--file", "src/auth")).containsExactly("edit");
    assertThat(found("--file", project.resolve("src/authors.ts").toString()))
        .containsExactly("deny");
    assertThat(found("login", "--file", "src/")).containsExactly("edit");
    assertThat(ok("history", "--failed"))
        .isEqualTo("2026-03-02 09:01 UTC  second  failed  Bash npm test TypeError: cartTotal\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"events.db", "events.jsonl"})
  void whatIsForgottenIsInNoIndex(String store) throws IOException {
    environment.put("WAKE_STORE", project.resolve(store).toString());
    seed();
    assertThat(found("zanzibar")).containsExactly("ask");

    assertThat(run("forget", "ask", "--yes").status()).isZero();
    assertThat(run("forget", "edit", "--yes").status()).isZero();

    assertThat(found("zanzibar")).isEmpty();
    assertThat(found("tokens")).containsExactly("report");
    assertThat(Files.readString(project.resolve(store), StandardCharsets.ISO_8859_1))
        .doesNotContainIgnoringCase("anzibar")
        .doesNotContain("login.ts");
  }

  @Test
  void anyTextIsAQuery() {
    seed();
    Map.of(
            "用户",
            "old",
            "cafe",
            "old",
            "migrated",
            "old",
            "migraitons",
            "old",
            "migra",
            "old",
            "cart_total",
            "fail",
            "src/auth/login.ts",
            "edit",
            "when do the tokens expire?",
            "report")
        .forEach((query, id) -> assertThat(found(query)).as(query).startsWith(id));
    for (String query :
        List.of("\"unclosed", "a:b", "(x", "NOT", "*", "it's", "§", "31 Feb 2026", "\ud800")) {
      assertThat(found(query)).as(query).isEmpty();
    }
  }

  @Test
  void neighboursAndNamedDatesDecideBetweenEqualMatches() {
    say("question", "2026-01-05T09:00", "one", "Which queue for invoices?");
    say("answer", "2026-01-05T09:01", "one", "We picked Kafka");
    say("january", "2026-01-20T09:00", "two", "We picked Redis");
    say("march", "2026-03-20T09:00", "three", "We picked Nginx");

    assertThat(found("picked")).containsExactly("march", "january", "answer");
    assertThat(found("queue for invoices")).containsExactly("question", "answer");
    assertThat(found("what was picked for invoices")).startsWith("answer");
    for (String day : List.of("20 January 2026", "Jan 20th, 2026", "2026-01-20")) {
      assertThat(found("what was picked on " + day)).as(day).startsWith("january");
    }
    assertThat(found("what happened in March 2026")).containsExactly("march");
  }

  @Test
  void anOldEntryIsFoundAmongThousandsWithItsWords() {
    say("old", "2026-01-01", "one", "deploy staging");
    for (int i = 0; i < 4_200; i++) {
      say("m" + i, "2026-01-02", "s" + i, i % 2 == 0 ? "deploy again" : "staging again");
    }

    assertThat(found("staging deploy", "--limit", "1")).containsExactly("old");
  }

  @Test
  void whileAnotherProgramHoldsTheLockNothingIsMissed() throws SQLException {
    seed();
    assertThat(found("login")).hasSize(2);
    pipe(
        "{\"event_id\":\"new\",\"timestamp\":\"2026-04-01\",\"type\":\"message_sent\",\"payload\":{\"text\":\"login\"}}",
        "import",
        "events",
        "-");

    try (Connection other =
            DriverManager.getConnection("jdbc:sqlite:" + project.resolve(".wake/events.db"));
        Statement statement = other.createStatement()) {
      statement.execute("BEGIN IMMEDIATE");
      assertThat(found("login")).containsExactlyInAnyOrder("new", "ask", "edit");
      assertThat(found("--limit", "2")).containsExactly("new", "saved");
    }
  }

  @Test
  void aMatchAddsASnippetToTheWholeText() {
    String text =
        "Some filler. ".repeat(40) + "The rounding is wrong. " + "More filler. ".repeat(40) + "End";
    say("long", "2026-01-01", "one", text);
    assertThat(found()).containsExactly("long");
    ok("log", "decision", "Keep money in cents", "--rationale", text);

    assertThat(json("history").get(0).has("snippet")).isFalse();
    assertThat(json("history", "rounded").at("/0/text").asText()).isEqualTo(text);
    for (String command : List.of("history", "search")) {
      assertThat(json(command, "roudning").at("/0/snippet").asText())
          .startsWith("…")
          .endsWith("…")
          .contains("The rounding is wrong")
          .hasSizeLessThan(200);
      assertThat(ok(command, "rounded")).contains("The rounding is wrong");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "write a migraiton,true",
    "the resume parser,true",
    "how is the cart total computed,true",
    "look at invoiceNumber,true",
    "sign the contact,false",
    "port it to TypeScript,false",
    "the GitHub page is slow to load today,false"
  })
  void aPromptBringsUpAnItemDespiteItsSpellingButNotByChance(String prompt, boolean told) {
    for (String text :
        List.of(
            "Migrations are immutable",
            "Résumé parser skips photos",
            "Round once inside cartTotal",
            "Invoice numbers have no gaps",
            "Contracts are versioned",
            "Deploy script",
            "Releases are built nightly by GitHub runners from signed tags with pinned"
                + " toolchains")) {
      ok("log", "decision", text);
    }

    try (Wake wake = Wake.builder(project).environment(environment).open()) {
      assertThat(wake.startSession("startup").reminders().onPrompt(prompt).isPresent())
          .isEqualTo(told);
    }
  }
}
