package dev.wake.internal.fact;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.ToolCall;
import dev.wake.internal.text.Json;
import java.util.List;
import java.util.Locale;

/**
 * What came of a shell call, beyond its exit status. A payload has the keys for checks and commits
 * only where its target does not imply them, so what a target implies must never change.
 *
 * @param pullRequests the addresses of those that it opened
 * @param staged the paths or folders that it staged and did not commit, from the root; "." if it
 *     staged or committed everything
 */
public record Results(
    List<Check> checks, List<Commit> commits, List<String> pullRequests, List<String> staged) {
  public static final Results NONE = new Results(List.of(), List.of(), List.of());

  public Results(List<Check> checks, List<Commit> commits, List<String> pullRequests) {
    this(checks, commits, pullRequests, List.of());
  }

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
   * @param paths the paths or folders that the same line staged or named, from the root; empty if
   *     that was everything, or is not known
   */
  public record Commit(String hash, String subject, List<String> paths) {
    public Commit(String hash, String subject) {
      this(hash, subject, List.of());
    }
  }

  static Results read(JsonNode payload) {
    Results results =
        new Results(
            payload.has("checks")
                ? payload.path("checks").valueStream().map(Results::check).toList()
                : impliedChecks(payload),
            payload.has("commits")
                ? payload.path("commits").valueStream().map(Results::commit).toList()
                : impliedCommits(payload),
            payload.has("pull_requests") ? Json.texts(payload, "pull_requests") : List.of(),
            payload.has("staged") ? Json.texts(payload, "staged") : List.of());
    return results.checks.isEmpty()
            && results.commits.isEmpty()
            && results.pullRequests.isEmpty()
            && results.staged.isEmpty()
        ? NONE
        : results;
  }

  /** The rest of the call must be in the payload already. */
  void writeTo(ObjectNode payload) {
    if (!checks.equals(impliedChecks(payload))) {
      ArrayNode stored = payload.putArray("checks");
      for (Check check : checks) {
        stored
            .addObject()
            .put("command", check.command())
            .put("action", check.action().label())
            .put("outcome", check.outcome().name().toLowerCase(Locale.ROOT));
      }
    }
    if (!commits.equals(impliedCommits(payload))) {
      ArrayNode stored = payload.putArray("commits");
      for (Commit commit : commits) {
        ObjectNode made = stored.addObject().put("subject", commit.subject());
        if (!commit.hash().isEmpty()) {
          made.put("hash", commit.hash());
        }
        putUnlessEmpty(made, "paths", commit.paths());
      }
    }
    putUnlessEmpty(payload, "pull_requests", pullRequests);
    putUnlessEmpty(payload, "staged", staged);
  }

  private static void putUnlessEmpty(ObjectNode object, String key, List<String> texts) {
    if (!texts.isEmpty()) {
      object.set(key, Json.array(texts));
    }
  }

  private static List<Check> impliedChecks(JsonNode payload) {
    String action = payload.path("action").asText();
    String target = payload.path("target").asText();
    if (!(action.equals("test") || action.equals("build"))
        || target.contains("<<")
        || target.endsWith("…")) {
      return List.of();
    }
    String command = String.join(" && ", Targets.commands(target));
    String folder = payload.path("folder").asText();
    return command.isEmpty()
        ? List.of()
        : List.of(
            new Check(
                folder.isEmpty() || command.startsWith("cd ")
                    ? command
                    : "cd " + folder + " && " + command,
                action.equals("test") ? Action.TEST : Action.BUILD,
                outcome(payload)));
  }

  private static List<Commit> impliedCommits(JsonNode payload) {
    String subject =
        payload.path("action").asText().equals("commit") && outcome(payload) == ToolCall.Outcome.OK
            ? Targets.subject(payload.path("target").asText())
            : "";
    return subject.isEmpty() ? List.of() : List.of(new Commit("", subject));
  }

  private static Commit commit(JsonNode stored) {
    return new Commit(
        stored.path("hash").asText(), stored.path("subject").asText(), Json.texts(stored, "paths"));
  }

  private static ToolCall.Outcome outcome(JsonNode stored) {
    return FactReader.constant(
        stored, "outcome", ToolCall.Outcome.values(), ToolCall.Outcome.UNKNOWN);
  }

  private static Check check(JsonNode stored) {
    return new Check(
        stored.path("command").asText(),
        FactReader.constant(stored, "action", Action.values(), Action.BUILD),
        outcome(stored));
  }
}
