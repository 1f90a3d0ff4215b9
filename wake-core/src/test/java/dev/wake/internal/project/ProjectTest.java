package dev.wake.internal.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.fixture.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectTest {
  private Sandbox box;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    box = new Sandbox(folder);
  }

  private Project find(String folder) {
    return Project.find(box.folder(folder), box.environment);
  }

  @Test
  void aSubFolderBelongsToTheTopLevelUnlessInitWasRunThere() throws Exception {
    Path shop = box.repository("shop");
    box.write("shop/docs/.wake/projection.md", "rendered here by WAKE_OUTPUT_DIR");
    box.write("shop/api/.wake/wiring.json", "{}");

    assertThat(find("shop/docs/deep").root()).isEqualTo(shop);
    assertThat(find("shop/api/deep").store()).isEqualTo(shop.resolve("api/.wake/events.db"));
  }

  @Test
  void outsideGitTheNearestWakeFolderCountsButHomeOnlyAfterAnInit() throws Exception {
    box.folder("plain/.wake");
    box.repository("home");
    box.folder("home/.wake");

    assertThat(find("plain/a/b").root()).isEqualTo(box.folder("plain"));
    assertThat(find("home/notes").root()).isEqualTo(box.folder("home/notes"));
    box.write("home/.wake/wiring.json", "{}");
    assertThat(find("home/notes").root()).isEqualTo(box.folder("home"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"beside", "shop/trees/inside"})
  void everyWorktreeUsesTheMainCheckoutsStore(String worktree) throws Exception {
    Path shop = box.repository("shop");
    box.write("shop/.wake/config.toml", "");
    box.git(shop, "add", ".");
    box.git(shop, "commit", "--message=Settings");
    box.git(shop, "worktree", "add", "-b", "fix/tax", box.top.resolve(worktree).toString());

    assertThat(find(worktree + "/src").store()).isEqualTo(shop.resolve(".wake/events.db"));
    assertThat(find(worktree).output()).isEqualTo(box.top.resolve(worktree + "/.wake"));
    assertThat(find(worktree).checkout().orElseThrow().branch()).contains("fix/tax");
    box.environment.put("WAKE_STORE", box.top.resolve(worktree + "/.wake/events.db").toString());
    assertThat(find(worktree).store()).isEqualTo(shop.resolve(".wake/events.db"));
  }

  @Test
  void theWorktreesOfABareRepositoryShareAStoreInsideIt() throws Exception {
    box.git(box.top, "clone", "--bare", box.repository("origin").toString(), "bare.git");
    box.git(box.folder("bare.git"), "worktree", "add", "../one");
    box.git(box.folder("bare.git"), "worktree", "add", "../two");

    assertThat(find("one").store())
        .isEqualTo(find("two").store())
        .startsWithRaw(box.folder("bare.git"));
  }

  @Test
  void aSubmoduleIsAProjectOfItsOwnWithItsOwnWorktrees() throws Exception {
    box.git(
        box.repository("shop"), "submodule", "add", box.repository("library").toString(), "lib");
    box.git(box.folder("shop/lib"), "worktree", "add", "../../lib-fix");

    assertThat(find("shop/lib").store())
        .isEqualTo(box.top.resolve("shop/lib/.wake/events.db"))
        .isEqualTo(find("lib-fix").store());
  }

  @Test
  void aSeparateGitDirectoryStillMeansOneStore() throws Exception {
    box.git(box.repository("shop"), "init", "--separate-git-dir=../shop.git");
    box.git(box.folder("shop"), "worktree", "add", "../fix");

    assertThat(find("shop").store()).isEqualTo(find("fix").store());
  }

  @Test
  void aSubFolderProjectOutlivesGitCleanAndRelativePathsStartAtItsRoot() throws Exception {
    box.repository("shop");
    box.write("shop/.git/wake/api/smart-events.jsonl", "");
    box.environment.put("WAKE_STORE", "data/memory.db");

    assertThat(find("shop/api/deep").store()).isEqualTo(box.top.resolve("shop/api/data/memory.db"));
  }

  @Test
  void gitSeesOnlyWhatIsMeantToBeShared() throws Exception {
    Path shop = box.repository("shop");
    Project.prepare(shop.resolve(".wake"));
    for (String file :
        List.of(
            "events.db", "projection.md", "config.toml", "shared/a.jsonl", "pipelines/b.yaml")) {
      box.write("shop/.wake/" + file, "x");
    }

    assertThat(box.git(shop, "ls-files", "--others", "--exclude-standard").lines())
        .containsExactly(".wake/config.toml", ".wake/pipelines/b.yaml", ".wake/shared/a.jsonl");
  }
}
