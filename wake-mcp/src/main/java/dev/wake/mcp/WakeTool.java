package dev.wake.mcp;

import dev.wake.Wake;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * One tool. Its definition costs the user tokens in every session, so every word is counted.
 *
 * @param properties the JSON Schema of each argument
 * @param action returns the result's text
 */
record WakeTool(
    String name,
    String description,
    boolean readOnly,
    Map<String, Object> properties,
    List<String> required,
    BiFunction<Wake, Arguments, String> action) {

  McpSchema.Tool definition() {
    Map<String, Object> schema = new LinkedHashMap<>();
    schema.put("type", "object");
    schema.put("properties", properties);
    if (!required.isEmpty()) {
      schema.put("required", required);
    }
    McpSchema.ToolAnnotations.Builder hints =
        McpSchema.ToolAnnotations.builder().readOnlyHint(readOnly).idempotentHint(readOnly);
    if (!readOnly) {
      hints.destructiveHint(false);
    }
    return McpSchema.Tool.builder(name, schema)
        .description(description)
        .annotations(hints.build())
        .build();
  }

  /** String arguments, from each one's name and help in turn. */
  static Map<String, Object> texts(String... namesAndHelp) {
    Map<String, Object> properties = new LinkedHashMap<>();
    for (int i = 0; i < namesAndHelp.length; i += 2) {
      properties.put(namesAndHelp[i], property("string", namesAndHelp[i + 1]));
    }
    return properties;
  }

  /** The schema of an argument. Empty help is left out. */
  static Map<String, Object> property(String type, String help) {
    Map<String, Object> schema = new LinkedHashMap<>();
    schema.put("type", type);
    if (type.equals("array")) {
      schema.put("items", Map.of("type", "string"));
    }
    if (!help.isEmpty()) {
      schema.put("description", help);
    }
    return schema;
  }
}
