package dev.wake.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoadedRulesTest {
  private static final String RULE = "Never push.\n";

  @TempDir Path root;

  private void save(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), text);
  }

  private Set<String> loaded(String client, String... sources) {
    return LoadedRules.among(List.of(sources), root, client);
  }

  @ParameterizedTest
  @CsvSource({"CLAUDE.md,AGENTS.md", "AGENTS.md,CLAUDE.md"})
  void aLinkCountsEitherWay(String link, String file) throws IOException {
    save(file, RULE);
    Files.createSymbolicLink(root.resolve(link), Path.of(file));

    assertThat(loaded("claude", link, file)).containsOnly(link, file);
    assertThat(loaded("codex", link, file)).containsOnly(link, file);
    assertThat(loaded("gemini", link, file)).isEmpty();
  }

  @Test
  void aCopyCountsUntilItGainsALine() throws IOException {
    save("CLAUDE.md", "# Claude\r\n\r\nNever push.\r\n");
    save("AGENTS.md", "# Agents\n" + RULE + "<!-- wake:start -->\nLog.\n<!-- wake:end -->\n");
    assertThat(loaded("claude", "AGENTS.md")).containsOnly("AGENTS.md");

    save("AGENTS.md", RULE + "Never guess.\n");
    assertThat(loaded("claude", "AGENTS.md")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"@AGENTS.md", "See @./AGENTS.md first", "- @AGENTS.md#git\r\n", "@docs/more.md"})
  void anIncludeCountsForTheClientThatFollowsIt(String text) throws IOException {
    save("AGENTS.md", RULE);
    save("docs/more.md", "@../CLAUDE.md @../AGENTS.md");
    save("CLAUDE.md", text);

    assertThat(loaded("claude", "AGENTS.md")).containsOnly("AGENTS.md");
    assertThat(loaded("gemini", "AGENTS.md")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Read AGENTS.md",
        "`see @AGENTS.md `",
        "```\n@AGENTS.md\n```",
        "<!-- @AGENTS.md -->",
        "me@AGENTS.md",
        "See @AGENTS.md.",
        "@\0"
      })
  void aMentionIsNoInclude(String text) throws IOException {
    save("AGENTS.md", RULE);
    save("CLAUDE.md", text);

    assertThat(loaded("claude", "AGENTS.md")).isEmpty();
  }

  @Test
  void eachClientFollowsIncludesOnlySoFar() throws IOException {
    for (String name : List.of("CLAUDE.md", "GEMINI.md", "AGENTS.md")) {
      save(name, "@1.md");
    }
    for (int i = 1; i <= 6; i++) {
      save(i + ".md", "Rule " + i + "\n@" + (i + 1) + ".md");
    }

    assertThat(loaded("claude", "4.md", "5.md")).containsOnly("4.md");
    assertThat(loaded("gemini", "5.md", "6.md")).containsOnly("5.md");
    assertThat(loaded("codex", "1.md")).isEmpty();
  }

  @Test
  void aClientsOwnFileDoesNotCountIfItIsGoneOverriddenOrTooLong() throws IOException {
    assertThat(loaded("claude", "CLAUDE.md")).isEmpty();
    save("AGENTS.md", "x".repeat(40_000) + RULE);
    assertThat(loaded("codex", "AGENTS.md")).isEmpty();
    save("AGENTS.md", RULE);
    save("AGENTS.override.md", "Never guess.");
    assertThat(loaded("codex", "AGENTS.md", "AGENTS.override.md"))
        .containsOnly("AGENTS.override.md");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"AGENTS.md\"", "[\n\"OTHER.md\", \"AGENTS.md\"]"})
  void geminiMayBeSetToLoadAnotherFile(String names) throws IOException {
    save("AGENTS.md", RULE);
    save("GEMINI.md", "Never guess.");
    save(".gemini/settings.json", "// Ours.\n{\"context\": {\"fileName\": " + names + "}}");

    assertThat(loaded("gemini", "AGENTS.md", "GEMINI.md")).containsOnly("AGENTS.md");
  }
}
