package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.PythonData;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code doctor --repair}. */
class RepairTest extends InProcess {
  private static final int PAGE = 4096;

  private Path store() {
    return project.resolve(environment.getOrDefault("WAKE_STORE", ".wake/events.db"));
  }

  /** Some 50 pages, with a decision that takes several of its own. */
  private List<String> fill() {
    ok("log", "decision", "Use floats");
    ok("log", "decision", "Größe ".repeat(3000));
    pipe(
        IntStream.range(0, 400)
            .mapToObj(
                i ->
                    "{'event_id':'m%d','timestamp':'2099-01-01T00:00:00Z','type':'message_sent','payload':{'text':'%s'}}\n"
                        .formatted(i, "word ".repeat(60)))
            .collect(Collectors.joining())
            .replace('\'', '"'),
        "import",
        "events",
        "-");
    ok("log", "decision", "Use cents", "--supersedes", "d-1");
    return ok("export").lines().toList();
  }

  private void inGit() throws IOException {
    Files.writeString(
        Files.createDirectory(project.resolve(".git")).resolve("HEAD"), "ref: refs/heads/main\n");
  }

  private byte[] overwrite(int from, int length) throws IOException {
    byte[] bytes = Files.readAllBytes(store());
    Arrays.fill(bytes, from, from + length, (byte) 'x');
    Files.write(store(), bytes);
    return bytes;
  }

  private int pageOf(String text) throws IOException {
    return Files.readString(store(), StandardCharsets.ISO_8859_1).indexOf(text) / PAGE * PAGE;
  }

  private String repair() {
    assertThat(run("doctor").out()).contains("wake doctor --repair");
    String report = run("doctor", "--repair").out();
    assertThat(report).contains("is sound");
    return report;
  }

  @ParameterizedTest
  @ValueSource(ints = {100, PAGE})
  void aWipedHeaderLosesNothingAndTheFileIsKept(int length) throws Exception {
    List<String> before = fill();
    byte[] damaged = overwrite(0, length);

    Captured start = hook("claude/SessionStart.startup");

    assertThat(start.status()).isZero();
    assertThat(start.out()).contains("wake doctor --repair");
    assertThat(repair()).contains("Saved 404 events", "1 from the spool");
    assertThat(ok("export").lines().toList())
        .startsWith(before.toArray(String[]::new))
        .last()
        .asString()
        .contains("session_started");
    assertThat(Path.of(store() + ".damaged")).hasBinaryContent(damaged);
    assertThat(json("search", "cents")).hasSize(1);
  }

  @Test
  void aDamagedPageCostsOnlyItsOwnEventsAndTheCopyFillsItsItemsIn() throws Exception {
    inGit();
    List<String> before = fill();
    overwrite(pageOf("m200" + "2099"), PAGE);
    overwrite(pageOf("\"decision\":\"Use floats"), PAGE);

    assertThat(hook("claude/SessionStart.startup").out())
        .contains("Use cents", "wake doctor --repair");
    assertThat(repair()).doesNotContain(" 0 of them");

    List<String> after =
        ok("export").lines().filter(line -> !line.contains("session_started")).toList();
    assertThat(after).hasSizeBetween(before.size() - 25, before.size() - 1);
    assertThat(before).containsSubsequence(after);
    assertThat(ok("get", "d-1")).contains("Use floats", "superseded by  d-003");
  }

  @Test
  void aTruncatedFileKeepsWhatIsBeforeTheCut() throws Exception {
    List<String> before = fill();
    Files.write(store(), Arrays.copyOf(Files.readAllBytes(store()), pageOf("m200" + "2099") + 100));

    repair();

    List<String> after = ok("export").lines().toList();
    assertThat(after).hasSizeBetween(180, 203).isEqualTo(before.subList(0, after.size()));
  }

  @Test
  void noDamageMakesARepairFailOrInventAnEvent() throws Exception {
    Set<String> ids =
        fill().stream()
            .map(line -> Json.parse(line).path("event_id").asText())
            .collect(Collectors.toSet());
    byte[] sound = Files.readAllBytes(store());
    Random random = new Random(4);
    for (int round = 0; round < 8; round++) {
      byte[] bytes = sound.clone();
      for (int i = 0; i < 40; i++) {
        bytes[random.nextInt(bytes.length / PAGE) * PAGE + random.nextInt(40)] =
            (byte) random.nextInt();
      }
      bytes[0] = 0;
      Files.write(store(), bytes);

      repair();

      assertThat(events()).hasSizeGreaterThan(200).allMatch(event -> ids.contains(event.id()));
    }
  }

  @Test
  void thePythonToolsDamagedStoreIsSavedToo() throws Exception {
    PythonData.store(store());
    overwrite(0, 100);

    repair();

    PythonData.assertKept(PythonData.RECORDS, ok("export"));
  }

  @Test
  void aRepairThatWasKilledIsFinishedByTheNext() throws Exception {
    List<String> before = fill();
    Files.move(store(), Path.of(store() + ".damaged"));
    Files.writeString(
        store(),
        "This store is being repaired. If no repair is running, run `wake doctor --repair`.\n");

    repair();

    assertThat(ok("export").lines().toList()).isEqualTo(before);
  }

  @Test
  void aTornJsonLinesStoreKeepsEveryWholeEvent() throws Exception {
    environment.put("WAKE_STORE", ".wake/events.jsonl");
    List<String> before = fill();
    String torn = "{\"event_id\":\"cut" + String.join("\n", before) + "\n{\"event_id\":\"cut";
    Files.writeString(store(), torn);

    repair();

    assertThat(ok("export").lines().toList()).isEqualTo(before);
    assertThat(Path.of(store() + ".damaged")).hasContent(torn);
  }

  @Test
  void aSoundOrNewerStoreIsLeftAlone() throws Exception {
    ok("log", "decision", "Use cents");
    assertThat(run("doctor", "--repair").out()).contains("needs no repair");
    PythonData.sql(store(), "PRAGMA user_version = 99");
    byte[] before = Files.readAllBytes(store());

    assertThat(run("doctor", "--repair").out()).contains("Upgrade wake.");

    assertThat(store()).hasBinaryContent(before);
    assertThat(Path.of(store() + ".damaged")).doesNotExist();
  }
}
