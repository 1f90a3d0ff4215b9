package dev.wake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.fixture.Sandbox;
import dev.wake.item.Entry;
import dev.wake.item.Item;
import dev.wake.item.Verdict;
import dev.wake.item.Verdict.Decision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The guard is only ever handed text. In the tables, ⏎ is a line feed. */
class GuardTest {
  private Sandbox box;
  private Path shop;
  private Wake wake;

  @BeforeEach
  void setUp(@TempDir Path folder) throws Exception {
    box = new Sandbox(folder);
    shop = box.folder("shop");
    box.write("shop/.git/HEAD", "ref: refs/heads/main\n");
    box.write("shop/db/migrations/1.sql", "create table a;\n");
    box.write("shop/web/yarn.lock", "");
    box.write("shop/src/a.js", "console.log(1)\n");
    box.write(
        "shop/.claude/settings.json",
        "{\"hooks\":{\"PreToolUse\":[{\"hooks\":[\"wake hook claude\"]}]},\"model\":\"x\"}");
    Files.createSymbolicLink(shop.resolve("link"), Path.of("db/migrations"));
    Files.createSymbolicLink(shop.resolve("dangling"), Path.of(".env"));
    wake = box.open(shop);
  }

  @AfterEach
  void tearDown() {
    wake.close();
  }

  private static ToolCall shell(String command) {
    return ToolCall.builder()
        .tool("Bash")
        .kind(ToolCall.Kind.SHELL)
        .target(command.replace('⏎', '\n'))
        .build();
  }

  private static ToolCall edit(String file, Optional<String> replaced, String added) {
    return ToolCall.builder()
        .tool("Edit")
        .kind(ToolCall.Kind.EDIT)
        .addFiles(file)
        .addEdits(new ToolCall.Edit(file, replaced, added))
        .build();
  }

  private Decision decide(ToolCall call) {
    return wake.guard().check(call).decision();
  }

  private Wake agent() {
    return wake.as(Origin.of("claude"));
  }

  /**
   * Each block of the file starts with its rule, and has a line for each command: - is denied, and
   * + runs.
   */
  static Stream<List<String>> blocks() throws IOException {
    return Stream.of(
            Files.readString(Path.of("src/test/resources/guard-cases.txt")).split("\n\n", -1))
        .map(block -> block.lines().toList());
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void aCommandIsDeniedExactlyWhenItBreaksTheRule(List<String> block) throws IOException {
    String[] rule = block.get(0).split(" ", 2);
    if (rule[0].equals("pack")) {
      box.write(
          "shop/.wake/config.toml",
          "[guard]\npacks = ['" + rule[1] + "']\nallowed_hosts = ['ok.example', '*.cdn.example']");
    } else {
      String[] scoped = rule[1].split(" IN ", 2);
      (rule[0].equals("person") ? wake : agent())
          .log(
              Entry.constraint("No")
                  .with(rule[0].equals("person") ? "deny_command" : rule[0], scoped[0])
                  .with("scope", scoped.length > 1 ? scoped[1] : ""));
    }

    assertThat(
            block.stream()
                .skip(1)
                .filter(
                    line ->
                        decide(shell(line.substring(2)))
                            != (line.startsWith("-") ? Decision.DENY : Decision.ALLOW)))
        .as("misjudged")
        .isEmpty();
  }

  @Test
  void aFileToolIsJudgedByWhereItsPathLeads() {
    wake.log(Entry.constraint("No").with("deny_path", "db/migrations/**", ".env"));

    assertThat(Stream.of("db/migrations/2.sql", shop + "/src/../link/1.sql", "dangling"))
        .allMatch(file -> decide(edit(file, Optional.empty(), "x")) == Decision.DENY);
    assertThat(Stream.of("db/migrations.md", "../db/migrations/1.sql", "a\0b"))
        .allMatch(file -> decide(edit(file, Optional.empty(), "x")) == Decision.ALLOW);
    assertThat(
            decide(
                ToolCall.builder().tool("Read").kind(ToolCall.Kind.READ).addFiles(".env").build()))
        .isEqualTo(Decision.ALLOW);
  }

  @Test
  void contentCountsOnlyWhereItIsAddedAndInScope() {
    wake.log(Entry.constraint("No").with("deny_content", "console\\.log").with("scope", "src/"));

    assertThat(
            List.of(
                edit("src/b.js", Optional.empty(), "console.log(1)"),
                edit("src/a.js", Optional.empty(), "console.log(1)\nconsole.log(2)"),
                edit("src/a.js", Optional.of("x"), "console.log(x)")))
        .allMatch(call -> decide(call) == Decision.DENY);
    assertThat(
            List.of(
                edit("web/b.js", Optional.empty(), "console.log(1)"),
                edit("src/a.js", Optional.empty(), "console.log(1)\nmore"),
                edit("src/a.js", Optional.of("console.log(1)"), "console.log(2)"),
                edit("src/a.js", Optional.of("console.log(1)"), "")))
        .allMatch(call -> decide(call) == Decision.ALLOW);
  }

  @Test
  @Timeout(60)
  void aPatternThatWouldBacktrackForEverIsJustAPattern() {
    wake.log(Entry.constraint("No").with("deny_content", "(a+)+$b"));

    assertThat(decide(edit("x", Optional.empty(), "a".repeat(100_000)))).isEqualTo(Decision.ALLOW);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "deny_content|(|missing closing )",
        "deny_content|a(?=b)|not a regular expression",
        "deny_content|x*|any text",
        "deny_content|((a{999}){999}){999}|too large",
        "deny_command|--force|start with a program"
      })
  void aPatternThatCannotWorkIsRefused(String field, String pattern, String cause) {
    assertThatThrownBy(() -> wake.log(Entry.constraint("No").with(field, pattern)))
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "Never run `npm publish`|npm publish|",
        "Do NOT run `git push -f` or `git reset --hard`, because they lose work.|git push -f,git"
            + " reset --hard|",
        "Use `pnpm`, not `npm`|npm|",
        "Always use `uv` instead of `pip`.|pip|",
        "Don't use `yarn`; use `pnpm`|yarn|",
        "`git stash` is forbidden|git stash|",
        "Don’t edit `vendor/`||vendor/",
        "Never modify or delete files in `db/migrations/` or `*.lock`||db/migrations/,*.lock",
        "Never run `make clean`, and never edit `.env` by hand|make clean|.env",
        "**Never** run `npm publish`. CI does it when a tag is pushed.|npm publish|",
        "Don't edit `schema.ts`; edit `schema.prisma`||**/schema.ts",
        "In production, never run `npm publish`||",
        "Don't change `User.id` or `/api/v1`||",
        "Never run `DROP TABLE` or `CI=1 npm start`||",
        "Use `let`, not `var`||",
        "Use `uv run pytest`, not `pytest`||",
        "Never run `git push`; use `git push --dry-run`||",
        "Never run `terraform apply` without asking||",
        "Never run `git push` on main||",
        "If tests fail, never run `npm publish`||",
        "Never run `npm publish`. Except on release days||",
        "Don't forget to run `npm test`||",
        "Always run `npm test`||",
        "Never delete `data/`||",
        "Do not change `parseConfig`||",
        "Never run `git push <branch>`||"
      })
  void plainWordingGivesItsPatternAndNothingElseDoes(String rule, String commands, String paths) {
    Item item = wake.log(Entry.constraint(rule));

    assertThat(String.join(",", item.list("deny_command")))
        .isEqualTo(Objects.toString(commands, ""));
    assertThat(String.join(",", item.list("deny_path"))).isEqualTo(Objects.toString(paths, ""));
  }

  @Test
  void onlyAnActiveHardConstraintWithAPatternDenies() {
    wake.log(Entry.constraint("Soft").with("severity", "soft").with("deny_command", "npm"));
    wake.log(Entry.constraint("Scoped").with("scope", "src/"));
    wake.log(Entry.constraint("Everywhere"));
    wake.curation()
        .withdraw(wake.log(Entry.constraint("Gone").with("deny_command", "ls")).id(), "");

    assertThat(
            Stream.of(shell("npm i"), shell("rm src/a.js"), shell("ls; cat src/a.js"))
                .map(wake.guard()::check))
        .extracting(Verdict::decision, verdict -> verdict.items().stream().map(Item::text).toList())
        .containsExactly(
            tuple(Decision.WARN, List.of("Soft")),
            tuple(Decision.WARN, List.of("Scoped")),
            tuple(Decision.ALLOW, List.of()));
  }

  @Test
  void aCloneThatHasItsStoreRefusedDoesNotTurnTheUsersPacksOff() throws IOException {
    box.write("home/.config/wake/config.toml", "[guard]\npacks = ['git']");
    Files.createSymbolicLink(
        shop.resolve(".wake"), box.write("elsewhere/events.db", "x").getParent());

    try (Wake clone = box.open(shop)) {
      assertThat(clone.guard().enforce(shell("git reset --hard")).decision())
          .isEqualTo(Decision.DENY);
    }
  }

  @Test
  void anAgentCannotWeakenAPersonsHardConstraint() {
    wake.log(Entry.constraint("Mine").with("scope", "gone/"));
    agent().log(Entry.constraint("Its own"));
    Curation curation = agent().curation();

    assertThat(
            List.<Runnable>of(
                () -> curation.withdraw("c-1", ""),
                () -> curation.invalidate("c-1", ""),
                () -> curation.supersede("c-1", "c-2"),
                () -> curation.rescope("c-1", "gone/less")))
        .allSatisfy(
            change -> assertThatThrownBy(change::run).hasMessageContaining("a person wrote"));
    assertThat(curation.invalidateGone()).isEmpty();
    assertThat(curation.rescope("c-1", "project").isActive()).isTrue();
    assertThat(List.of(curation.withdraw("c-2", ""), wake.curation().withdraw("c-1", "")))
        .noneMatch(Item::isActive);
  }

  @Test
  void aClientsSettingsCanBeEditedAsLongAsTheHooksStay() {
    String file = ".claude/settings.json";
    agent().log(Entry.constraint("Never run `ls`"));
    assertThat(decide(edit(file, Optional.empty(), "{}"))).isEqualTo(Decision.ALLOW);
    wake.log(Entry.constraint("Never run `npm publish`"));

    assertThat(decide(edit(file, Optional.of("\"x\""), "\"y\""))).isEqualTo(Decision.ALLOW);
    assertThat(
            List.of(
                edit(file, Optional.empty(), "{}"),
                edit(file, Optional.of("wake"), "true"),
                edit(file, Optional.of("[{"), "[{\"matcher\":\"Read\","),
                edit(
                    ".claude/settings.local.json",
                    Optional.empty(),
                    "{\"disableAllHooks\": true}")))
        .allMatch(call -> decide(call) == Decision.DENY);
  }
}
