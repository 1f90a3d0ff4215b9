package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.command.Commands;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.Repository;
import dev.wake.hooks.Invocation;
import dev.wake.internal.settings.Setting;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The manual and the help say what the code does. */
class ManualTest extends InProcess {
  private static String page(String name) throws IOException {
    return Files.readString(Repository.ROOT.resolve(name));
  }

  private static String firstBlock(String page, String language) {
    int start = page.indexOf("```" + language + "\n") + language.length() + 4;
    return page.substring(start, page.indexOf("```\n", start));
  }

  private Collection<CommandLine> commands() {
    Invocation.Streams none =
        new Invocation.Streams(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            OutputStream.nullOutputStream());
    try (Invocation invocation =
        new Invocation(
            new Invocation.Request(List.of(), project, environment, Optional.empty()),
            none,
            Clock.systemUTC(),
            Optional.empty())) {
      return Commands.model(invocation, "").getSubcommands().values();
    }
  }

  private static List<String> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private JsonNode mcp(String method) {
    return Json.parse(pipe("{\"id\":1,\"method\":\"" + method + "\"}", "mcp").out()).path("result");
  }

  @Test
  void theTableOfCommandsIsTheHelp() throws IOException {
    String page = page("docs/commands.md");
    List<CommandLine> visible = commands().stream().filter(command -> !isHidden(command)).toList();
    List<String> names = visible.stream().map(CommandLine::getCommandName).toList();

    assertThat(matches("(?m)^  ([a-z-]+)  ", ok("--help"))).isEqualTo(names);
    assertThat(matches("(?m)^\\| `wake ([a-z][a-z-]*)", page)).hasSameElementsAs(names);
    for (CommandLine command : visible) {
      assertDocumented(
          command, matches("(?m)^\\| (`wake " + command.getCommandName() + "[ `].*?) \\| ", page));
    }
  }

  @Test
  void theTableOfKindsIsTheLogCommand() throws IOException {
    String table = page("docs/commands.md").split("\n## Logging\n", -1)[1].split("\n## ", -1)[0];
    Map<String, CommandLine> kinds =
        commands().stream()
            .filter(command -> command.getCommandName().equals("log"))
            .findFirst()
            .orElseThrow()
            .getSubcommands();

    assertThat(matches("(?m)^\\| `([a-z-]+)`", table)).containsExactlyElementsOf(kinds.keySet());
    kinds.forEach(
        (name, kind) -> assertDocumented(kind, matches("(?m)^\\| `" + name + "`(.*)", table)));
  }

  private static boolean isHidden(CommandLine command) {
    return command.getCommandSpec().usageMessage().hidden();
  }

  private void assertDocumented(CommandLine command, List<String> cells) {
    String name = command.getCommandSpec().qualifiedName();
    String usage = String.join(" ", cells);

    assertThat(ok(name.replaceFirst("wake", "help").split(" ", -1)))
        .containsPattern("Example: .*" + name);
    assertThat(usage.contains("ᴴ"))
        .as(name)
        .isEqualTo(Commands.HOOK_COMMANDS.contains(command.getCommandName()));
    assertThat(matches("(--[a-z-]+)", usage).stream().distinct())
        .as(name)
        .containsExactlyInAnyOrderElementsOf(
            command.getCommandSpec().options().stream()
                .map(option -> option.longestName())
                .filter(
                    flag ->
                        flag.startsWith("--") && !flag.equals("--json") && !flag.equals("--help"))
                .toList());
  }

  @Test
  void theReferenceOfRunsHasEachCommandAndItsExamplesLoad() throws IOException {
    String page = page("docs/run-reference.md");
    CommandLine family =
        commands().stream()
            .filter(command -> command.getCommandName().equals("run"))
            .findFirst()
            .orElseThrow();
    Path folder = Files.createDirectories(project.resolve(".wake/pipelines"));
    Files.writeString(folder.resolve("a.yaml"), firstBlock(page, "yaml"));
    Files.writeString(folder.resolve("b.yaml"), firstBlock(page("docs/run.md"), "yaml"));

    family.getSubcommands().values().stream()
        .filter(command -> !isHidden(command))
        .forEach(
            command ->
                assertDocumented(
                    command,
                    matches(
                        "(?m)^\\| (`wake run " + command.getCommandName() + "[ `].*?) \\| ",
                        page)));
    assertThat(json("run", "launch", "--list").findValues("stages")).hasSize(5);
  }

  @Test
  void hiddenCommandsAreOnTheMovingPage() throws IOException {
    assertThat(page("docs/moving.md"))
        .contains(
            commands().stream()
                .filter(ManualTest::isHidden)
                .map(command -> "`" + command.getCommandName() + "`")
                .toList());
  }

  @Test
  void theTableOfToolsIsTheServers() throws IOException {
    String page = page("docs/mcp.md");
    JsonNode tools = mcp("tools/list").path("tools");

    assertThat(matches("(?m)^\\| `(wake_\\w+)`", page))
        .containsExactlyInAnyOrderElementsOf(
            tools.valueStream().map(tool -> tool.path("name").asText()).toList());
    for (JsonNode tool : tools) {
      String name = tool.path("name").asText();
      String cell = matches("(?m)^\\| `" + name + "` \\|.*?\\|(.*)", page).get(0);
      assertThat(matches("`(\\w+)`", cell))
          .as(name)
          .containsExactlyInAnyOrderElementsOf(tool.at("/inputSchema/properties")::fieldNames);
      assertThat(matches("\\*\\*`(\\w+)`", cell))
          .as(name)
          .containsExactlyInAnyOrderElementsOf(Json.texts(tool.path("inputSchema"), "required"));
    }
  }

  @Test
  void everyResourceAndPromptIsNamed() throws IOException {
    List<String> uris = new ArrayList<>(mcp("resources/list").findValuesAsText("uri"));
    uris.addAll(mcp("resources/templates/list").findValuesAsText("uriTemplate"));

    assertThat(matches("`(wake://.*?)`", page("docs/mcp.md"))).hasSameElementsAs(uris);
    assertThat(page("docs/mcp.md")).contains(mcp("prompts/list").findValuesAsText("name"));
  }

  @Test
  void theTableOfSettingsIsTheCodes() throws IOException {
    Map<String, JsonNode> defaults = new HashMap<>();
    json("config").forEach(row -> defaults.put(row.path("key").asText(), row.path("value")));
    List<String> rows = new ArrayList<>();
    for (Setting setting : Setting.values()) {
      String key = setting.key();
      rows.add(String.format("`%s` | `%s` | `%s`", key, setting.variable(), defaults.get(key)));
    }
    String page = page("docs/settings.md");

    assertThat(matches("(?m)^\\| (`\\w+\\.\\w+` \\| `.*?` \\| `.*?`) \\|", page)).isEqualTo(rows);
  }

  @Test
  void theReadmesBriefingIsTheDemos() throws IOException {
    String time = "\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d";

    assertThat(ok("demo").replaceAll(time, "TIME"))
        .contains(firstBlock(page("README.md"), "markdown").replaceAll(time, "TIME"));
  }

  @Test
  void theLibrarysExampleRuns() throws IOException {
    Path source =
        Files.writeString(
            project.resolveSibling("Remember.java"), firstBlock(page("docs/library.md"), "java"));
    ProcessBuilder java =
        new ProcessBuilder(
            System.getProperty("java.home") + "/bin/java",
            "-cp",
            System.getProperty("java.class.path"),
            source.toString());
    java.directory(project.toFile()).environment().clear();
    java.environment().putAll(environment);

    assertThat(Machine.finish(java, new byte[0]).out())
        .contains("- [d-001] Keep money in cents | Why: Floats round");
  }
}
