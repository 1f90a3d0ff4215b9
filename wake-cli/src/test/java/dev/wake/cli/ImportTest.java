package dev.wake.cli;

import static dev.wake.cli.fixture.PythonData.RECORDS;
import static dev.wake.cli.fixture.PythonData.assertKept;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.cli.fixture.Saved;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportTest extends InProcess {
  private static final String ITEMS =
      """
      {
        "constraints": [
          {"rule": "Don’t edit", "scope": "vendor", "severity": "Soft"},
          {"rule": "Don’t edit", "scope": "dist"}],
        "signposts": [{"topic": "Cart", "summary": "Größe", "files": "a.js, b.js"}],
        "decisions": [{"decision": "Use cents", "rejected": ["Floats, as before"], "scope": null}],
        "rejections": [{"approach": "Polling", "reason": "Slow"}]
      }
      """;
  private static final String EVENTS = String.join("\n", RECORDS) + "\n";

  private void save(String text, String charset) throws IOException {
    Files.writeString(project.resolve("in"), text, Charset.forName(charset));
  }

  private void assertItemsAreThere() {
    assertThat(json("list").findValuesAsText("text"))
        .containsExactly("Polling", "Use cents", "Größe", "Don’t edit", "Don’t edit");
  }

  @Test
  void itemsAreAddedOnceWhateverHasHappenedToThemSince() {
    assertThat(pipe(ITEMS, "import"))
        .isEqualTo(new Captured(0, "Added 5 items; 0 known already.\n", ""));
    assertItemsAreThere();
    assertThat(Json.texts(json("get", "k-1"), "files")).containsExactly("a.js", "b.js");
    assertThat(Json.texts(json("get", "d-1"), "rejected")).containsExactly("Floats, as before");

    ok("withdraw", "d-1");
    ok("scope", "c-1", "--scope", "third-party");
    assertThat(pipe(ITEMS, "import").out()).isEqualTo("Added 0 items; 5 known already.\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"reason\"|\"reasn\"|entry 1 of rejections",
        "\"Soft\"|\"firm\"|entry 1 of constraints",
        "\"Polling\"|\" \"|It has no approach",
        "\"signposts\"|\"signs\"|\"signs\" is not an array",
        "null}]|null]|line 6",
        "\"scope\": null|\"supersedes\": \"d-9\"|no decision \"d-9\""
      })
  void oneMistakeAndNothingIsImported(String right, String wrong, String named) {
    Captured result = pipe(ITEMS.replace(right, wrong), "import");

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains(named);
    assertThat(ok("export")).isEmpty();
  }

  @Test
  void theWrongKindOfImportNamesTheRightOne() {
    assertThat(pipe(EVENTS, "import"))
        .isEqualTo(
            failure(
                "Standard input holds events, not items. Nothing was imported.",
                "Run `wake import events FILE`."));
    assertThat(pipe(ITEMS, "import", "events", "-").err()).contains("run `wake import FILE`");
    assertThat(run("import").err()).contains("Standard input is empty.");
    assertThat(run("import", "events").err()).contains("needs a file");
    assertThat(run("import", "events", "nope.jsonl").err()).contains("nope.jsonl: no such file");
    assertThat(project).isEmptyDirectory();
  }

  @Test
  void itemsMayComeInTheFenceOfAnAgentsAnswer() {
    pipe("```json\r\n" + ITEMS + "```\r\n", "import");

    assertItemsAreThere();
  }

  @ParameterizedTest
  @EnumSource
  void aFileIsReadHoweverItWasSaved(Saved saved) throws IOException {
    Files.write(project.resolve("items"), saved.bytes(ITEMS));
    Files.write(project.resolve("events"), saved.bytes(EVENTS));

    ok("import", "items");
    assertItemsAreThere();
    environment.put("WAKE_STORE", "other.db");
    ok("import", "events", "events");
    assertKept(RECORDS, ok("export"));
  }

  @Test
  void windows1252IsReadWithAWarning() throws IOException {
    save(ITEMS, "windows-1252");
    assertThat(run("import", "in").err())
        .isEqualTo("warning: in is not UTF-8, and was read as Windows-1252.\n");
    assertItemsAreThere();

    environment.put("WAKE_STORE", "other.db");
    save(EVENTS, "windows-1252");
    assertThat(run("import", "events", "in").err()).startsWith("warning: ");
    assertKept(RECORDS, ok("export"));
  }

  @ParameterizedTest
  @CsvSource({"GBK, 登录时必须验证", "windows-1251, Размер"})
  void anotherCodePageIsRefusedByLine(String charset, String text) throws IOException {
    save("{\"decisions\":\n[{\"decision\": \"" + text + "\"}]}", charset);
    assertThat(run("import", "in").err()).contains("in, line 2", "Save it as UTF-8");

    save(RECORDS.get(0).replace("Größe", text), charset);
    assertThat(run("import", "events", "in").err()).contains("line 1", "Save it as UTF-8");
    assertThat(ok("export")).isEmpty();
  }

  @Test
  void aDamagedLineIsNamedAndCostsOnlyItself() {
    Captured result =
        pipe(
            RECORDS.get(0)
                + "\n=======\n"
                + RECORDS.get(1).substring(0, 70)
                + "\n"
                + RECORDS.get(2),
            "import",
            "events",
            "-");

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("skipped 2 lines", "line 2, line 3.");
    assertKept(List.of(RECORDS.get(0), RECORDS.get(2)), ok("export"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"T10:00:01.123456+00:00", "T12:00:01.123456+0200", " 10:00:01.123456"})
  void aTimeMayBeSpeltInOtherWays(String time) {
    pipe(RECORDS.get(0).replace("T10:00:01.123456Z", time), "import", "events", "-");

    assertKept(RECORDS.subList(0, 1), ok("export"));
  }

  @Test
  void aRealSharedFileImportsWithNothingLost() throws IOException {
    Path file = Repository.data("python-wake").resolve("shared-events.jsonl");

    assertThat(ok("import", "events", file.toString()))
        .isEqualTo("Added 152 events; 0 known already.\n");
    assertThat(ok("import", "events", file.toString()))
        .isEqualTo("Added 0 events; 152 known already.\n");

    assertThat(ok("export").lines()).hasSize(152);
    assertKept(Files.readAllLines(file), ok("export"));
    assertThat(json("list", "decisions", "--all")).hasSize(47);
    assertThat(json("list", "signposts", "--all")).hasSize(40);
    for (JsonNode item : json("list", "--all")) {
      assertThat(json("get", item.path("id").asText()).path("text")).isEqualTo(item.path("text"));
    }
    assertThat(json("get", "d-001")).hasSize(3);
    assertThat(json("get", "d-025").path("status").asText()).isEqualTo("superseded");

    ok("log", "constraint", "Never push to main");
    assertThat(briefing())
        .contains("HARD: Never push to main", "[d-037]", "[d-036]", "[d-035]", "[d-034]");
  }

  @Test
  void anOldFileDoesNotPushNewerWorkAside() throws IOException {
    ok("log", "decision", "Keep money in cents");
    ok("log", "task-start", "Add refunds");

    ok(
        "import",
        "events",
        Repository.data("python-wake").resolve("shared-events.jsonl").toString());

    assertThat(json("list").findValuesAsText("text"))
        .startsWith("Add refunds", "Keep money in cents");
    assertThat(briefing()).contains("Add refunds", "Keep money in cents");
  }

  private String briefing() throws IOException {
    ok("render-projection");
    byte[] briefing = Files.readAllBytes(project.resolve(".wake/projection.md"));
    assertThat(briefing).hasSizeLessThanOrEqualTo(10_000);
    return new String(briefing, UTF_8);
  }
}
