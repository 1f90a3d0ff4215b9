package dev.wake.cli.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.fixture.Installed;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The official MCP Inspector against the installed server. */
@Tag("e2e")
class InspectorIT extends Installed {
  private JsonNode inspect(String... arguments) {
    Path inspector =
        Repository.ROOT.resolve("node_modules/@modelcontextprotocol/inspector-cli/build/index.js");
    assertThat(inspector).as("run `npm ci` first").exists();
    machine.environment.put("PATH", machine.prefix.resolve("bin") + ":" + System.getenv("PATH"));
    return Json.parse(
        machine.run(
            Stream.concat(
                    Stream.of("env", "node", inspector.toString(), "wake-mcp"),
                    Stream.of(arguments))
                .toArray(String[]::new)));
  }

  @Test
  void itListsAndCallsTheTools() throws IOException {
    // The Inspector finds its own package.json only if there is one above the current folder too.
    Files.writeString(machine.top.resolve("package.json"), "{}");
    assertThat(inspect("--method", "tools/list").path("tools"))
        .extracting(tool -> tool.path("name").asText())
        .hasSize(24)
        .contains("wake_log_decision", "wake_get_state", "wake_search");

    inspect(
        "--method",
        "tools/call",
        "--tool-name",
        "wake_log_decision",
        "--tool-arg",
        "decision=Keep money in cents",
        "rejected=[\"floats\"]");

    assertThat(
            inspect(
                    "--method",
                    "tools/call",
                    "--tool-name",
                    "wake_search",
                    "--tool-arg",
                    "query=floats",
                    "limit=1")
                .at("/content/0/text")
                .asText())
        .contains("\"id\":\"d-001\"", "Keep money in cents");
    assertThat(machine.run("wake", "list")).contains("Keep money in cents");
  }
}
