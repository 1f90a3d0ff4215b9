package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.ZstdOutputStream;
import dev.wake.cli.fixture.InProcess;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.file.PrivateFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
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

  private static String says(String day, String... texts) {
    return IntStream.range(0, texts.length)
        .mapToObj(
            i ->
                wrapped(day, "response_item", message(i % 2 == 0 ? "user" : "assistant", texts[i])))
        .collect(Collectors.joining("\n"));
  }

  private List<String> messages() {
    return events().stream()
        .flatMap(
            event ->
                FactReader.read(event) instanceof Fact.MessageSent sent
                    ? Stream.of(event.origin().session().orElseThrow() + " " + sent.text())
                    : Stream.<String>empty())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 2", "2 1", "1,2", "2,1", "2", "2,2,1,1"})
  void aForkAndItsParentHoldEachMessageOnceInWhateverOrderTheyCome(String imports)
      throws IOException {
    String[] before = {"yes", "Done.", "yes", "Done again."};
    save("1", header("01", "s1"), says("01", before));
    save(
        "2",
        header("02", "s2"),
        header("02", "s1"),
        says("02", before),
        says("03", "yes", "Done."));

    for (String files : imports.split(",", -1)) {
      ok(("import transcripts " + files.replaceAll("\\d", "../clients/$0")).split(" ", -1));
    }

    assertThat(messages())
        .containsExactly("s1 yes", "s1 Done.", "s1 yes", "s1 Done again.", "s2 yes", "s2 Done.");
  }

  @Test
  void aForkOfAForkRepeatsNeither() throws IOException {
    save("c.jsonl", header("01", "s1"), says("01", "One", "1"));
    save(
        "b.jsonl",
        header("02", "s2"),
        header("02", "s1"),
        says("02", "One", "1"),
        says("03", "Two", "2"));
    save(
        "a.jsonl",
        header("04", "s3"),
        header("04", "s2"),
        header("04", "s1"),
        says("04", "One", "1", "Two", "2"),
        says("05", "Three"));
    ok("import", "transcripts", "../clients");

    assertThat(messages()).containsExactly("s1 One", "s1 1", "s2 Two", "s2 2", "s3 Three");
  }

  private static String idAt(int millis) {
    return "01990000-%04x-7000-8000-000000000000".formatted(millis);
  }

  private static String turnAt(int millis, String... texts) {
    return wrapped(
            "02", "event_msg", "{'type':'task_started','turn_id':'%s'}".formatted(idAt(millis)))
        + "\n"
        + says("02", texts);
  }

  @Test
  void theTimesInIdsTellWhoseTurnItIsWhereThereIsNoPause() throws IOException {
    save(
        "a.jsonl",
        header("02", idAt(30)),
        header("02", idAt(20)),
        header("02", idAt(10)),
        turnAt(11, "One", "1"),
        turnAt(21, "Two", "2"),
        turnAt(30, "One"));
    ok("import", "transcripts", "../clients");

    assertThat(messages())
        .containsExactly(
            idAt(10) + " One",
            idAt(10) + " 1",
            idAt(20) + " Two",
            idAt(20) + " 2",
            idAt(30) + " One");
  }

  @Test
  void aForkThatOnlyRefersToItsParentKeepsAllItsLines() throws IOException {
    save(
        "a.jsonl",
        wrapped("02", "session_meta", "{'id':'s2','forked_from_id':'s1'}"),
        says("02", "One", "1"));
    ok("import", "transcripts", "../clients");

    assertThat(messages()).containsExactly("s2 One", "s2 1");
  }

  @Test
  void aSubagentDoesNotTakeItsParentsAnswersForItsOwn() throws IOException {
    String meta = "{'id':'%s','session_id':'s1','source':{'subagent':{}}}".formatted(idAt(20));
    save(
        "a.jsonl",
        wrapped("02", "session_meta", meta),
        header("02", "s1"),
        turnAt(11, "One", "1"),
        turnAt(21, "Look around", "Found it."));
    ok("import", "transcripts", "../clients");

    assertThat(messages()).containsExactly("s1 Found it.");
  }

  private Path packed(String ending) throws IOException {
    save("codex/sessions/rollout-1.jsonl", header("01", "s1"), turn("01"));
    Path plain = project.resolveSibling("clients/codex/sessions/rollout-1.jsonl");
    Path packed = Path.of(plain + ending);
    try (OutputStream file = Files.newOutputStream(packed);
        OutputStream out =
            ending.equals(".gz") ? new GZIPOutputStream(file) : new ZstdOutputStream(file)) {
      Files.copy(plain, out);
    }
    Files.delete(plain);
    return packed;
  }

  @ParameterizedTest
  @ValueSource(strings = {".zst", ".gz"})
  void aPackedRolloutIsFoundAndRead(String ending) throws IOException {
    Path unused = packed(ending);

    assertOneTurnIsImported();
  }

  @ParameterizedTest
  @ValueSource(strings = {".zst", ".gz"})
  void aPackedRolloutThatIsCutOffIsNamed(String ending) throws IOException {
    Path file = packed(ending);
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length - 5));

    assertThat(run("import", "transcripts", file.toString()).err())
        .contains(file + " could not be read to its end");
  }

  @Test
  void everyFileThatIsSkippedIsNamed() throws IOException {
    save("codex/sessions/rollout-good.jsonl", header("01", "s1"), turn("01"));
    save("codex/sessions/notes.txt", "Lunch");
    List<String> names =
        IntStream.range(0, 12).mapToObj(i -> "rollout-" + i + ".jsonl.xz").toList();
    for (String name : names) {
      save("codex/sessions/" + name, name.contains("7") ? "" : "7zXZ");
    }

    assertThat(run("import", "transcripts").err()).contains(names).doesNotContain("good");
    assertThat(run("import", "transcripts", "../clients").err())
        .contains(names)
        .contains("notes.txt")
        .doesNotContain("good");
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
