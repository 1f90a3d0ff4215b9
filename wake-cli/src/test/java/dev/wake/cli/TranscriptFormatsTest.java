package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.fixture.InProcess;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.file.PrivateFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The transcripts of Codex and Gemini CLI, old and new. Apostrophes stand for quotation marks. */
class TranscriptFormatsTest extends InProcess {
  private static final String CALL =
      "{'type':'function_call','name':'shell','call_id':'call_Zx81kQm20bTq7LwP4rNs9Vd3','arguments':'{~command~:[~bash~,~-lc~,~npm"
          + " test~]}'}";
  private static final String FAILED =
      "{'type':'function_call_output','call_id':'call_Zx81kQm20bTq7LwP4rNs9Vd3','output':'{~output~:~Error:"
          + " no cart~,~metadata~:{~exit_code~:1}}'}";
  private static final String GEMINI_PROMPT =
      "{'id':'m1','timestamp':'2025-09-01T10:00:01Z','type':'user','content':[{'text':'Add a"
          + " cart.'}]}";
  private static final String GEMINI_CALL =
      "{'id':'m2','type':'gemini','content':'','toolCalls':[{'id':'g1','name':'run_shell_command','args':{'command':'npm"
          + " test'},'status':'success','result':[{'functionResponse':{'response':{'output':'Output:"
          + " Error: no cart\\n"
          + "Exit Code: 1\\n"
          + "Signal: (none)\\n"
          + "Process Group PGID: 7'}}}]}]}";
  private static final String GEMINI_ANSWER = "{'id':'m3','type':'gemini','content':'It fails.'}";

  private static String message(String role, String text) {
    return "{'type':'message','role':'%s','content':[{'type':'input_text','text':'%s'}]}"
        .formatted(role, text);
  }

  private static String wrapped(String day, String type, String payload) {
    return "{'timestamp':'2025-09-%sT10:00:00Z','type':'%s','payload':%s}"
        .formatted(day, type, payload);
  }

  private String header(String day, String id) {
    return wrapped(day, "session_meta", "{'id':'%s','cwd':'%s'}".formatted(id, project));
  }

  private static String turn(String day) {
    return Stream.of(
            message("user", "Add a cart."), CALL, FAILED, message("assistant", "It fails."))
        .map(item -> wrapped(day, "response_item", item))
        .collect(Collectors.joining("\n"));
  }

  private void save(String name, String... lines) throws IOException {
    Path home = project.resolveSibling("clients");
    environment.put("CODEX_HOME", home.resolve("codex").toString());
    environment.put("GEMINI_CLI_HOME", home.toString());
    Files.createDirectories(PrivateFiles.parent(home.resolve(name)));
    Files.writeString(
        home.resolve(name), String.join("\n", lines).replace('\'', '"').replace("~", "\\\""));
  }

  private List<String> stored() {
    return events().stream()
        .map(FactReader::read)
        .flatMap(
            fact ->
                fact instanceof Fact.MessageSent sent
                    ? Stream.of(sent.text())
                    : fact instanceof Fact.ToolCalled call
                        ? Stream.of(call.action() + " " + call.outcome())
                        : Stream.<String>empty())
        .toList();
  }

  private void assertOneTurnIsImported() {
    JsonNode read = json("import", "transcripts");

    assertThat(Stream.of("files", "sessions", "tool_calls"))
        .map(key -> read.path(key).asInt())
        .containsOnly(1);
    assertThat(stored()).containsExactly("Add a cart.", "TEST FAILED", "It fails.");
    assertThat(json("import", "transcripts").path("added").asInt(-1)).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"<cwd>%s</cwd>", "Current working directory: %s\\n"})
  void anEarlyRolloutIsFoundByTheFolderInItsContext(String context) throws IOException {
    for (Path folder : List.of(project, project.resolveSibling("other"))) {
      save(
          "codex/sessions/2025/rollout-" + folder.getFileName() + ".jsonl",
          "{'id':'s1','timestamp':'2025-08-01T10:00:00Z','instructions':null}",
          "{'record_type':'state'}",
          message(
              "user",
              "<environment_context>\\n" + context.formatted(folder) + "</environment_context>"),
          message("user", "Add a cart."),
          "{'type':'local_shell_call','call_id':'call_Zx81kQm20bTq7LwP4rNs9Vd3','action':{'command':['npm','test']}}",
          FAILED,
          message("assistant", "It fails."));
    }
    assertOneTurnIsImported();
  }

  @Test
  void theEarliestRolloutIsOneObject() throws IOException {
    save(
        "rollout-1.json",
        "{",
        "  'session':{'id':'s1','timestamp':'2025-04-20T10:00:00Z'},'items':[",
        String.join(
                ",\n",
                message("user", "Add a cart."),
                CALL,
                FAILED,
                message("assistant", "It fails."))
            .indent(4),
        "  ]",
        "}");

    assertThat(json("import", "transcripts", "../clients").path("tool_calls").asInt()).isOne();
    assertThat(stored()).containsExactly("Add a cart.", "TEST FAILED", "It fails.");
  }

  @Test
  void aScriptIsOneCallAndAHostedCallIsNone() throws IOException {
    save(
        "codex/archived_sessions/rollout-1.jsonl",
        header("01", "s1"),
        wrapped("01", "response_item", "{'type':'web_search_call','action':{'query':'carts'}}"),
        wrapped(
            "01",
            "response_item",
            "{'type':'custom_tool_call','name':'exec','call_id':'c1','input':'run()'}"),
        wrapped(
            "01",
            "event_msg",
            "{'type':'item_completed','item':{'type':'CommandExecution','id':'e1','command':['npm','test'],'exit_code':1,'status':'failed'}}"),
        wrapped(
            "01",
            "response_item",
            "{'type':'custom_tool_call_output','call_id':'c1','output':'Script completed'}"));
    JsonNode read = json("import", "transcripts");

    assertThat(read.path("tool_calls").asInt()).isOne();
    assertThat(read.path("hosted_calls").asInt()).isOne();
    assertThat(stored()).containsOnlyOnce("TEST FAILED").hasSizeLessThan(3);
  }

  @Test
  void aForkDoesNotRepeatItsParentsCalls() throws IOException {
    save("codex/sessions/rollout-1.jsonl", header("01", "s1"), turn("01"));
    save("codex/sessions/rollout-2.jsonl", header("02", "s2"), header("02", "s1"), turn("02"));
    ok("import", "transcripts");

    assertThat(stored()).containsOnlyOnce("TEST FAILED");
  }

  @Test
  void aResumedSessionsRepeatedLinesAreStoredOnce() throws IOException {
    String lines =
        """
        {'type':'user','sessionId':'ID','uuid':'u1','timestamp':'2025-01-02T03:04:05Z','message':{'content':'Add a cart.'}}
        {'type':'assistant','sessionId':'ID','message':{'content':[{'type':'tool_use','id':'t1','name':'Bash','input':{'command':'npm test'}}]}}
        {'type':'user','sessionId':'ID','message':{'content':[{'type':'tool_result','tool_use_id':'t1','is_error':true,'content':'no cart'}]}}
        """;
    save("a.jsonl", lines.replace("ID", "first"));
    save("b.jsonl", lines.replace("ID", "second"));
    ok("import", "transcripts", "../clients");

    assertThat(stored()).containsExactly("Add a cart.", "TEST FAILED");
  }

  @Test
  void aSkippedLinesWarningNamesTheCause() throws IOException {
    save("codex/sessions/rollout-1.jsonl", header("01", "s1"), "{'type':'event_msg',}", turn("01"));

    assertThat(run("import", "transcripts").err())
        .contains("from line 2. It is not a JSON object.");
  }

  @Test
  void withCaptureOffOnlyCallsAreStored() throws IOException {
    Files.writeString(
        Files.createDirectories(project.resolve(".wake")).resolve("config.toml"),
        "[capture]\nmessages = false\n");
    save("codex/sessions/rollout-1.jsonl", header("01", "s1"), turn("01"));
    ok("import", "transcripts");

    assertThat(stored()).containsExactly("TEST FAILED");
  }

  @Test
  void aGeminiChatInOneObjectIsFoundByItsProjectsHash()
      throws IOException, NoSuchAlgorithmException {
    String hash =
        HexFormat.of()
            .formatHex(
                MessageDigest.getInstance("SHA-256")
                    .digest(project.toString().getBytes(StandardCharsets.UTF_8)));
    save(
        ".gemini/tmp/" + hash + "/chats/session-1.json",
        "{",
        "  'sessionId':'s1','messages':[",
        String.join(",\n", GEMINI_PROMPT, GEMINI_CALL, GEMINI_ANSWER).indent(4),
        "  ]",
        "}");

    assertOneTurnIsImported();
  }

  @Test
  void aGeminiChatInLinesRepeatsAMessageAsItGrows() throws IOException {
    save(".gemini/tmp/shop/.project_root", project.toString());
    save(
        ".gemini/tmp/shop/chats/session-1.jsonl",
        "{'sessionId':'s1','projectHash':'0'}",
        GEMINI_PROMPT,
        "{'$set':{'lastUpdated':'now'}}",
        "{'id':'m2','type':'gemini','content':'Testing.'}",
        GEMINI_CALL,
        GEMINI_CALL,
        GEMINI_ANSWER,
        GEMINI_ANSWER);

    assertOneTurnIsImported();
  }
}
