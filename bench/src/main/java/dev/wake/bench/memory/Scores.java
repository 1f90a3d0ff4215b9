package dev.wake.bench.memory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.text.Json;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Compares what wake said with what happened. */
final class Scores {
  private static final int MAX_ITEM = 600;
  private static final int FILES = 5;
  private static final List<String> QUOTED_FIELDS =
      List.of("topic", "text", "rationale", "reason", "context", "details", "next_steps", "answer");

  private final Run run;
  private final Path root;
  private final List<Sample> samples = new ArrayList<>();

  private Scores(Run run) {
    this.run = run;
    this.root = run.corpus().root();
  }

  static List<Sample> of(Run run) {
    Scores scores = new Scores(run);
    scores.briefings();
    scores.files();
    scores.reminders();
    scores.checks();
    scores.items();
    return scores.samples;
  }

  /** All of an item's words. */
  static String quoted(JsonNode item) {
    return Stream.concat(
            QUOTED_FIELDS.stream().map(field -> item.path(field).asText()),
            Json.texts(item, "rejected").stream())
        .filter(text -> !text.isEmpty())
        .collect(joining("\n"));
  }

  private void briefings() {
    for (Replay.Told told : run.told()) {
      samples.add(new Sample(Row.BYTES, told.briefing().getBytes(UTF_8).length, ""));
    }
    for (int next = 1; next < run.told().size(); next++) {
      Session session = run.told().get(next - 1).session();
      Replay.Told told = run.told().get(next);
      quote(Row.REQUEST, session, session.request(), told);
      if (!session.edited(root).isEmpty()) {
        quote(Row.OUTCOME, session, session.outcome(), told);
        quote(Row.LAST_ANSWER, session, session.lastAnswer(), told);
      }
    }
  }

  private void quote(Row row, Session session, Optional<String> source, Replay.Told next) {
    source.ifPresent(
        text ->
            add(
                row,
                Prose.quotes(next.briefing(), text),
                "%s said:\n%.1000s\n\n%s was told:\n%s"
                    .formatted(session.id(), text, next.session().id(), next.briefing())));
  }

  private void files() {
    Set<String> known = new HashSet<>();
    List<String> lastEdited = new ArrayList<>();
    for (Replay.Told told : run.told()) {
      Session session = told.session();
      session.prompts().findFirst().ifPresent(first -> files(told, first, known, lastEdited));
      known.addAll(session.opened(root));
      for (String file : session.edited(root)) {
        lastEdited.remove(file);
        lastEdited.add(0, file);
      }
    }
  }

  private void files(Replay.Told told, Hook first, Set<String> known, List<String> lastEdited) {
    String prompt = first.text("prompt");
    List<String> wanted =
        told.session().opened(root).stream()
            .distinct()
            .filter(file -> known.contains(file) && !Mentions.byName(prompt, file))
            .toList();
    if (wanted.isEmpty()) {
      return;
    }
    String injected = (told.answerTo(first) + "\n" + told.briefing()).replace(root + "/", "");
    List<String> named = Mentions.inOrder(injected, known);
    guess(Row.FILES, named, wanted, told.session(), prompt);
    guess(Row.LAST_EDITED, lastEdited, wanted, told.session(), prompt);
  }

  private void guess(
      Row row, List<String> files, List<String> wanted, Session session, String prompt) {
    List<String> first = files.stream().limit(FILES).toList();
    add(
        row,
        !Collections.disjoint(first, wanted),
        "%s asked:\n%.600s\n\nnamed: %s\nopened: %s"
            .formatted(session.id(), Prose.unwrap(prompt), first, wanted));
  }

  private void reminders() {
    for (Replay.Told told : run.told()) {
      for (Hook first : told.session().prompts().limit(1).toList()) {
        add(
            Row.REMINDED,
            !told.answerTo(first).isBlank(),
            "%s asked:\n%.600s".formatted(told.session().id(), Prose.unwrap(first.text("prompt"))));
      }
    }
    for (Run.Probe probe : run.probes()) {
      add(
          Row.FOREIGN,
          !probe.reminder().isBlank(),
          "%.600s\n\ngot:\n%s".formatted(Prose.unwrap(probe.prompt()), probe.reminder()));
    }
  }

  private void checks() {
    Set<Instant> failures =
        run.events().stream()
            .filter(event -> event.path("type").asText().equals("tool_called"))
            .filter(event -> event.path("payload").findValuesAsText("outcome").contains("failed"))
            .map(event -> Instant.parse(event.path("timestamp").asText()))
            .map(time -> time.truncatedTo(ChronoUnit.MILLIS))
            .collect(toSet());
    for (Replay.Told told : run.told()) {
      for (Replay.Exchange exchange : told.exchanges()) {
        Hook call = exchange.hook();
        if (!call.is("PreToolUse") && call.text("tool_name").equals("Bash")) {
          check(told.session(), call, failures.contains(exchange.time()));
        }
      }
    }
  }

  private void check(Session session, Hook call, boolean storedAsFailed) {
    JsonNode response = call.payload().path("tool_response");
    String output = response.path("stdout").asText() + call.text("error");
    CheckOracle.Verdict verdict = CheckOracle.judge(call.input("command"), output);
    if (verdict == CheckOracle.Verdict.NOT_A_CHECK
        || response.has("backgroundTaskId")
        || call.payload().path("is_interrupt").asBoolean()) {
      return;
    }
    String evidence = session.id() + " ran:\n" + call.input("command") + "\n\n" + output;
    if (call.is("PostToolUseFailure")) {
      add(Row.EXITED, storedAsFailed, evidence);
      return;
    }
    add(Row.DOUBTFUL, verdict == CheckOracle.Verdict.DOUBTFUL, evidence);
    if (verdict != CheckOracle.Verdict.DOUBTFUL) {
      add(
          verdict == CheckOracle.Verdict.FAILED ? Row.FAILING : Row.PASSING,
          storedAsFailed,
          evidence);
    }
  }

  private void items() {
    List<String> texts =
        run.items().stream().map(Scores::quoted).filter(text -> text.length() <= MAX_ITEM).toList();
    for (JsonNode keeper : run.corpus().keepers()) {
      String quote = keeper.path("quote").asText();
      add(
          Row.KEEPERS,
          texts.stream().anyMatch(text -> Prose.quotes(text, quote)),
          Json.pretty(keeper));
    }
    for (Session session : run.corpus().sessions()) {
      long count =
          run.items().stream()
              .filter(item -> item.path("session_id").asText().equals(session.id()))
              .count();
      samples.add(new Sample(Row.ITEMS, (int) count, ""));
    }
  }

  private void add(Row row, boolean holds, String evidence) {
    samples.add(Sample.of(row, holds, evidence));
  }
}
