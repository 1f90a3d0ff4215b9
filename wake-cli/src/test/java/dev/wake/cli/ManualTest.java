package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.command.Commands;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Machine;
import dev.wake.cli.fixture.Repository;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Collection;
import java.util.List;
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

  @Test
  void everyCommandHasAnExampleAndARowWithItsFlags() throws IOException {
    List<String> rows = page("docs/commands.md").lines().toList();

    for (CommandLine command : commands()) {
      assertDocumented(command, rows, "| `wake " + command.getCommandName());
      command
          .getSubcommands()
          .values()
          .forEach(kind -> assertDocumented(kind, rows, "| `" + kind.getCommandName()));
      assertThat(ok("--help")).contains("\n  " + command.getCommandName() + " ");
    }
  }

  private void assertDocumented(CommandLine command, List<String> rows, String start) {
    String name = command.getCommandSpec().qualifiedName();
    String row =
        rows.stream()
            .filter(line -> line.startsWith(start + " ") || line.startsWith(start + "`"))
            .findFirst()
            .orElse("");

    assertThat(ok(name.replaceFirst("wake", "help").split(" ", -1)))
        .containsPattern("Example: .*" + name);
    assertThat(row).as(name).isNotEmpty();
    assertThat(row.contains("ᴴ"))
        .as(name)
        .isEqualTo(Commands.HOOK_COMMANDS.contains(command.getCommandName()));
    assertThat(command.getCommandSpec().options())
        .as(name)
        .map(option -> option.longestName())
        .allMatch(flag -> row.contains(flag) || flag.equals("--json") || flag.equals("--help"));
  }

  @Test
  void everyToolHasARow() throws IOException {
    JsonNode tools =
        Json.parse(pipe("{\"id\":1,\"method\":\"tools/list\"}", "mcp").out()).at("/result/tools");

    assertThat(
            Pattern.compile("(?m)^\\| `(wake_\\w+)`")
                .matcher(page("docs/mcp.md"))
                .results()
                .map(row -> row.group(1)))
        .containsExactlyElementsOf(
            tools.valueStream().map(tool -> tool.path("name").asText()).toList());
  }

  @Test
  void theReadmesBriefingIsTheDemos() throws IOException {
    assertThat(ok("demo").lines())
        .containsSubsequence(firstBlock(page("README.md"), "markdown").lines().toList());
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
