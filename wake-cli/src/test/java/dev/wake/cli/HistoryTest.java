package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.fixture.InProcess;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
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
}
