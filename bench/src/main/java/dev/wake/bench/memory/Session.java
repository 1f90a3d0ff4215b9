package dev.wake.bench.memory;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What really happened in a session. */
record Session(String id, List<Step> steps) {
  private static final int TELLING_WORDS = 25;

  /** A line of the transcript, with the hooks that ran before and after it was written. */
  record Step(JsonNode line, List<Hook> before, List<Hook> after) {
    Instant time() {
      return Instant.parse(line.path("timestamp").asText());
    }
  }

  Instant start() {
    return steps.get(0).time();
  }

  Stream<Hook> hooks() {
    return steps.stream()
        .flatMap(step -> Stream.concat(step.before().stream(), step.after().stream()));
  }

  boolean followsClear() {
    return steps.stream()
        .takeWhile(step -> step.before().isEmpty())
        .anyMatch(step -> HookScript.said(step.line()).startsWith("<command-name>/clear<"));
  }

  /** The prompts that someone typed, with whatever the client wrapped around them. */
  Stream<Hook> prompts() {
    return hooks()
        .filter(hook -> hook.is("UserPromptSubmit"))
        .filter(hook -> !Prose.unwrap(hook.text("prompt")).isBlank());
  }

  Optional<String> request() {
    return prompts()
        .map(hook -> Prose.unwrap(hook.text("prompt")))
        .filter(Prose::isQuotable)
        .findFirst();
  }

  Optional<String> outcome() {
    return lastAnswer(answer -> Prose.count(answer) >= TELLING_WORDS).or(this::lastAnswer);
  }

  Optional<String> lastAnswer() {
    return lastAnswer(answer -> true);
  }

  private Optional<String> lastAnswer(Predicate<String> wanted) {
    return hooks()
        .filter(hook -> hook.is("Stop"))
        .map(hook -> hook.text("last_assistant_message"))
        .filter(wanted.and(Prose::isQuotable))
        .reduce((earlier, later) -> later);
  }

  List<String> opened(Path root) {
    return hooks().flatMap(hook -> hook.opened(root).stream()).toList();
  }

  List<String> edited(Path root) {
    return hooks().filter(Hook::isEdit).flatMap(hook -> hook.opened(root).stream()).toList();
  }
}
