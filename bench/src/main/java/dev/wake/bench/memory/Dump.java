package dev.wake.bench.memory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Writes what a reader needs to check the table, and to label what a script cannot. */
record Dump(Path folder, long seed) {

  private static final int PROPOSALS = 60;
  private static final int HANDOFFS = 20;
  private static final String RULE = "\n\n========\n\n";

  private record Handoff(Run run, Session session, String nextBriefing) {}

  void project(Run run, List<Sample> samples) throws IOException {
    String name = run.corpus().name();
    for (int at = 0; at < run.told().size(); at++) {
      Replay.Told told = run.told().get(at);
      write("%s/sessions/%03d-%s.txt".formatted(name, at, told.session().id()), received(told));
    }
    for (Row row : Row.values()) {
      String file = row.name().toLowerCase(Locale.ROOT).replace('_', '-') + ".txt";
      if (row.form == Row.Form.SHARE || row.form == Row.Form.RARE) {
        write(name + "/misses/" + file, evidence(samples, row, true));
      }
      if (row == Row.FAILING || row == Row.PASSING) {
        write(name + "/agreed/" + file, evidence(samples, row, false));
      }
    }
  }

  void samples(List<Run> runs) throws IOException {
    List<String> proposals = new ArrayList<>();
    List<Handoff> handoffs = new ArrayList<>();
    for (Run run : runs) {
      for (JsonNode item : run.items()) {
        if (item.path("status").asText().equals("proposed")) {
          proposals.add(
              "%s, %s, session %s\n%s"
                  .formatted(
                      run.corpus().name(),
                      item.path("kind").asText(),
                      item.path("session_id").asText(),
                      Scores.quoted(item)));
        }
      }
      for (int next = 1; next < run.told().size(); next++) {
        Session session = run.told().get(next - 1).session();
        if (session.prompts().findAny().isPresent()) {
          handoffs.add(new Handoff(run, session, run.told().get(next).briefing()));
        }
      }
    }
    write("proposals.txt", String.join(RULE, draw(proposals, PROPOSALS)));
    int number = 0;
    for (Handoff handoff : draw(handoffs, HANDOFFS)) {
      number++;
      write("handoffs/briefings/%02d.txt".formatted(number), handoff.nextBriefing());
      write("handoffs/truth/%02d.txt".formatted(number), digest(handoff));
    }
  }

  private static String evidence(List<Sample> samples, Row row, boolean misses) {
    return samples.stream()
        .filter(sample -> sample.row() == row && sample.isMiss() == misses)
        .map(Sample::evidence)
        .collect(joining(RULE));
  }

  private static String received(Replay.Told told) {
    return told.exchanges().stream()
        .filter(exchange -> !exchange.context().isBlank())
        .map(exchange -> occasion(exchange.hook()) + "\n--------\n" + exchange.context())
        .collect(joining(RULE));
  }

  private static String occasion(Hook hook) {
    String about = hook.text("source") + hook.input("file_path") + hook.input("command");
    return hook.text("hook_event_name")
        + ": "
        + shorten(about + Prose.unwrap(hook.text("prompt")), 400);
  }

  private static String digest(Handoff handoff) {
    Session session = handoff.session();
    Corpus corpus = handoff.run().corpus();
    List<String> parts = new ArrayList<>(List.of(corpus.name() + ", session " + session.id()));
    int calls = 0;
    for (Hook hook : session.hooks().toList()) {
      String prompt = Prose.unwrap(hook.text("prompt"));
      if (!prompt.isEmpty()) {
        parts.add("USER: " + shorten(prompt, 800));
      } else if (hook.is("Stop")) {
        parts.add("AGENT: " + shorten(hook.text("last_assistant_message"), 1200));
        calls = 0;
      } else if (hook.is("PostToolUse") || hook.is("PostToolUseFailure")) {
        calls++;
      }
    }
    if (calls > 0) {
      parts.add("The transcript ends after " + calls + " more tool calls, with no final answer.");
    }
    parts.add("EDITED: " + session.edited(corpus.root()).stream().distinct().toList());
    return String.join("\n\n", parts);
  }

  private static String shorten(String text, int limit) {
    return text.length() <= limit
        ? text
        : text.substring(0, limit * 2 / 3) + " […] " + text.substring(text.length() - limit / 3);
  }

  private <T> List<T> draw(List<T> all, int count) {
    Collections.shuffle(all, new Random(seed));
    return all.subList(0, Math.min(count, all.size()));
  }

  private void write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    // Unlike writeString, this bears a cut through a surrogate pair.
    Files.write(file, (text + "\n").getBytes(UTF_8));
  }
}
