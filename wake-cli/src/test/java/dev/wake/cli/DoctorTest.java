package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.hooks.doctor.Doctor;
import dev.wake.hooks.doctor.Finding;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each finding, and that its fix clears it. {@code DoctorIT} has those that need the launcher. */
class DoctorTest extends InProcess {
  private static final int USER_VERSION_OFFSET = 60;
  private static final int PAGE_BYTES = 4096;

  /** What is amiss under one check, as "level: message fix". */
  private List<String> amiss(String check) {
    return Json.parse(run("doctor", "--json").out())
        .valueStream()
        .filter(
            finding ->
                finding.path("check").asText().equals(check)
                    && !finding.path("level").asText().equals("ok"))
        .map(
            finding ->
                finding.path("level").asText()
                    + ": "
                    + finding.path("message").asText()
                    + " Fix: "
                    + finding.path("fix").asText())
        .toList();
  }

  private void assertFinds(String check, String... texts) {
    assertThat(amiss(check)).singleElement().asString().containsSubsequence(texts);
  }

  /** The name starts from the home folder. */
  private Path write(String name, String text) throws IOException {
    Path file = project.resolveSibling(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private void program(String name, String body) throws IOException {
    Files.setPosixFilePermissions(
        write("bin/" + name, "#!/bin/sh\n" + body), PosixFilePermissions.fromString("rwx------"));
    environment.put("PATH", project.resolveSibling("bin").toString());
  }

  private Path store() {
    ok("log", "decision", "Use cents");
    return project.resolve(".wake/events.db");
  }

  @Test
  void aProblemIsPrintedWithItsFixAndFailsTheCommand() {
    Captured result = run("doctor");

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out())
        .startsWith(
            """
            problem  path      wake is not on PATH, so a client started from this shell cannot run it.
                               Fix: Add the folder of wake's launcher to PATH in your shell profile.
            """);
    assertThat(project).isEmptyDirectory();
  }

  @Test
  void anotherWakeOnThePathAndAServerThatDoesNotAnswer() throws IOException {
    program("wake", "");
    assertFinds("path", "problem: wake-mcp is not on PATH", "Fix: Add");

    program("wake-mcp", "echo Traceback; exit 1");
    assertFinds("path", "problem", "maybe the Python tool", "Fix: Uninstall it");
    assertFinds("mcp", "problem", "does not answer", "Fix:", "`wake-mcp` by hand");
  }

  @Test
  void hooksThatAreNotWiredOrTurnedOff() {
    assertFinds("hooks", "problem: No client is wired", "Fix: Run `wake init`");
    ok("init", "--provider", "claude");
    assertThat(amiss("hooks")).isEmpty();

    ok("nohooks");
    assertFinds("hooks", "problem", "turned the hooks off", "Fix: Run `wake init`");
    ok("init");
    assertThat(amiss("hooks")).isEmpty();
  }

  @Test
  void aHookThatFailed() {
    ok("init", "--provider", "claude");
    pipe("not JSON", "hook", "claude");

    assertFinds("hooks", "warning: 1 failure", "Fix: See", "errors.log");
  }

  @Test
  void claudeWithoutTrustWithHooksDisabledOrWiredInPart() throws IOException {
    ok("init", "--provider", "claude");
    assertFinds("claude", "warning", "does not trust", "Fix: Start `claude` here");
    write(".claude.json", "{\"projects\":{\"" + project + "\":{\"hasTrustDialogAccepted\":true}}}");
    assertThat(amiss("claude")).isEmpty();

    Path user = write(".claude/settings.json", "{\"disableAllHooks\":true}");
    assertFinds("claude", "problem: disableAllHooks is set in " + user, "Fix: Take it out");
    Files.delete(user);

    Files.delete(project.resolve(".mcp.json"));
    assertFinds("claude", "warning: .mcp.json lacks", "Fix: Run `wake init --provider claude`");
    write("shop/.mcp.json", "{");
    assertFinds("claude", "problem: .mcp.json", "not valid JSON", "Fix: Correct it");
  }

  @Test
  void thePythonToolsHooks() throws IOException {
    write(
        "shop/.claude/settings.json",
        Files.readString(Repository.data("python-wake").resolve("claude-settings.json")));
    assertThat(amiss("claude"))
        .first()
        .asString()
        .contains("the Python tool's hooks", "Fix: Run `wake init --provider claude`");

    ok("init", "--provider", "claude");
    assertFinds("claude", "does not trust");
  }

  @Test
  void codexNeedsTheProjectTrustedAndThenTheHooksReviewed() throws IOException {
    ok("init", "--provider", "codex");
    assertFinds("codex", "warning", "does not trust", "Fix: Start `codex` here");

    String trust = "[projects.\"" + project + "\"]\ntrust_level = \"trusted\"\n";
    write(".codex/config.toml", trust);
    assertFinds("codex", "warning", "not reviewed", "Fix:", "/hooks");

    write(
        ".codex/config.toml",
        trust
            + "[hooks.state.\""
            + project
            + "/.codex/hooks.json:session_start:0:0\"]\ntrusted_hash = \"sha256:0\"\n");
    assertThat(amiss("codex")).isEmpty();
  }

  @Test
  void geminiNeedsTheNearestRuleToTrustTheFolder() throws IOException {
    ok("init", "--provider", "gemini");
    assertFinds("gemini", "warning", "does not trust", "Fix: Start `gemini` here");

    String above = "\"" + project.resolveSibling("a") + "\":\"TRUST_PARENT\"";
    write(".gemini/trustedFolders.json", "{" + above + "}");
    assertThat(amiss("gemini")).isEmpty();

    write(".gemini/trustedFolders.json", "{" + above + ",\"" + project + "\":\"DO_NOT_TRUST\"}");
    assertFinds("gemini", "does not trust");

    write(".gemini/settings.json", "{\"security\":{\"folderTrust\":{\"enabled\":false}}}");
    assertThat(amiss("gemini")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"header", "table", "end"})
  void aDamagedStoreIsNamedAndLeftAsItIs(String where) throws IOException {
    Path store = store();
    assertThat(amiss("store")).isEmpty();
    byte[] bytes = Files.readAllBytes(store);
    int from =
        where.equals("header") ? 0 : where.equals("table") ? PAGE_BYTES : bytes.length - PAGE_BYTES;
    Arrays.fill(bytes, from, from + PAGE_BYTES, (byte) 'x');
    Files.write(store, bytes);

    assertThat(amiss("store"))
        .isNotEmpty()
        .allSatisfy(
            finding ->
                assertThat(finding)
                    .containsSubsequence(
                        "problem", store + " is damaged", "Fix: ", "doctor --repair"));
    assertThat(store).hasBinaryContent(bytes);
  }

  @Test
  void aStoreThatIsTooNewIsNamedAndLeftAsItIs() throws IOException {
    Path store = store();
    byte[] bytes =
        ByteBuffer.wrap(Files.readAllBytes(store)).putInt(USER_VERSION_OFFSET, 99).array();
    Files.write(store, bytes);

    assertFinds("store", "problem", "99", "Fix: ", "pgrade");
    assertThat(store).hasBinaryContent(bytes);
  }

  @Test
  void aStoreOnANetworkFileSystem() {
    Path store = project.resolve("events.db");

    assertThat(List.of("nfs", "nfs4", "cifs", "smb3", "9p", "fuse.sshfs"))
        .map(type -> Doctor.fileSystem(type, store).map(Finding::fix).orElse(type))
        .containsOnly("Set WAKE_STORE to a file on a local disk.");
    assertThat(List.of("ext4", "apfs", "btrfs", "overlay", "tmpfs", "fuseblk"))
        .allMatch(type -> Doctor.fileSystem(type, store).isEmpty());
  }
}
