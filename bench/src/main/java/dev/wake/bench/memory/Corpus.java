package dev.wake.bench.memory;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One project's data, with all its checkouts moved to one root.
 *
 * @param sessions oldest first
 * @param keepers the remarks that are labelled as worth keeping
 */
record Corpus(String name, Path root, List<Session> sessions, List<JsonNode> keepers) {
  private record Transcript(String id, List<String> lines, Instant start, String folder) {}

  static Corpus read(Path folder, Path root) throws IOException {
    List<Transcript> transcripts = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder.resolve("transcripts"))) {
      for (Path file : files.filter(f -> f.toString().endsWith(".jsonl")).sorted().toList()) {
        transcripts.add(transcript(file));
      }
    }
    // A resumed session starts with the same line as its parent, and is longer.
    transcripts.sort(comparing(Transcript::start).thenComparing(each -> each.lines().size()));

    Pattern checkouts = checkouts(transcripts);
    String replacement = Matcher.quoteReplacement(root.toString());
    Set<String> seen = new HashSet<>();
    List<Session> sessions = new ArrayList<>();
    for (Transcript transcript : transcripts) {
      List<JsonNode> lines = new ArrayList<>();
      for (String text : transcript.lines()) {
        JsonNode line = Json.parse(checkouts.matcher(text).replaceAll(replacement));
        if (line.has("timestamp") && (!line.has("uuid") || seen.add(line.path("uuid").asText()))) {
          lines.add(line);
        }
      }
      if (!lines.isEmpty()) {
        sessions.add(new Session(transcript.id(), HookScript.of(lines)));
      }
    }
    sessions.sort(comparing(Session::start));

    Path keepers = folder.resolve("keepers.jsonl");
    return new Corpus(
        folder.getFileName().toString(),
        root,
        sessions,
        Files.exists(keepers) ? lines(keepers).stream().map(Json::parse).toList() : List.of());
  }

  private static Transcript transcript(Path file) throws IOException {
    List<String> lines = lines(file);
    JsonNode first =
        lines.stream()
            .map(Json::parse)
            .filter(line -> line.has("cwd") && line.has("timestamp"))
            .findFirst()
            .orElseThrow(() -> new IOException(file + " is not a Claude Code transcript."));
    return new Transcript(
        file.getFileName().toString().replace(".jsonl", ""),
        lines,
        Instant.parse(first.path("timestamp").asText()),
        first.path("cwd").asText());
  }

  private static List<String> lines(Path file) throws IOException {
    return Files.readAllLines(file).stream().filter(line -> !line.isBlank()).toList();
  }

  /** The folders that sessions started in, except for plain subfolders of another. */
  private static Pattern checkouts(List<Transcript> transcripts) {
    List<String> folders = transcripts.stream().map(Transcript::folder).distinct().toList();
    return Pattern.compile(
        folders.stream()
            .filter(folder -> folders.stream().noneMatch(other -> isSubfolder(folder, other)))
            .sorted(comparing(String::length).reversed())
            .map(folder -> Pattern.quote(folder.substring(1)))
            .collect(joining("|", "/(?:", ")(?![\\w-]|\\.\\w)")));
  }

  private static boolean isSubfolder(String folder, String of) {
    return folder.startsWith(of + "/") && !folder.substring(of.length()).contains("worktree");
  }
}
