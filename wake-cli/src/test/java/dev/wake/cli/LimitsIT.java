package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Machine;
import dev.wake.internal.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Input just within each limit and just past it, under a heap of 256 MB. */
class LimitsIT extends Installed {
  private static final int MEGABYTE = 1 << 20;
  private static final long GIGABYTE = 1L << 30;
  private static final Captured SILENT = new Captured(0, "", "");
  private static final String ITEM = "{\"decisions\":[{\"decision\":\"Use cents\"}]}";
  private static final String EVENT =
      "{\"event_id\":\"e\",\"timestamp\":\"2026-01-01T00:00:00Z\",\"type\":\"later\",\"payload\":{}}";

  @BeforeEach
  void capTheHeap() throws IOException {
    Path folder =
        machine.script(
            "java", "exec '" + System.getProperty("java.home") + "/bin/java' -Xmx256m \"$@\"");
    machine.environment.put("WAKE_JAVA", folder.resolve("java").toString());
  }

  /** Pipes exactly {@code size} bytes: the start, the unit as often as fits, blanks and the end. */
  private Captured stream(String start, String unit, String end, long size, String... command)
      throws IOException {
    Process process = machine.process(machine.project, command).start();
    Future<Boolean> unused =
        Machine.inBackground(
            () -> {
              long room = size - Text.bytes(start + end);
              byte[] block = unit.repeat(MEGABYTE / unit.length()).getBytes(UTF_8);
              try (OutputStream in = process.getOutputStream()) {
                in.write(start.getBytes(UTF_8));
                for (long left = room - room % Text.bytes(unit); left > 0; left -= block.length) {
                  in.write(block, 0, (int) Math.min(left, block.length));
                }
                in.write((" ".repeat((int) (room % Text.bytes(unit))) + end).getBytes(UTF_8));
              }
              return true;
            });
    return Machine.finish(process);
  }

  private static String failedCall(String more) {
    return "{\"hook_event_name\":\"PostToolUseFailure\",\"tool_name\":\"Bash\","
        + "\"tool_input\":{\"command\":\"make\"},"
        + more;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"\"error\":\"日|x|\\nthe end\"}", "\"lines\":[|{},|0],\"error\":\"the end\"}"})
  void aPayloadOf64MegabytesIsStored(String start, String unit, String end) throws IOException {
    bridge("off");

    assertThat(stream(failedCall(start), unit, end, 64L * MEGABYTE, "wake", "hook", "claude"))
        .isEqualTo(SILENT);
    assertThat(machine.json("wake", "reduce").at("/recent_activity/0/error").asText())
        .endsWith("the end");
  }

  @Test
  void aPayloadIsRefusedAtItsFirstByteTooManyEvenIfItNeverEnds() throws IOException {
    bridge("on");
    for (long size : List.of(64L * MEGABYTE + 1, Long.MAX_VALUE)) {
      Captured reply =
          stream(failedCall("\"error\":\"日"), "x", "\"}", size, "wake", "hook", "claude");

      assertThat(reply.status()).isZero();
      assertThat(reply.err()).contains("over the limit of 64 MB");
    }
    assertThat(eventCount()).isZero();
  }

  @Test
  void aFieldHolds64Kilobytes() throws IOException {
    bridge("on");
    String most = "é".repeat(32 * 1024);

    for (Function<String, Captured> way :
        List.<Function<String, Captured>>of(
            text -> machine.pipe("", "wake", "log", "decision", text),
            text ->
                machine.pipe(ITEM.replace("Use cents", text.replace('é', 'ü')), "wake", "import"),
            text -> machine.pipe(mcp("{\"decision\":\"" + text + "\"}"), "wake-mcp"))) {
      assertThat(way.apply(most).toString()).doesNotContain("limit");
      assertThat(way.apply(most + "x").toString()).contains("over the limit of 64 KB");
    }
    assertThat(
            stream("{\"decisions\":[{\"decision\":\"", "x", "", Long.MAX_VALUE, "wake", "import")
                .err())
        .contains("entry 1 of decisions", "over the limit of 64 KB");
    assertThat(eventCount()).isEqualTo(3);
  }

  @Test
  void jsonMayBeNested200Deep() {
    bridge("on");
    IntFunction<String> nested = depth -> "[".repeat(depth) + "]".repeat(depth);

    for (IntFunction<Captured> way :
        List.<IntFunction<Captured>>of(
            depth ->
                machine.pipe(
                    failedCall("\"a\":" + nested.apply(depth - 1) + "}"), "wake", "hook", "claude"),
            depth ->
                machine.pipe(
                    mcp("{\"decision\":\"x\"},\"_meta\":{\"a\":" + nested.apply(depth - 3) + "}"),
                    "wake-mcp"),
            depth ->
                machine.pipe(
                    ITEM.replace("}]", ",\"rejected\":" + nested.apply(depth - 3) + "}]"),
                    "wake",
                    "import"),
            depth ->
                machine.pipe(
                    EVENT.replace("{}", "{\"a\":" + nested.apply(depth - 2) + "}"),
                    "wake",
                    "import",
                    "events",
                    "-"))) {
      assertThat(way.apply(201).toString()).contains("200 deep");
      assertThat(way.apply(200).toString()).doesNotContain("200 deep");
    }
    assertThat(eventCount()).isEqualTo(4);
  }

  @Test
  void aFileOverAGigabyteIsRefusedUnread() throws IOException {
    try (RandomAccessFile sparse =
        new RandomAccessFile(machine.project.resolve("big").toFile(), "rw")) {
      sparse.setLength(GIGABYTE + 1);
    }

    for (String arguments : List.of("big", "<big", "events big", "events - <big")) {
      assertThat(machine.pipe("", "bash", "-c", "wake import " + arguments).err())
          .contains("over the limit of 1 GB");
    }
  }

  @Test
  void aPipeOfItemsMayCarryAGigabyteAndOneOfEventsNoMore() throws Exception {
    Future<Captured> within =
        Machine.inBackground(() -> stream("", " ", ITEM, GIGABYTE, "wake", "import"));

    assertThat(stream("", " ", EVENT, GIGABYTE + 1, "wake", "import", "events", "-").err())
        .contains("over the limit of 1 GB");
    assertThat(within.get()).isEqualTo(new Captured(0, "Added 1 item; 0 known already.\n", ""));
  }

  @Test
  void anImportOfEventsHoldsLittleAtATime() throws IOException {
    bridge("off");
    String large = EVENT.replace("{}", "{\"a\":\"日" + "x".repeat(MEGABYTE / 8) + "\"}") + "\n";

    assertThat(stream("", large, "", 1000L * Text.bytes(large), "wake", "import", "events", "-"))
        .isEqualTo(new Captured(0, "Added 1 event; 999 known already.\n", ""));
    assertThat(stream("", "x\n", "", Long.MAX_VALUE, "wake", "import", "events", "-").err())
        .contains("over the limit of 100,000 lines");
  }

  private static String mcp(String arguments) {
    return "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"tools/call\",\"params\":{\"name\":\"wake_log_decision\",\"arguments\":"
        + arguments
        + "}}\n";
  }
}
