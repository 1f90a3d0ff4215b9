package dev.wake.internal.curation;

import dev.wake.episode.Episode;
import dev.wake.error.WakeException;
import dev.wake.event.HistoryEntry;
import dev.wake.event.HistoryQuery;
import dev.wake.internal.episode.Sayings;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Typed;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Provenance;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Traces a file or a line back to its commits, and to the sessions and prompts behind them. */
public record Why(
    Scopes scopes,
    Function<HistoryQuery, List<HistoryEntry>> history,
    Function<List<String>, List<Episode>> episodes) {
  private static final Pattern LINE = Pattern.compile("(.+?):(\\d{1,9})(?:[:-]\\d+)?");
  private static final int COMMITS = 10;
  private static final int SESSIONS = 5;
  private static final int PROMPTS = 3;
  private static final int EDITS = 200;

  /** {@code typed} is a path, which may end in a colon and a line's number. */
  public Provenance of(String typed, ProjectPaths paths, ProjectStatus status) {
    Matcher located = LINE.matcher(typed);
    boolean hasLine = located.matches() && !scopes.exists(paths.file(typed));
    String file = scopes.clean(paths.typed(hasLine ? located.group(1) : typed));
    OptionalInt line =
        hasLine ? OptionalInt.of(Integer.parseInt(located.group(2))) : OptionalInt.empty();
    Git git = new Git(scopes.root());
    HistoryQuery.Builder edits =
        HistoryQuery.builder().file(scopes.root() + "/" + file).changed(true).limit(EDITS);
    List<Provenance.Commit> commits =
        line.isPresent()
            ? blame(git, file, line.getAsInt(), edits)
            : git.commits("HEAD", file, COMMITS);
    List<Provenance.Work> sessions = sessions(history.apply(edits.build()));
    if (!scopes.exists(file)
        && commits.isEmpty()
        && sessions.isEmpty()
        && new Bearing(status, scopes)
            .onFile(file).stream().noneMatch(item -> !scopes.of(item).isEmpty())) {
      throw WakeException.badInput(
          "There is no file " + Text.quoted(file) + ", and no record of one.",
          "Give a path in this project, with or without :LINE.");
    }
    return new Provenance(
        file,
        line,
        new Bearing(status, scopes).onFile(file),
        sessions,
        commits,
        episodes.apply(
            sessions.stream().flatMap(work -> work.origin().session().stream()).toList()));
  }

  /**
   * The commit that last changed a line. The edits are narrowed to those that can have gone into
   * it.
   */
  private List<Provenance.Commit> blame(
      Git git, String file, int line, HistoryQuery.Builder edits) {
    long length = lengthOf(file);
    if (line < 1 || line > length) {
      throw WakeException.badInput(
          Text.quoted(file) + " has no line " + line + ".",
          "It has " + Text.count(length, "line") + ".");
    }
    Optional<String> hash = git.blame(file, line);
    List<Provenance.Commit> own = hash.map(commit -> git.commits(commit, "", 1)).orElse(List.of());
    // git keeps whole seconds.
    own.forEach(commit -> edits.until(commit.time().plusSeconds(1)));
    git.commits(hash.map(commit -> commit + "^").orElse("HEAD"), file, 1)
        .forEach(
            before ->
                edits.since(
                    own.stream()
                        .map(Provenance.Commit::time)
                        .filter(before.time()::isAfter)
                        .findFirst()
                        .orElse(before.time())));
    return own;
  }

  private long lengthOf(String file) {
    try (Stream<String> lines =
        scopes.exists(file) && Files.isRegularFile(scopes.root().resolve(file))
            ? Files.lines(scopes.root().resolve(file), StandardCharsets.ISO_8859_1)
            : Stream.empty()) {
      return lines.count();
    } catch (IOException e) {
      throw PrivateFiles.failure("read", scopes.root().resolve(file), e);
    }
  }

  private List<Provenance.Work> sessions(List<HistoryEntry> edits) {
    return edits.stream()
        .collect(
            Collectors.groupingBy(
                edit -> edit.origin().session(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .limit(SESSIONS)
        .map(
            own ->
                new Provenance.Work(
                    own.get(0).origin(), own.get(0).time(), own.size(), prompts(own)))
        .toList();
  }

  private List<String> prompts(List<HistoryEntry> edits) {
    List<HistoryEntry> prompts =
        edits
            .get(0)
            .origin()
            .session()
            .map(
                session ->
                    history.apply(
                        HistoryQuery.builder()
                            .session(session)
                            .addKinds(HistoryEntry.Kind.PROMPT)
                            .until(edits.get(0).time())
                            .limit(100)
                            .build()))
            .orElse(List.of());
    // "Yes, go on" says nothing of what was wanted.
    List<HistoryEntry> requests =
        prompts.stream().filter(prompt -> Sayings.asks(Typed.of(prompt.text()))).toList();
    return edits.stream()
        .flatMap(
            edit ->
                Stream.concat(requests.stream(), prompts.stream())
                    .filter(prompt -> !prompt.time().isAfter(edit.time()))
                    .limit(1))
        .map(prompt -> Typed.of(prompt.text()))
        .filter(text -> !text.isEmpty())
        .distinct()
        .limit(PROMPTS)
        .toList();
  }
}
