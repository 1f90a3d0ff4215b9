package dev.wake.internal.fact;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.ToolCall;
import dev.wake.internal.text.Json;
import java.util.List;
import java.util.Locale;

/**
 * What came of a shell call, beyond its exit status.
 *
 * @param pullRequests the addresses of those that it opened
 */
public record Results(List<Check> checks, List<Commit> commits, List<String> pullRequests) {
  public static final Results NONE = new Results(List.of(), List.of(), List.of());

  /**
   * A run of tests, a build or a linter.
   *
   * @param command as one would type it again, without the pipes and redirections around it
   * @param action {@link Action#TEST} or {@link Action#BUILD}
   */
  public record Check(String command, Action action, ToolCall.Outcome outcome) {}

  /**
   * A commit that was made.
   *
   * @param hash empty if git did not print it
   */
  public record Commit(String hash, String subject) {}

  static Results read(JsonNode payload) {
    if (!payload.has("checks") && !payload.has("commits") && !payload.has("pull_requests")) {
      return NONE;
    }
    return new Results(
        payload.path("checks").valueStream().map(Results::check).toList(),
        payload
            .path("commits")
            .valueStream()
            .map(made -> new Commit(made.path("hash").asText(), made.path("subject").asText()))
            .toList(),
        Json.texts(payload, "pull_requests"));
  }

  void writeTo(ObjectNode payload) {
    for (Check check : checks) {
      payload
          .withArrayProperty("checks")
          .addObject()
          .put("command", check.command())
          .put("action", check.action().label())
          .put("outcome", check.outcome().name().toLowerCase(Locale.ROOT));
    }
    for (Commit commit : commits) {
      payload
          .withArrayProperty("commits")
          .addObject()
          .put("hash", commit.hash())
          .put("subject", commit.subject());
    }
    if (!pullRequests.isEmpty()) {
      payload.set("pull_requests", Json.array(pullRequests));
    }
  }

  private static Check check(JsonNode stored) {
    return new Check(
        stored.path("command").asText(),
        FactReader.constant(stored, "action", Action.values(), Action.BUILD),
        FactReader.constant(
            stored, "outcome", ToolCall.Outcome.values(), ToolCall.Outcome.UNKNOWN));
  }
}
