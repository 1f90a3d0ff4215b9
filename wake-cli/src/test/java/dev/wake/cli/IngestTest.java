package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.hooks.Hooks;
import dev.wake.hooks.Invocation;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream's tool calls are stored in batches, which must not show. */
class IngestTest extends InProcess {
  private String call(String session, String id, String recorded, String field, String value) {
    ObjectNode payload =
        Repository.payload("claude/" + recorded, project)
            .put("session_id", session)
            .put("tool_use_id", id);
    payload.withObjectProperty("tool_input").put(field, value);
    return Json.compact(payload);
  }

  private String read(String session, String id, String file) {
    return call(session, id, "PostToolUse.Read", "file_path", file);
  }

  private String edit(String id, String file) {
    return call("one", id, "PostToolUse.Edit", "file_path", file);
  }

  private String test(String id, boolean passes) {
    return call(
        "one", id, passes ? "PostToolUse.Bash" : "PostToolUseFailure.Bash", "command", "npm test");
  }

  /** What some streams leave in a new store, but for the times and the random ids. */
  private List<String> stored(List<String> streams) throws IOException {
    PrivateFiles.deleteTree(project.resolve(".wake"));
    streams.forEach(stream -> pipe(stream, "ingest"));
    return events().stream()
        .map(event -> event.type() + event.origin() + event.subject() + event.payload())
        .map(line -> line.replaceAll("[0-9a-f-]{36}", "ID"))
        .toList();
  }

  @Test
  void aStreamStoresTheSameAsItsPayloadsOneByOne() throws IOException {
    List<String> payloads =
        List.of(
            read("one", "1", "a.js"),
            read("one", "2", "a.js"),
            test("3", false),
            edit("4", "a.js"),
            edit("4", "b.js"),
            "not a payload",
            test("5", true),
            test("3", false),
            edit("6", "c.js"),
            test("7", true),
            read("two", "1", "a.js"),
            call("one", "8", "PostToolUse.TodoWrite", "note", ""),
            // Duplicates of what an earlier batch has stored.
            test("3", false),
            read("one", "1", "d.js"),
            edit("9", "d.js"),
            test("10", true),
            read("one", "11", "d.js"));

    List<String> together = stored(List.of(String.join("\n", payloads)));

    assertThat(together).isEqualTo(stored(payloads));
    assertThat(together).filteredOn(event -> event.contains("fixed_by")).hasSize(1);
    assertThat(together).filteredOn(event -> event.contains("read:")).hasSize(3);
    assertThat(json("list", "tasks", "--all")).isNotEmpty();
  }

  @Test
  void aStreamThatStaysOpenIsStoredBeforeMoreIsAwaited() {
    Iterator<String> pieces =
        List.of(
                edit("1", "a.js") + "\n" + edit("2", "b.js"),
                "\n" + edit("3", "c.js") + "\n{\"sess")
            .iterator();
    List<Integer> storedAtEachWait = new ArrayList<>();
    InputStream slow =
        new InputStream() {
          private InputStream piece = InputStream.nullInputStream();

          @Override
          public int available() throws IOException {
            return piece.available();
          }

          @Override
          public int read() throws IOException {
            return arrived().read();
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return length == 0 ? 0 : arrived().read(into, offset, length);
          }

          private InputStream arrived() throws IOException {
            if (available() == 0) {
              storedAtEachWait.add(events().size());
              piece =
                  new ByteArrayInputStream((pieces.hasNext() ? pieces.next() : "").getBytes(UTF_8));
            }
            return piece;
          }
        };

    try (Invocation invocation =
        new Invocation(
            new Invocation.Request(List.of("ingest"), project, environment, Optional.empty()),
            new Invocation.Streams(
                slow, OutputStream.nullOutputStream(), OutputStream.nullOutputStream()),
            Clock.systemUTC(),
            Optional.empty())) {
      assertThat(new Hooks(invocation).ingest()).isEqualTo(new Hooks.Tally(4, 3, 1));
    }

    assertThat(storedAtEachWait).startsWith(0, 2, 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "\nProcess Group PGID: 7", "\n</untrusted_context>"})
  void geminisExitCodeIsAFailureHoweverItsReportEnds(String end) {
    ObjectNode payload = Repository.payload("gemini/AfterTool.run_shell_command.failing", project);
    payload.withObjectProperty("tool_response").put("llmContent", "Output: no\nExit Code: 1" + end);

    hook("gemini", payload);

    assertThat(json("reduce").at("/recent_activity/0/outcome").asText()).isEqualTo("failed");
  }
}
