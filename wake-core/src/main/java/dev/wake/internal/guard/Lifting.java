package dev.wake.internal.guard;

import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.ledger.ItemLookup;
import dev.wake.internal.project.Project;
import dev.wake.internal.shell.Options;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.item.Item;
import dev.wake.status.ProjectStatus;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The calls by which an agent could lift the constraints that a person has set. */
final class Lifting {
  private static final String HOOK = "wake hook ";
  private static final Pattern SWITCHED_OFF =
      Pattern.compile("\"disableAllHooks\"\\s*:\\s*true|\\bWAKE_STORE\\b|\\bhooks\\s*=\\s*false");
  private static final Pattern SQL_WRITE =
      Pattern.compile(
          "(?i)\\b(?:drop|delete|update|insert|alter|replace)\\b|\\.(?:restore|import|read)\\b");
  private static final Set<String> NAME_AN_ITEM =
      Set.of("withdraw", "invalidate", "supersede", "scope", "forget");

  private Lifting() {}

  /** How a call would lift any of some constraints. */
  static Optional<String> by(Deed deed, Project project, ProjectStatus status, List<Item> guarded) {
    if (deed.commands.stream().anyMatch(command -> byCommand(command, project, status, guarded))) {
      return Optional.of("This command would lift it.");
    }
    List<Path> own =
        Stream.concat(
                Stream.of(
                    project.store(), Path.of(project.store() + "-wal"), project.noHooksMark()),
                project.safetyCopy().stream())
            .toList();
    for (Touch touch : deed.touches) {
      if (own.stream().anyMatch(file -> reaches(deed, touch, file))) {
        return Optional.of("This would change the files in which wake keeps it.");
      } else if (unwires(deed, touch, project)) {
        return Optional.of("This would take wake's hooks out, which enforce it.");
      }
    }
    return Optional.empty();
  }

  private static boolean byCommand(
      SimpleCommand command, Project project, ProjectStatus status, List<Item> guarded) {
    Options options = Options.of(command.arguments(), "--reason --by --scope --provider");
    List<String> operands = options.operands();
    if (command.program().equals("sqlite3") && !operands.isEmpty()) {
      return operands.get(0).endsWith(project.store().getFileName().toString())
          && operands.get(0).contains(PrivateFiles.parent(project.store()).toFile().getName())
          && !command.arguments().contains("-readonly")
          && SQL_WRITE
              .matcher(
                  String.join(" ", operands.subList(1, operands.size()))
                      + " "
                      + command.input().orElse(""))
              .find();
    }
    if (!command.program().equals("wake")
        || operands.isEmpty()
        || options.has("--help --dry-run")) {
      return false;
    }
    String verb = operands.get(0);
    String next = operands.size() > 1 ? operands.get(1) : "";
    return NAME_AN_ITEM.contains(verb)
        ? next.contains(SimpleCommand.UNKNOWN)
            || ItemLookup.matching(status, next).stream().anyMatch(guarded::contains)
        : verb.equals("nohooks")
            || verb.equals("remove")
            || (verb.equals("import") && next.equals("events"))
            || (verb.equals("sweep") && options.has("--invalidate"));
  }

  private static boolean reaches(Deed deed, Touch touch, Path file) {
    return deed.ground.spellings(touch).stream()
        .anyMatch(path -> touch.kind().isTree() ? file.startsWith(path) : file.equals(path));
  }

  /** Clients keep their settings in a folder of the root whose name starts with a dot. */
  private static boolean unwires(Deed deed, Touch touch, Project project) {
    for (Path path : deed.ground.spellings(touch)) {
      Path folder =
          touch.kind().isTree() && Files.isDirectory(path)
              ? path
              : PrivateFiles.parent(path.getParent() == null ? path.resolve("x") : path);
      if (!folder.toFile().getName().startsWith(".")
          || !(project.root().equals(folder.getParent())
              || deed.ground.home.equals(folder.getParent()))) {
        continue;
      }
      List<File> wired =
          Stream.ofNullable(folder.toFile().listFiles())
              .flatMap(Stream::of)
              .filter(file -> file.getName().endsWith(".json") && Deed.textOf(file).contains(HOOK))
              .toList();
      String added = touch.added().orElse("");
      boolean isSettings =
          path.toString().matches(".*/(?:settings[.a-z]*\\.json|config\\.toml)")
              && !folder.endsWith(Project.FOLDER);
      if (isSettings
          && SWITCHED_OFF.matcher(added).find()
          && !SWITCHED_OFF.matcher(Deed.replacedBy(touch)).find()) {
        return true;
      }
      for (File file : wired) {
        if (reaches(deed, touch, file.toPath())
            && (touch.added().isEmpty()
                || hooksIn(after(Deed.textOf(file), touch)) < hooksIn(Deed.textOf(file))
                || hooksIn(added) < hooksIn(Deed.replacedBy(touch)))) {
          return true;
        }
      }
    }
    return false;
  }

  private static String after(String text, Touch touch) {
    String added = touch.added().orElse("");
    return touch
        .replaced()
        .map(old -> old.isEmpty() || added.length() > 100_000 ? text : text.replace(old, added))
        .orElse(added);
  }

  private static long hooksIn(String text) {
    return Pattern.compile(HOOK + "|\"PreToolUse\"|\"BeforeTool\"").matcher(text).results().count();
  }
}
