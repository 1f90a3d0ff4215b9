package dev.wake.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.command.Captured;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Saved;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ConfigTest extends InProcess {
  private static Path write(Path folder, byte[] bytes) throws IOException {
    return Files.write(Files.createDirectories(folder).resolve("config.toml"), bytes);
  }

  private Path users(String text) throws IOException {
    return write(project.resolveSibling(".config/wake"), text.getBytes(UTF_8));
  }

  private Path projects(String text) throws IOException {
    return write(project.resolve(".wake"), text.getBytes(UTF_8));
  }

  private Map<String, String> inForce() {
    Map<String, String> settings = new HashMap<>();
    for (JsonNode row : Json.parse(run("config", "--json").out())) {
      settings.put(
          row.path("key").asText(), row.path("value") + " from " + row.path("origin").asText());
    }
    return settings;
  }

  @Test
  void eachLayerOverridesTheOneBelowAndIsNamed() throws IOException {
    Path users = users("briefing.budget = 4000\nstaleness.days = 10\nconflicts.threshold = 0.1");
    Path projects = projects("[staleness]\ndays = 20\n[conflicts]\nthreshold = 0.2");
    environment.put("WAKE_CONFLICT_THRESHOLD", ".9");

    assertThat(inForce())
        .containsEntry("capture.messages", "true from default")
        .containsEntry("briefing.budget", "4000 from " + users)
        .containsEntry("staleness.days", "20 from " + projects)
        .containsEntry("conflicts.threshold", "0.9 from WAKE_CONFLICT_THRESHOLD");
    assertThat(ok("config")).containsPattern("briefing.budget +4000 ");
  }

  @Test
  void aProjectCannotTurnCaptureBackOn() throws IOException {
    Path users = users("capture.messages = false");
    projects("capture.messages = true");

    assertThat(inForce()).containsEntry("capture.messages", "false from " + users);
  }

  @ParameterizedTest
  @EnumSource
  void aFileIsReadHoweverItWasSaved(Saved saved) throws IOException {
    Path file =
        write(project.resolve(".wake"), saved.bytes("[briefing]\n# Größe\nbudget = 4_000\n"));

    assertThat(run("config").err()).isEmpty();
    assertThat(inForce()).containsEntry("briefing.budget", "4000 from " + file);
  }

  @Test
  void whatAnotherEditorOrAWebPageLeftInAFileDoesNotSpoilIt() throws IOException {
    Path file = projects("\uFEFF[briefing]\nbudget\u00a0=\u00a04000\n");
    Files.write(file, new byte[] {'#', (byte) 0xe9, (byte) 0x92}, StandardOpenOption.APPEND);

    assertThat(inForce()).containsEntry("briefing.budget", "4000 from " + file);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "budget = |line 2 is not valid TOML",
        "budget = 5|must be a number from",
        "bugdet = 4000|Did you mean briefing.budget?"
      })
  void aMistakeIsNamedAndTheDefaultHolds(String line, String named) throws IOException {
    Path file = projects("[briefing]\n" + line + "\n");

    Captured result = run("config");

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains(named, file.toString());
    assertThat(inForce()).containsEntry("briefing.budget", "10000 from default");
  }
}
