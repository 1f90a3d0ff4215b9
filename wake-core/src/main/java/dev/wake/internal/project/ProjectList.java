package dev.wake.internal.project;

import dev.wake.error.WakeException;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.text.Json;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The projects that a user has registered: a file of roots in wake's own folder. */
public final class ProjectList {
  private static final int SEARCH_DEPTH = 3;

  private final Path file;
  private final Map<String, String> environment;

  public ProjectList(Map<String, String> environment) {
    this.file = Variables.stateHome(environment).resolve("projects.json");
    this.environment = environment;
  }

  public List<Path> all() {
    try {
      return Files.exists(file)
          ? Json.texts(Json.parseOrMissing(Files.readString(file)), "projects").stream()
              .map(Path::of)
              .toList()
          : List.of();
    } catch (IOException e) {
      throw PrivateFiles.failure("read", file, e);
    }
  }

  /**
   * The project that a folder is in, or else those below it. Worktrees count as their main
   * checkout.
   */
  public List<Path> at(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw WakeException.badInput(
          "There is no folder " + folder + ".", "Name a project, or a folder of projects.");
    }
    Project own = Project.find(folder, environment);
    Stream<Project> found =
        own.checkout().isPresent() || Files.isDirectory(own.local())
            ? Stream.of(own)
            : below(folder, SEARCH_DEPTH).map(root -> Project.find(root, environment));
    return found
        .map(
            project ->
                project
                        .checkout()
                        .filter(git -> project.data().startsWith(git.commonDir()))
                        .isPresent()
                    ? project.root()
                    : PrivateFiles.parent(project.data()))
        .distinct()
        .toList();
  }

  public void save(Collection<Path> roots) {
    try {
      PrivateFiles.createFolder(PrivateFiles.parent(file));
      PrivateFiles.write(
          file,
          Json.pretty(
              Json.object()
                  .set(
                      "projects",
                      Json.array(
                          roots.stream().map(Path::toString).distinct().sorted().toList()))));
    } catch (IOException e) {
      throw PrivateFiles.failure("write", file, e);
    }
  }

  private static Stream<Path> below(Path folder, int depth) {
    File[] children =
        depth == 0
            ? null
            : folder
                .toFile()
                .listFiles(child -> child.isDirectory() && !child.getName().startsWith("."));
    return Stream.ofNullable(children)
        .flatMap(Stream::of)
        .map(File::toPath)
        .sorted()
        .flatMap(
            child ->
                Files.isDirectory(child.resolve(Project.FOLDER))
                    ? Stream.of(child)
                    : below(child, depth - 1));
  }
}
