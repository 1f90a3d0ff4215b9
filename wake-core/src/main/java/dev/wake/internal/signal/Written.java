package dev.wake.internal.signal;

import dev.wake.internal.fact.Action;
import dev.wake.internal.guard.ShellWrites;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.shell.SimpleCommand.Joint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The project's files that a line changed, from the root.
 *
 * @param removed those of them that are gone
 */
record Written(List<String> files, List<String> removed) {
  static final Written NOTHING = new Written(List.of(), List.of());

  private static final int MAX_STEPS = 100;

  /** What tools make and remake is nobody's work. */
  private static final Set<String> GENERATED =
      Set.of(
          ".git",
          Project.FOLDER,
          "node_modules",
          "__pycache__",
          ".venv",
          ".next",
          ".turbo",
          ".cache",
          ".pytest_cache");

  private static final Set<String> OUTPUT =
      Set.of("dist", "build", "target", "out", "coverage", "tmp");

  static Written by(ShellWork work, ProjectPaths paths) {
    Map<String, Boolean> changed = new LinkedHashMap<>();
    boolean logging = false;
    for (Step step : work.steps().subList(0, Math.min(work.steps().size(), MAX_STEPS))) {
      logging = step.check() || (logging && step.joint() == Joint.PIPE);
      if (!logging && edits(step)) {
        ShellWrites.of(step.command(), work.globs())
            .forEach((path, gone) -> changed.put(paths.file(path), gone));
      }
    }
    List<String> files = changed.keySet().stream().filter(Written::isWork).toList();
    return new Written(
        files, files.stream().filter(file -> changed.getOrDefault(file, false)).toList());
  }

  /** Folders are no files, and a checkout or a restore puts back what was there. */
  private static boolean edits(Step step) {
    return step.action() == Action.WRITE
        && !Set.of("mkdir", "rmdir", "unzip").contains(step.program())
        && (!step.program().equals("git")
            || !step.command().outputs().isEmpty()
            || step.command().arguments().stream().anyMatch(Set.of("mv", "rm", "apply")::contains));
  }

  private static boolean isWork(String file) {
    String[] names = file.split("/", -1);
    return !file.equals(".")
        && !names[0].isEmpty()
        && !names[0].endsWith(":")
        && !OUTPUT.contains(names[names.length - 1])
        && Stream.of(names).noneMatch(GENERATED::contains);
  }
}
