package dev.wake.hooks.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.hooks.client.Clients;
import dev.wake.internal.text.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class FileEditsTest {
  private static final FileEdit SETTINGS = Clients.require("claude").wiring().get(1);
  private static final FileEdit TOML = Clients.require("codex").wiring().get(1);
  private static final FileEdit AGENTS = Clients.require("codex").wiring().get(2);

  private final Map<String, String> empties = new HashMap<>();

  /** Settings in any layout: each _ becomes white space or a comment. */
  @Provide
  Arbitrary<String> settings() {
    Arbitrary<String> other =
        Arbitraries.of(
            "{_\"hooks\"_:_[_{\"type\":\"command\",\"command\":\"lint \\\"}\\\" // ü\"}_]_}",
            "{\"matcher\":\"Edit\",\"hooks\":[]}");
    Arbitrary<String> groups =
        other.list().ofMaxSize(2).map(list -> "[_" + String.join("_,_", list) + "_]");
    Arbitrary<String> hooks =
        Combinators.combine(Arbitraries.subsetOf("Stop", "PreToolUse", "PostToolUse"), groups)
            .as(
                (events, value) ->
                    events.stream()
                        .sorted()
                        .map(event -> '"' + event + "\":_" + value)
                        .collect(Collectors.joining("_,_", "\"hooks\":_{_", "_}")));
    Arbitrary<String> permissions =
        Arbitraries.of(
                "{_}",
                "{_\"allow\":[_]_}",
                "{\"allow\":[_\"Bash(ls)\"_,_]}",
                "{\"deny\":[\"x\"]_,_}")
            .map(value -> "\"permissions\":" + value);
    Arbitrary<String> root =
        Combinators.combine(
                hooks.optional(0.7),
                permissions.optional(0.5),
                Arbitraries.of("\"n\":1.50", "\"b\":true").optional(0.5))
            .as(
                (a, b, c) ->
                    Stream.of(a, b, c)
                        .flatMap(Optional::stream)
                        .collect(Collectors.joining("_,_", "_{_", "_}_")));
    Arbitrary<List<String>> gaps =
        Arbitraries.of("", "", " ", "\n", "\n  ", "\r\n\t", "\n\n    ", " // a, b }\n", "/* , */")
            .list()
            .ofMinSize(1)
            .ofMaxSize(9);
    return Combinators.combine(root, gaps)
        .as(
            (shape, fill) -> {
              AtomicInteger next = new AtomicInteger();
              return Pattern.compile("_")
                  .matcher(shape)
                  .replaceAll(gap -> fill.get(next.getAndIncrement() % fill.size()));
            });
  }

  @Provide
  Arbitrary<String> prose() {
    return Arbitraries.of("# Title", "#", "\n", "\r\n", " ", "# größe")
        .list()
        .ofMaxSize(8)
        .map(parts -> String.join("", parts));
  }

  private void assertRoundTrip(FileEdit edit, String original) {
    empties.clear();
    String wired = edit.add(original, empties);

    assertThat(wired).contains("wake");
    assertThat(edit.add(wired, empties)).isEqualTo(wired);
    assertThat(edit.remove(wired, empties)).isEqualTo(original);
  }

  @Property(seed = "1", tries = 2000)
  void removeUndoesInitInAnyJsonLayout(@ForAll("settings") String original) {
    assertRoundTrip(SETTINGS, original);
  }

  @Property(seed = "2", tries = 300)
  void removeUndoesInitInAnyText(@ForAll("prose") String original) {
    assertRoundTrip(AGENTS, original);
    assertRoundTrip(TOML, original);
  }

  @Test
  void whatIsAddedTakesTheFilesOwnLayout() {
    FileEdit edit = new JsonFileEdit("x", List.of(JsonEntry.mcpServer(Json.object())));

    assertThat(edit.add("{\r\n\t\"mcpServers\": {\r\n\t\t\"a\": {} // mine\r\n\t}\r\n}", empties))
        .isEqualTo(
            "{\r\n"
                + "\t\"mcpServers\": {\r\n"
                + "\t\t\"a\": {}, // mine\r\n"
                + "\t\t\"wake\": {\r\n"
                + "\t\t\t\"command\": \"wake-mcp\"\r\n"
                + "\t\t}\r\n"
                + "\t}\r\n"
                + "}");
  }

  @Test
  void removeKeepsWhatTheUserHasChangedSince() {
    JsonNode changed = Json.parse(SETTINGS.add("", empties));
    ((ArrayNode) changed.at("/hooks/Stop/0/hooks")).addObject().put("command", "say done");
    ((ObjectNode) changed).put("model", "x");

    assertThat(SETTINGS.remove(Json.compact(changed), empties))
        .isEqualTo(
            "{\"hooks\":{\"Stop\":[{\"hooks\":[{\"command\":\"say done\"}]}]},\"model\":\"x\"}");
    assertThat(
            TOML.remove(
                TOML.add("a = 1\n", empties)
                    + """

                    [mcp_servers.wake.tools.x]
                    b = 2

                    # Mine
                    [mine]
                    c = 3
                    """,
                empties))
        .isEqualTo("a = 1\n\n# Mine\n[mine]\nc = 3\n");
    assertThat(AGENTS.remove(AGENTS.add("# A\n", empties) + "\nMore.\n", empties))
        .isEqualTo("# A\n\nMore.\n");
  }

  @Test
  void markersInACodeBlockAreNotTheBlock() {
    assertRoundTrip(
        AGENTS,
        """
        ```
        <!-- wake:codex:start -->
        quoted
        <!-- wake:codex:end -->
        ```
        """);
  }

  @Test
  void anOlderBlockIsReplacedWhereItStands() {
    assertThat(
            AGENTS.add(
                "Before\n\n<!-- wake:codex:start -->\n- old\n<!-- wake:codex:end -->\nAfter\n",
                empties))
        .startsWith("Before\n\n<!-- wake:codex:start -->\nThis project")
        .endsWith("<!-- wake:codex:end -->\nAfter\n")
        .doesNotContain("- old");
  }

  @Test
  void whatCannotBeEditedSafelyIsRefusedWithItsReason() {
    assertThatThrownBy(() -> SETTINGS.add("{\n\"a\": oops}", empties))
        .hasMessage("line 2 is not valid JSON");
    assertThatThrownBy(() -> SETTINGS.add("{\"hooks\": []}", empties))
        .hasMessage("its hooks is not what the client expects");
    assertThatThrownBy(() -> TOML.add("a = 1\nb =", empties))
        .hasMessage("line 2 is not valid TOML");
    assertThatThrownBy(() -> TOML.add("mcp_servers = { a = { command = 'x' } }", empties))
        .hasMessageContaining("no room");
    assertThatThrownBy(() -> AGENTS.add("```\nopen", empties)).hasMessageContaining("code block");
    assertThatThrownBy(() -> AGENTS.add("<!-- wake:codex:start -->\nmine\n", empties))
        .hasMessageContaining("without its end marker");
  }
}
