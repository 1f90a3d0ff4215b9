package dev.wake.cli.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The real Claude Code and Codex, with a wake that {@code install.sh} built from a clone that is
 * gone.
 */
@Tag("e2e")
@Timeout(600)
class ClientsIT {
  private static final String WORK =
      """
      {'mcp':{'server':'wake','tool':'wake_log_decision','arguments':{'decision':'Keep totals in cents','rationale':'Floats round'}}},
      {'read':'cart.js'},
      {'edit':{'path':'cart.js','old':'let total = 0.0;','new':'let cents = 0;'}},
      {'shell':'ls missing.txt'},
      {'say':'That is done.'}
      """;
  private static final String TWO_COMPACTIONS =
      "{'shell':'true'},{'shell':'echo"
          + " one','contextFull':true},{'shell':'true'},{'shell':'true'},{'shell':'true'},{'shell':'echo"
          + " two','contextFull':true},{'say':'Done.'}";

  @TempDir static Path installation;
  private static Machine first;
  private static Captured installed;

  @BeforeAll
  static void installFromAFreshClone() throws IOException {
    first = new Machine(installation, installation.toRealPath().resolve("my tööls"));
    Files.createDirectory(first.top.resolve("home/.claude"));
    Files.createDirectory(first.top.resolve("home/.codex"));
    // The working tree as it is, committed or not, becomes the origin of the clone.
    first.git(first.top, "init", "--bare", "origin.git");
    String origin = "--git-dir=" + first.top.resolve("origin.git");
    first.git(Repository.ROOT, origin, "--work-tree=.", "add", "--all");
    first.git(Repository.ROOT, origin, "--work-tree=.", "commit", "--message=The working tree");
    first.git(first.top, "clone", "file://" + first.top.resolve("origin.git"), "clone");

    ProcessBuilder install =
        new ProcessBuilder(
                "./install.sh", "--prefix", first.prefix.toString(), first.project.toString())
            .directory(first.top.resolve("clone").toFile());
    install
        .environment()
        .keySet()
        .removeIf(
            name ->
                name.startsWith("CLAUDE") || name.startsWith("CODEX") || name.startsWith("WAKE_"));
    Stream.of("HOME", "WAKE_HOME", "LC_ALL")
        .forEach(name -> install.environment().put(name, first.environment.get(name)));
    installed = Machine.finish(install, new byte[0]);
    assertThat(installed.status()).as(installed.toString()).isZero();
    PrivateFiles.deleteTree(first.top.resolve("clone"));
  }

  @AfterAll
  static void stopBridges() {
    first.close();
  }

  private static Machine wired(Path folder) throws IOException {
    Machine machine = new Machine(folder, first.prefix);
    machine.run("wake", "init", "--provider", "both");
    return machine;
  }

  private static void assertHandOver(
      Machine machine, String from, String to, Path folder, String editedFile) throws IOException {
    Files.writeString(Files.createDirectories(folder).resolve("cart.js"), "let total = 0.0;\n");
    Rig.Run earlier = Rig.drive(machine, from, folder, WORK);
    machine.run("wake", "log", "constraint", "--rule", "Never edit an applied migration");

    Rig.Run later = Rig.drive(machine, to, folder, TWO_COMPACTIONS);

    assertThat(earlier.firstRequest()).doesNotContain("Keep totals in cents");
    assertThat(later.requestsAfterCompactions()).hasSize(2);
    assertThat(
            Stream.concat(
                Stream.of(later.firstRequest()), later.requestsAfterCompactions().stream()))
        .allSatisfy(
            request ->
                assertThat(request.substring(Math.max(0, request.indexOf("# System Check\\n"))))
                    .containsOnlyOnce("# System Check\\n")
                    .contains(
                        "[d-001] Keep totals in cents",
                        "[c-001] HARD: Never edit an applied migration",
                        "left uncommitted: `" + editedFile + "`",
                        "FAILED `ls missing.txt`",
                        ". Output: `ls: cannot access",
                        "Previous session: " + from + ", 6 events, 1 Smart Event"));
    assertThat(machine.json("wake", "post").path("problems")).isEmpty();
    assertThat(machine.json("wake", "reduce").path("session_log"))
        .hasSize(2)
        .noneMatch(session -> session.path("ended_at").isNull());
    assertThat(machine.json("wake", "bridge", "status").path("bridges"))
        .as("one in each run's namespace")
        .filteredOn(bridge -> !bridge.path("reachable").asBoolean())
        .hasSize(2);
  }

  @Test
  void afterInstallingWhatClaudeDidReachesCodex() throws IOException {
    assertThat(installed.out()).contains("Wiring Claude Code and Codex", "is not on your PATH");
    assertThat(first.run("wake", "demo")).contains("FAILED `npm test`");

    assertHandOver(first, "claude", "codex", first.project, "cart.js");
  }

  @ParameterizedTest
  @CsvSource({
    "codex,claude,.,cart.js",
    "claude,codex,pkg/süb dir,pkg/süb dir/cart.js",
    "codex,claude,pkg/süb dir,pkg/süb dir/cart.js"
  })
  void itWorksEitherWayAndFromASubFolder(
      String from, String to, String start, String editedFile, @TempDir Path folder)
      throws IOException {
    try (Machine machine = wired(folder)) {
      assertHandOver(machine, from, to, machine.project.resolve(start).normalize(), editedFile);
      assertThat(machine.project.resolve("pkg/süb dir/.wake")).doesNotExist();
    }
  }

  @Test
  void itWorksInAWorktree(@TempDir Path folder) throws IOException {
    try (Machine machine = wired(folder)) {
      assertHandOver(machine, "claude", "codex", machine.worktree(), "cart.js");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude", "codex"})
  void insideTheRunsNamespaceTheHooksReachABridge(String client, @TempDir Path folder)
      throws IOException {
    try (Machine machine = wired(folder)) {
      // With this no new JVM can start, so only a bridge can have stored the payload.
      Files.writeString(
          machine.project.resolve("probe.sh"),
          "WAKE_JAVA=/bin/false wake hook claude <payload.json\n");
      Files.writeString(
          machine.project.resolve("payload.json"),
          Json.compact(Repository.payload("claude/PostToolUse.Write", machine.project)));

      Rig.drive(
          machine,
          client,
          machine.project,
          "{'mcp':{'server':'wake','tool':'wake_list'}},{'shell':'sh probe.sh'}");

      assertThat(machine.json("wake", "reduce").path("recent_activity").findValuesAsText("target"))
          .contains("src/cart.js");
    }
  }

  @Test
  void inItsSandboxCodexLogsByMcpAndByShellToTheStoreThatTheUserNamed(@TempDir Path folder)
      throws IOException {
    try (Machine machine = wired(folder)) {
      machine.environment.put("WAKE_STORE", machine.project.resolve("named.db").toString());

      Rig.Run run =
          Rig.drive(
              machine,
              "codex",
              machine.project,
              "{'mcp':{'server':'wake','tool':'wake_log_decision','arguments':{'decision':'ByMcp'}}},{'shell':'wake"
                  + " log decision ByShell'}",
              "-s",
              "workspace-write");

      assertThat(machine.json("wake", "list"))
          .as(run.result().toString())
          .extracting(item -> item.path("text").asText(), item -> item.path("session_id"))
          .containsExactly(
              tuple("ByShell", run.result().path("sessionId")),
              tuple("ByMcp", run.result().path("sessionId")));
      assertThat(machine.project.resolve(".wake/events.db")).doesNotExist();
    }
  }
}
