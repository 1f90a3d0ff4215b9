package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.Wake;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.cli.fixture.Saved;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Importing decision records and rule files, and the life of a proposed item. */
class LearningTest extends InProcess {
  private static final String RECORD =
      """
      # 2. Größe in cents

      Date: 2016-02-12

      ## Status

      Accepted

      ## Considered Options

      * Floats
      * Cents

      ## Decision Outcome

      Chosen option: "Cents", because floats round.
      """;
  private static final String RULES =
      """
      # Shop

      The server never sleeps. **Never** run `git push --force`. Tests live in `test/`.

      - Größen must be metric.
      - Prefer small commits.

      **Never:**

      - Edit `gen/api.js`

      ```sh
      # never run this
      ```

      <!-- wake:codex:start -->
      You must log decisions.
      <!-- wake:codex:end -->
      """;

  private void save(String name, String text) throws IOException {
    save(name, text.getBytes(StandardCharsets.UTF_8));
  }

  private void save(String name, byte[] bytes) throws IOException {
    Files.createDirectories(project.resolve(name).getParent());
    Files.write(project.resolve(name), bytes);
  }

  private String field(String id, String key) {
    return json("get", id).path(key).asText();
  }

  private String briefing(String provider) {
    environment.put("WAKE_PROVIDER", provider);
    try (Wake wake = Wake.builder(project).environment(environment).open()) {
      return wake.briefing();
    } finally {
      environment.remove("WAKE_PROVIDER");
    }
  }

  @Test
  void realRecordsGetTheirLabelledTitlesStatusesAndSuccessors() throws IOException {
    Map<String, String> statuses =
        Map.of(
            "superseded",
            "superseded",
            "proposed",
            "proposed",
            "pending",
            "proposed",
            "provisional",
            "proposed",
            "on hold",
            "proposed");
    List<String> expected = new ArrayList<>();
    List<String> actual = new ArrayList<>();
    for (Path folder : PrivateFiles.children(Repository.data("adr"))) {
      JsonNode items = json("import", "adr", folder.toString()).path("items");
      for (JsonNode item : items) {
        String successor =
            item.has("superseded_by")
                ? Path.of(field(item.path("superseded_by").asText(), "source"))
                    .getFileName()
                    .toString()
                : "";
        actual.add(
            String.join(
                "|",
                Path.of(item.path("source").asText()).getFileName().toString(),
                item.path("text").asText(),
                item.path("status").asText(),
                successor));
      }
      Files.readAllLines(folder.resolve("expected.tsv")).stream()
          .skip(1)
          .map(line -> line.split("\t", -1))
          .filter(row -> !row[2].equals("not-an-adr"))
          .forEach(
              row ->
                  expected.add(
                      String.join(
                          "|",
                          row[0],
                          row[1],
                          statuses.getOrDefault(row[2], "active"),
                          row[2].equals("superseded") ? row[3] : "")));
      int events = events().size();
      assertThat(json("import", "adr", folder.toString()).path("known").asInt())
          .isEqualTo(items.size());
      assertThat(events()).hasSize(events);
    }
    assertThat(actual.stream().filter(row -> !expected.contains(row))).isEmpty();
    assertThat(actual).hasSameSizeAs(expected);
    assertThat(json("review").findValues("stale")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '¬',
      textBlock =
          """
          md § # ADR-0007: Use queues//**Status:** ~~Accepted~~ **Superseded** by ADR-9 | **Date:** 2020-01-02 § superseded
          md § # [ADR 7] Use queues//| | |/|---|---|/| Status | Rejected | § withdrawn
          md § # 0007 - Use queues//| Date | Status |/|---|---|/| 2020-01-02 | Draft | § proposed
          md § # Use queues//| Status | Proposed |/|---|---|/| Date | 2020-01-02 | § proposed
          md § Use queues/===//Status/---//2019-01-02 Proposed//2020-01-02 Accepted § active
          md § # 7) Use queues//## Status//Accepted//Superceded by [9. Other](0009-other.md) § superseded
          md § # Use queues//## Status//Accepted; the second clause is superseded by ADR 9 § active
          md § # Use queues//- **Status**: Partially superseded by ADR 9 § active
          md § # Use queues//## Status//Accepted. Supersedes ADR 3, which was rejected § active
          md § # Use queues//- Status: accepted/- Superseded by: none § active
          md § # Use queues//## Status: ON HOLD § proposed
          md § # Use queues//## Status//- [ ] Proposed/- [x] Deprecated § withdrawn
          md § # Use queues//## Status//Proposed → Accepted § active
          md § # Use queues//> This ADR has been superseded by ADR 9.//## Status//Accepted § superseded
          md § # Use queues (DEPRECATED)//## Context//Slow. § withdrawn
          md § ---/title: 'ADR007: Use queues'/Status: "Draft"/---//## Context//Slow. § proposed
          md § # Architecture Decision Record//## Title//Use queues//## Status//Not yet accepted § proposed
          md § # Use queues//## Options//### Polling//Status: rejected § active
          md § # Decision 7: Use queues//Date: 2020-01-02 Status: Pending § proposed
          md § # Shop - SH-ADR-0007 - Use queues//| | |/|---|---|/| Status | Draft |/| Superseded by: | NA | § proposed
          md § # RFC: Use queues//Status: Accepted/Superseded by: ADR-XXX (if applicable) § active
          md § # Use queues//Status: Superseded by [9. Partial indexes](0009.md) § superseded
          md § # Use queues//## Status//Accepted//Supersedes 3. Deprecated § active
          md § # Use queues//## Status//Deprecated. Superseded by ADR 9 § superseded
          md § # Use queues//## Status//Accepted in May and superseded by ADR 9 § superseded
          md § # Use queues//> LEGACY — This ADR has been superseded by ADR 9 § superseded
          md § # ADR (7): Use queues//**Status** Proposed § proposed
          md § ---/title: Use queues/adr:/  status: last call/--- § proposed
          rst § Use queues/====//.. list-table:://   * - Status/     - Deprecated § withdrawn
          rst § =====/0007 Use queues/=====//:Status: Rejected § withdrawn
          adoc § = 7. Use queues//== Status//Superseded by link:0009-x.adoc[9] § superseded
          """)
  void formatsAreRead(String extension, String lines, String status) throws IOException {
    save("adr/deep/0007-queues." + extension, lines.replace('/', '\n'));
    save("adr/0000-template.md", RECORD);
    save("adr/README.md", RECORD);
    save("adr/SH-ADR-0000-template.md", RECORD);

    assertThat(json("import", "adr", "adr").path("items"))
        .map(item -> item.path("text").asText() + ", " + item.path("status").asText())
        .containsExactly("Use queues, " + status);
  }

  @Test
  void anEditUpdatesTheItemAndItsChain() throws IOException {
    save("adr/0002-cents.md", RECORD);
    ok("import", "adr", "adr");
    assertThat(field("d-1", "date")).isEqualTo("2016-02-12");
    assertThat(field("d-1", "source")).isEqualTo("adr/0002-cents.md");

    save(
        "adr/0002-cents.md",
        RECORD.replace("Accepted", "Superseded by ADR-3").replace("Größe", "Money"));
    save("adr/0003-decimals.md", "# 3. Decimals\n\nStatus: proposed");
    assertThat(ok("import", "adr", "adr")).contains("Added 1 item; 1 updated; 0 known already.");
    assertThat(field("d-1", "text")).isEqualTo("Money in cents");
    assertThat(field("d-1", "superseded_by")).isEqualTo("d-002");

    ok("review", "d-2", "--action", "agree");
    Files.move(project.resolve("adr/0003-decimals.md"), project.resolve("adr/0004-decimals.md"));
    save("adr/0002-cents.md", RECORD);
    assertThat(ok("import", "adr", "adr")).contains("Added 0 items; 2 updated");
    assertThat(json("list").findValuesAsText("status")).containsExactly("active", "active");
    assertThat(json("get", "d-2").has("supersedes")).isFalse();

    ok("forget", "d-1", "--yes");
    assertThat(ok("import", "adr", "adr")).contains("Added 0 items; 2 known");
    assertThat(ok("export")).doesNotContain("in cents", "floats round");
  }

  @Test
  void aLogOfDecisionsHoldsSeveralRecords() throws IOException {
    save(
        "DECISIONS.md",
        "# Log\n\n"
            + "## ADR-1: Poll\n\n"
            + "Status: superseded\n\n"
            + "## ADR-2: Push\n\n"
            + "Status: accepted\n"
            + "Supersedes: ADR-1\n");
    ok("import", "adr", "DECISIONS.md");

    assertThat(field("d-1", "superseded_by")).isEqualTo("d-002");
    assertThat(field("d-2", "source")).isEqualTo("DECISIONS.md#2");
  }

  @ParameterizedTest
  @EnumSource(Saved.class)
  void howAFileWasSavedMakesNoDifference(Saved saved) throws IOException {
    save("ADR/0002-CENTS.MD", saved.bytes(RECORD));
    save("Claude.MD", saved.bytes(RULES));
    JsonNode decision = json("import", "adr", "ADR").at("/items/0");

    assertThat(decision.path("text").asText()).isEqualTo("Größe in cents");
    assertThat(decision.path("rationale").asText()).endsWith("because floats round.");
    assertThat(Json.texts(decision, "rejected")).containsExactly("Floats");
    assertThat(json("import", "rules", ".").findValuesAsText("text"))
        .containsExactly(
            "Never run `git push --force`.", "Größen must be metric.", "Never edit `gen/api.js`");
  }

  @Test
  void aRuleMayHaveItsVerbAsALabel() throws IOException {
    save(
        "AGENTS.md",
        "- ✅ **Always:** Run the tests\n"
            + "- **Ask first:** Schemas\n"
            + "- 🚫 **Never do:** run `npm publish`");

    assertThat(json("import", "rules", ".").findValuesAsText("text"))
        .containsExactly("Always run the tests", "Never run `npm publish`");
  }

  @Test
  void anUnreadableFileIsNamedAndTheRestImported() throws IOException {
    save("adr/0001-a.md", "# Хранить деньги".getBytes(Charset.forName("windows-1251")));
    save("adr/0002-b.md", RECORD.getBytes(Charset.forName("windows-1252")));
    Captured result = run("import", "adr", "adr");

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .contains("0001-a.md is not text in the encoding", "0002-b.md is not UTF-8");
    assertThat(json("list").findValuesAsText("text")).containsExactly("Größe in cents");
  }

  @Test
  void aRuleIsPrivateAndUnenforcedUntilAPersonConfirmsIt() throws IOException {
    save("CLAUDE.md", RULES);
    ok("import", "rules", "CLAUDE.md");
    ok("withdraw", "c-2");
    assertThat(ok("export", "--smart")).isEmpty();
    assertThat(ok("list")).contains("(proposed) Never run");
    assertThat(ok("search", "force")).contains("c-001");
    assertThat(run("guard-check", "--command", "git push -f").out()).doesNotContain("c-001");
    assertThat(briefing("codex")).contains("[c-001] (proposed, unconfirmed) Never run");

    assertThat(ok("review", "c-1", "--action", "agree")).contains("Confirmed c-001", "Blocks");
    assertThat(run("guard-check", "--command", "git push -f").out()).contains("c-001");
    assertThat(ok("export", "--smart")).contains("git push").doesNotContain("metric", "gen/api.js");
    assertThat(briefing("codex")).contains("[c-001] HARD:");
    assertThat(briefing("claude"))
        .contains("1 from your instruction files")
        .doesNotContain("git push", "gen/api.js");
    assertThat(ok("import", "rules", "CLAUDE.md")).isEqualTo("Added 0 items; 3 known already.\n");

    environment.put("WAKE_PROVIDER", "codex");
    assertThat(run("withdraw", "c-1").status()).isEqualTo(1);
    ok("review", "c-3", "--action", "agree");
    ok("withdraw", "c-3");
  }

  @Test
  void claudeIsNotToldTheRulesOfAFileThatItIncludes() throws IOException {
    save("AGENTS.md", RULES);
    save("CLAUDE.md", "Be brief.");
    ok("import", "rules", ".");
    ok("review", "c-1", "--action", "agree");
    assertThat(briefing("claude")).contains("git push", "gen/api.js");

    save("CLAUDE.md", "@AGENTS.md");
    assertThat(briefing("claude")).doesNotContain("git push", "gen/api.js");
    assertThat(briefing("gemini")).contains("git push", "gen/api.js");
  }

  @Test
  void aRuleTakesTheScopeOfItsFile() throws IOException {
    save(
        ".cursor/rules/ts.mdc",
        "---\nglobs: *.ts,src/**/*.{js,jsx}\nalwaysApply: false\n---\n- Never use `any`.\n");
    save("web/AGENTS.md", "Never edit `gen/api.js`.");
    save("node_modules/x/AGENTS.md", "Never read this.");
    JsonNode items = json("import", "rules", ".").path("items");

    assertThat(items.findValuesAsText("scope")).containsExactly("web/", "*.ts, src/**/*.{js,jsx}");
    assertThat(Json.texts(items.get(0), "deny_path")).containsExactly("web/gen/api.js");
  }

  @Test
  void reviewAsksOnATerminalAndListsElsewhere() throws IOException {
    save("AGENTS.md", RULES);
    ok("log", "decision", "Old");
    ok("review", "d-1", "--action", "revisit");
    ok("import", "rules", "AGENTS.md");
    assertThat(json("review").findValuesAsText("id"))
        .containsExactly("c-003", "c-002", "c-001", "d-001");

    environment.put("WAKE_ASKING", "1");
    assertThat(pipe("a\nwhat\nw\n\n", "review").out())
        .contains("Confirmed c-003", "Withdrawn c-002");
    assertThat(json("review").findValuesAsText("id")).containsExactly("c-001", "d-001");
  }

  @Test
  void initOffersNoImportThatWouldFindNothing() throws IOException {
    save("CLAUDE.md", "This is a web shop.");
    save("docs/adr/templates/plan.md", RECORD);
    save("docs/decisions/lunch.md", "Soup is on the second floor.");

    assertThat(ok("init", "--provider", "codex"))
        .contains("AGENTS.md")
        .doesNotContain("wake import");
  }

  @Test
  void initNamesWhatItFoundAndImportsNothing() throws IOException {
    save("my docs/decisions/api/0002-cents.md", RECORD);
    save("CLAUDE.md", RULES);

    assertThat(ok("init"))
        .contains("wake import adr './my docs/decisions'", "wake import rules CLAUDE.md");
    assertThat(json("list")).isEmpty();
  }
}
