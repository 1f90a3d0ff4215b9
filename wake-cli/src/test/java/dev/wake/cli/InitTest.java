package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InitTest extends InProcess {
  private Path write(String name, byte[] bytes) throws IOException {
    Files.createDirectories(project.resolve(name).getParent());
    return Files.write(project.resolve(name), bytes);
  }

  private Path write(String name, String text) throws IOException {
    return write(name, text.getBytes(UTF_8));
  }

  private void assertRoundTrip() throws IOException {
    Map<String, String> original = Repository.contents(project);
    ok("init", "--provider", "both", "--dry-run");
    assertThat(Repository.contents(project)).isEqualTo(original);
    assertThat(project.resolve(".wake")).doesNotExist();

    ok("init", "--provider", "both");
    Map<String, String> wired = Repository.contents(project);
    assertThat(json("init", "--provider", "both").findValuesAsText("outcome"))
        .containsOnly("unchanged");
    assertThat(Repository.contents(project)).isEqualTo(wired);
    assertThat(wired.values()).noneMatch(text -> text.contains(project.toString()));
    assertThat(ok("post")).contains("MCP: available in claude, codex");

    ok("remove");
    assertThat(Repository.contents(project)).isEqualTo(original);
    assertThat(project.resolve(".wake/.gitignore")).exists();
  }

  @Test
  void anEmptyProjectIsEmptyAgain() throws IOException {
    assertRoundTrip();
  }

  @Test
  void whatWasThereAndEmptyStays() throws IOException {
    write(".claude/settings.json", "{ }");
    write(".claude/settings.local.json", "\n");
    write(".mcp.json", "{\"mcpServers\":{}}");
    write("AGENTS.md", "");
    Files.createDirectory(project.resolve(".codex"));

    assertRoundTrip();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "ISO-8859-1"})
  void encodingsLineEndsAndPermissionsSurvive(String charset) throws IOException {
    String mark = charset.startsWith("UTF") ? "\uFEFF" : "";
    Path settings =
        write(
            ".claude/settings.json",
            (mark + "{\r\n\t\"env\": {\"A\": \"größe\"}\r\n}").getBytes(Charset.forName(charset)));
    write("AGENTS.md", (mark + "# Größe\r\nNo line end").getBytes(Charset.forName(charset)));
    Files.setPosixFilePermissions(settings, PosixFilePermissions.fromString("rw-r-----"));

    assertRoundTrip();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(settings)))
        .isEqualTo("rw-r-----");
  }

  @Test
  void aTeammateWhoNeverRanInitCanRemove() throws IOException {
    ok("init", "--provider", "both");
    PrivateFiles.deleteTree(project.resolve(".wake"));

    ok("remove");

    assertThat(project).isEmptyDirectory();
  }

  @Test
  void aFileThatCannotBeParsedIsLeftAloneAndNamed() throws IOException {
    Path broken = write(".mcp.json", "{\n  \"mcpServers\": {\n");

    Captured result = run("init");

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .startsWith("error: .mcp.json was left alone: line 3 is not valid JSON.\n");
    assertThat(broken).hasContent("{\n  \"mcpServers\": {\n");
    assertThat(project.resolve(".claude/settings.json")).content().contains("wake hook claude");
  }

  @Test
  void linksLeadNeitherToClaudeMdNorOutOfTheProject() throws IOException {
    Files.createSymbolicLink(project.resolve("AGENTS.md"), write("CLAUDE.md", "Mine"));
    Files.createSymbolicLink(project.resolve(".mcp.json"), write("../outside.json", "{}"));

    assertThat(run("init", "--provider", "both").out())
        .contains("skipped    AGENTS.md", "failed     .mcp.json");
    assertThat(project.resolve("CLAUDE.md")).hasContent("Mine");
    assertThat(project.resolveSibling("outside.json")).hasContent("{}");
  }

  @Test
  void withoutAProviderItWiresTheClientsThatItFindsElseClaude() throws IOException {
    assertThat(Json.texts(json("init", "--dry-run"), "clients")).containsExactly("claude");
    Files.createDirectory(project.resolveSibling(".codex"));
    assertThat(Json.texts(json("init", "--dry-run"), "clients")).containsExactly("codex");
  }

  @Test
  void aServerThatTheUserSetUpStays() throws IOException {
    write(".mcp.json", "{\"mcpServers\":{\"wake\":{\"command\":\"wake-mcp\",\"env\":{}}}}");
    write(".codex/config.toml", "[mcp_servers.wake]\ncommand = \"wrapper\"\n");

    assertRoundTrip();
  }

  @Test
  void purgeDeletesOnlyWakesOwnFilesAndOnlyFromTheRoot() throws IOException {
    Path notes = write(".wake/notes.md", "mine");
    Path foreign = write("app.db", "not a store of wake's");
    ok("log", "decision", "Use cents");
    Path root = project;

    project = Files.createDirectory(root.resolve("sub"));
    assertThat(run("remove", "--purge").err()).contains("no memory of its own");
    project = root;
    environment.put("WAKE_STORE", "app.db");
    assertThat(run("remove", "--purge").status()).isEqualTo(1);
    environment.remove("WAKE_STORE");
    assertThat(json("list")).hasSize(1);
    ok("remove", "--purge");
    assertThat(List.of(notes, foreign)).allMatch(Files::exists);
  }

  @Test
  void removeKeepsTheDataUnlessItIsPurged() throws IOException {
    write(".git/HEAD", "ref: refs/heads/main\n");
    Path settings = write(".wake/config.toml", "");
    ok("init");
    ok("log", "decision", "Use cents");

    ok("remove");
    ok("remove", "--purge", "--dry-run");
    assertThat(json("list")).hasSize(1);
    ok("remove", "--purge");
    assertThat(json("list")).isEmpty();
    assertThat(settings).exists();
    assertThat(project.resolve(".git/wake")).doesNotExist();
  }
}
