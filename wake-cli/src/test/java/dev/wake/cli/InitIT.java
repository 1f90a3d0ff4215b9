package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code init} and {@code remove} through the installed command, on real projects' settings. */
class InitIT extends Installed {
  private static void copyWithRealNames(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path target =
            to.resolve(
                from.relativize(file)
                    .toString()
                    .replace("dot-", ".")
                    .replace("rules.claude.txt", "CLAUDE.md")
                    .replace("rules.agents.txt", "AGENTS.md"));
        Files.createDirectories(target.getParent());
        Files.write(target, Files.readAllBytes(file));
      }
    }
  }

  private void assertRoundTrip(Path root) throws IOException {
    Path below = Files.createDirectories(root.resolve("src/tief ü"));
    Map<String, String> original = Repository.contents(root);

    machine.in(root, "wake", "init", "--provider", "all");
    Map<String, String> wired = Repository.contents(root);
    machine.in(root, "wake", "init", "--provider", "all");
    assertThat(Repository.contents(root)).isEqualTo(wired);
    for (String file :
        List.of(
            ".claude/settings.json", ".mcp.json", ".codex/hooks.json", ".gemini/settings.json")) {
      assertThat(
              Json.compact(
                  Json.parse(Files.readString(root.resolve(file)).replace("// Ours.", ""))))
          .contains("wake");
    }
    machine.in(below, "wake", "remove");

    assertThat(Repository.contents(root)).as(root.toString()).isEqualTo(original);
  }

  @Test
  void everyRealProjectGetsItsOriginalBytesBack() throws IOException {
    List<Path> projects = PrivateFiles.children(Repository.data("configs"));
    for (Path source : projects) {
      Path root = machine.top.resolve("проект " + source.getFileName());
      copyWithRealNames(source, root);
      machine.git(root, "init");
      assertRoundTrip(root);
    }
    assertThat(projects).isNotEmpty();
  }

  @Test
  void geminisSettingsKeepTheirCommentsAndTheUsersOwnEntries() throws IOException {
    Files.writeString(
        Files.createDirectory(machine.project.resolve(".gemini")).resolve("settings.json"),
        """
        {
        \t"mcpServers": {"notes": {"command": "notes"}},
        \t// Ours.
        \t"hooks": {"AfterTool": [{"hooks": [{"type": "command", "command": "make lint"}]}]}
        }\
        """
            .replace("\n", "\r\n"));

    assertRoundTrip(machine.project);
  }

  @Test
  void aWorktreeAndASubFolderCanBeWiredToo() throws IOException {
    Files.writeString(machine.project.resolve("AGENTS.md"), "# Mine");

    assertRoundTrip(machine.worktree());
    assertRoundTrip(machine.project.resolve("packages/api"));
  }

  @Test
  void subFoldersAndWorktreesShareOneStoreAndNeighboursDoNot() throws IOException {
    Path worktree = machine.worktree();
    Path below = Files.createDirectories(machine.project.resolve("pkg/sub/deep"));
    Path neighbour = Files.createDirectory(machine.top.resolve("твой shop"));

    machine.in(below, "wake", "log", "decision", "café");
    machine.in(worktree, "wake", "log", "decision", "日本語");
    machine.in(neighbour, "wake", "log", "decision", "next door");
    Machine.finish(
        machine.process(below, "wake", "hook", "claude"),
        Json.compact(Repository.payload("claude/PostToolUse.Edit", below)).getBytes(UTF_8));

    assertThat(machine.json("wake", "list"))
        .extracting(item -> item.path("text").asText() + " " + item.has("worktree"))
        .containsExactly("日本語 true", "café false");
    assertThat(machine.in(worktree, "wake", "render-projection", "--print"))
        .contains("café", "Edited `pkg/sub/deep/src/cart.js` (in the main checkout)");
    assertThat(below).isEmptyDirectory();
    assertThat(worktree.resolve(".wake/events.db")).doesNotExist();
  }

  @Test
  void worktreesThatEachHaveAWakeFolderStillShareOneStore() throws IOException {
    Files.writeString(
        Files.createDirectory(machine.project.resolve(".wake")).resolve("config.toml"), "");
    Path beside = machine.worktree();
    machine.git(machine.project, "worktree", "add", "-b", "inner", "trees/inside");
    List<Path> trees = List.of(machine.project, beside, machine.project.resolve("trees/inside"));
    bridge("on");

    trees.forEach(
        tree -> machine.in(tree, "wake", "log", "decision", "From " + tree.getFileName()));

    for (Path tree : trees) {
      assertThat(tree.resolve(".wake/config.toml")).exists();
      assertThat(Files.exists(tree.resolve(".wake/events.db")))
          .isEqualTo(tree.equals(machine.project));
      assertThat(Json.parse(machine.in(tree, "wake", "list", "--json")).findValuesAsText("text"))
          .containsExactly("From inside", "From wörk tree", "From мой shop");
    }
  }

  @Test
  void projectsWhoseNamesDifferOnlyBeyondAsciiStayApartInOneBridge() throws IOException {
    bridge("on");
    for (String name : List.of("проект", "работа")) {
      Path folder = Files.createDirectory(machine.top.resolve(name));
      machine.in(folder, "wake", "log", "decision", "café 日本語 " + name);
      Machine.finish(
          machine.process(folder, "wake", "hook", "claude"),
          Json.compact(Repository.payload("claude/PostToolUse.Edit", folder))
              .replace("cart.js", "größe.txt")
              .getBytes(UTF_8));

      assertThat(Json.parse(machine.in(folder, "wake", "list", "--json")).findValuesAsText("text"))
          .containsExactly("café 日本語 " + name);
      assertThat(machine.in(folder, "wake", "render-projection", "--print"))
          .contains("Edited `src/größe.txt`");
    }
  }
}
