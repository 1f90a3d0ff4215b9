package dev.wake.mcp;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.internal.Version;
import dev.wake.internal.text.Json;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.jackson2.JacksonMcpJsonMapper;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpStatelessServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * wake's MCP server. It keeps nothing between messages, so one instance serves every session in the
 * bridge, and a session outlives the bridge. Thread-safe.
 */
public final class WakeMcp {
  private static final String CALLER = "wake.caller";
  private static final String HELLO = "wake.hello";
  private static final List<String> PROVIDERS = List.of("claude", "codex", "gemini");

  // Codex shows about 250 characters of this, and repeats it in every tool's description.
  private static final String INSTRUCTIONS =
      "This project's memory across sessions. Log each decision, constraint, failed approach and"
          + " blocker as it happens. Search before reopening a question.";

  private final LineTransport transport;

  private WakeMcp() {
    McpJsonMapper mapper = new JacksonMcpJsonMapper(new ObjectMapper());
    transport = new LineTransport(mapper);
    McpServer.sync(transport)
        .serverInfo("wake", Version.current())
        .instructions(INSTRUCTIONS)
        .capabilities(
            McpSchema.ServerCapabilities.builder()
                .tools(false)
                .resources(false, false)
                .prompts(false)
                .build())
        .resources(Resources.files())
        .resourceTemplates(Resources.item())
        .prompts(Resources.prompts())
        .jsonMapper(mapper)
        // Arguments words its errors for a model. The SDK's validator would also add a quarter of a
        // second to the start, to check schemas that the tests check.
        .validateToolInputs(false)
        .jsonSchemaValidator(
            (schema, content) ->
                JsonSchemaValidator.ValidationResponse.asInvalid(
                    "wake's tools have no output schema"))
        .immediateExecution(true)
        .tools(
            Stream.of(LogTools.all(), CurationTools.all(), QueryTools.all())
                .flatMap(List::stream)
                .map(WakeMcp::specification)
                .toList())
        .build();
  }

  public static WakeMcp shared() {
    return Shared.INSTANCE;
  }

  /**
   * The reply to one line, without a line end. A notification or a blank line has none.
   *
   * @param hello the session's {@code initialize} line, which names the client; or empty
   */
  public Optional<String> answer(String line, String hello, Caller caller) {
    return transport.answer(line, McpTransportContext.create(Map.of(CALLER, caller, HELLO, hello)));
  }

  private static SyncToolSpecification specification(WakeTool tool) {
    return new SyncToolSpecification(
        tool.definition(),
        (context, request) -> {
          try {
            Arguments arguments = new Arguments(request.arguments(), tool.properties().keySet());
            return result(tool.action().apply(wakeOf(context, request.meta()), arguments), false);
          } catch (WakeException e) {
            String remedy =
                e.problem() == WakeException.Problem.NO_SUCH_ITEM
                    ? "Call wake_list with all: true to see every id."
                    : e.remedy();
            return result(e.getMessage() + " " + remedy, true);
          }
        });
  }

  static Wake wakeOf(McpTransportContext context, @Nullable Map<String, Object> meta) {
    Wake wake = ((Caller) context.get(CALLER)).wake();
    return wake.as(originOf(wake.origin(), (String) context.get(HELLO), meta));
  }

  /** The client's own name goes before the environment, which may be that of an outer client. */
  private static Origin originOf(Origin ambient, String hello, @Nullable Map<String, Object> meta) {
    String client =
        Json.parseOrMissing(hello).at("/params/clientInfo/name").asText().toLowerCase(Locale.ROOT);
    // What comes by MCP is never taken for a person's.
    String provider =
        PROVIDERS.stream()
            .filter(client::contains)
            .findFirst()
            .orElse(ambient.provider().equals(Origin.HUMAN) ? "agent" : ambient.provider());
    Optional<String> session =
        Optional.ofNullable(meta)
            .map(fields -> fields.get("sessionId"))
            .map(Object::toString)
            .or(() -> ambient.session().filter(id -> provider.equals(ambient.provider())));
    return Origin.builder().provider(provider).session(session).build();
  }

  /**
   * Text only: where there is structured content too, Claude Code drops the text and Codex shows
   * both.
   */
  private static McpSchema.CallToolResult result(String text, boolean failed) {
    return McpSchema.CallToolResult.builder().addTextContent(text).isError(failed).build();
  }

  private static final class Shared {
    static final WakeMcp INSTANCE = new WakeMcp();
  }
}
