package dev.wake.hooks.wiring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.error.WakeException;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.project.Checkout;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.RealPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Carries out {@code init} and {@code remove} on a project's files. */
public final class Wiring {
  /** What happened to a file. */
  public enum Outcome {
    CREATED,
    UPDATED,
    DELETED,
    UNCHANGED,
    /** Left alone on purpose. */
    SKIPPED,
    /** Left alone because it could not be edited. */
    FAILED
  }

  /** One file's outcome, with the reason if it was left alone. */
  public record Result(String file, Outcome outcome, String reason) {}

  private interface Step {
    Outcome run(FileEdit edit, Path file, Optional<TextFile> before) throws IOException;
  }

  private final Project project;
  private final boolean dryRun;
  private final InitRecord record;

  public Wiring(Project project, boolean dryRun) {
    this.project = project;
    this.dryRun = dryRun;
    this.record = new InitRecord(project);
  }

  public List<Result> add(List<FileEdit> edits) {
    if (!dryRun) {
      record.save(); // A project that cannot be written to fails before any file has changed.
    }
    List<Result> results = edits.stream().map(edit -> attempt(edit, this::addTo)).toList();
    if (!dryRun) {
      record.save();
    }
    return results;
  }

  public List<Result> remove(List<FileEdit> edits) {
    Set<Path> keptFolders =
        edits.stream()
            .filter(edit -> record.empties(edit.file()).containsKey(InitRecord.EMPTY_FOLDER))
            .map(edit -> PrivateFiles.parent(project.root().resolve(edit.file())))
            .collect(Collectors.toSet());
    List<Result> results =
        edits.stream()
            .map(
                edit ->
                    attempt(
                        edit, (own, file, before) -> removeFrom(own, file, before, keptFolders)))
            .toList();
    if (!dryRun && record.exists()) {
      results.stream()
          .filter(result -> result.outcome() != Outcome.FAILED)
          .forEach(result -> record.empties(result.file()).clear());
      record.save();
    }
    return results;
  }

  private Result attempt(FileEdit edit, Step step) {
    Path named = project.root().resolve(edit.file());
    Path file = RealPaths.of(named);
    if (file.endsWith("CLAUDE.md")) {
      return new Result(
          edit.file(), Outcome.SKIPPED, "it is a link to CLAUDE.md, which wake never edits");
    }
    if (!file.startsWith(project.checkout().map(Checkout::top).orElse(project.root()))
        || Files.isSymbolicLink(file)) {
      return new Result(
          edit.file(), Outcome.FAILED, "it is a link that leads out of the project, or to nothing");
    }
    try {
      Optional<TextFile> before =
          Files.exists(file)
              ? Optional.of(TextFile.decode(Files.readAllBytes(file)))
              : Optional.empty();
      return new Result(edit.file(), step.run(edit, file, before), "");
    } catch (WakeException e) {
      return new Result(edit.file(), Outcome.FAILED, e.getMessage());
    } catch (IOException e) {
      return new Result(
          edit.file(), Outcome.FAILED, PrivateFiles.failure("edit", named, e).getMessage());
    }
  }

  private Outcome addTo(FileEdit edit, Path file, Optional<TextFile> before) throws IOException {
    TextFile old = before.orElseGet(() -> new TextFile("", UTF_8, false));
    Map<String, String> empties = new HashMap<>();
    String text = edit.add(old.text(), empties);
    if (text.equals(old.text())) {
      return Outcome.UNCHANGED;
    }
    Path folder = PrivateFiles.parent(file);
    if (before.isPresent() && old.text().isBlank()) {
      empties.put(InitRecord.BLANK_FILE, old.text());
    } else if (Files.isDirectory(folder) && PrivateFiles.children(folder).isEmpty()) {
      empties.put(InitRecord.EMPTY_FOLDER, "");
    }
    if (!dryRun) {
      PrivateFiles.rewrite(file, old.encode(text));
      record.empties(edit.file()).putAll(empties);
    }
    return before.isPresent() ? Outcome.UPDATED : Outcome.CREATED;
  }

  private Outcome removeFrom(
      FileEdit edit, Path file, Optional<TextFile> before, Set<Path> keptFolders)
      throws IOException {
    if (before.isEmpty()) {
      return Outcome.UNCHANGED;
    }
    Map<String, String> empties = record.empties(edit.file());
    String text = edit.remove(before.get().text(), empties);
    if (text.equals(before.get().text())) {
      return Outcome.UNCHANGED;
    }
    boolean delete = text.isEmpty() && !empties.containsKey(InitRecord.BLANK_FILE);
    if (dryRun) {
      return delete ? Outcome.DELETED : Outcome.UPDATED;
    }
    if (!delete) {
      PrivateFiles.rewrite(
          file,
          before
              .get()
              .encode(text.isBlank() ? empties.getOrDefault(InitRecord.BLANK_FILE, text) : text));
      return Outcome.UPDATED;
    }
    Files.delete(file);
    Path folder = PrivateFiles.parent(file);
    if (!folder.equals(project.root()) && !keptFolders.contains(folder)) {
      PrivateFiles.deleteIfEmpty(folder);
    }
    return Outcome.DELETED;
  }
}
