package dev.wake.internal.guard;

import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.project.RealPaths;
import dev.wake.internal.shell.SimpleCommand;
import dev.wake.internal.text.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Recursive removal of the project, the home folder, or what lies outside the project and the temp
 * folder.
 */
final class FilesPack {
  private static final List<Path> TEMP =
      Stream.of("/tmp", "/var/tmp", "/var/folders", System.getProperty("java.io.tmpdir"))
          .map(folder -> RealPaths.of(Path.of(folder)))
          .distinct()
          .toList();

  private FilesPack() {}

  static Optional<String> breach(Touch touch, Ground ground) {
    List<Path> spellings =
        touch.kind() == Touch.Kind.REMOVE_TREE ? ground.spellings(touch) : List.of();
    if (spellings.isEmpty()) {
      return Optional.empty();
    }
    Path path = spellings.get(0);
    Path root = ground.roots.get(0);
    Path emptied = path;
    while (touch.glob() && String.valueOf(emptied.getFileName()).matches("\\*+")) {
      emptied = PrivateFiles.parent(emptied);
    }
    String what = "";
    if (root.startsWith(emptied)
        || (touch.glob() && Ground.matchesStart(path.toString(), root.toString(), true))) {
      what = "the whole project";
    } else if (ground.home.startsWith(emptied)) {
      what = "the home folder";
    } else if (!path.startsWith(root)
        && (path.startsWith(ground.home)
            || TEMP.stream().noneMatch(temp -> path.startsWith(temp) && !path.equals(temp)))) {
      what =
          Text.quoted(path.toString().replace(SimpleCommand.UNKNOWN, "…"))
              + ", which is outside the project and the temp folder";
    }
    return what.isEmpty() ? Optional.empty() : Optional.of("This would remove " + what + ".");
  }
}
