package dev.wake.internal.guard;

import dev.wake.internal.shell.SimpleCommand;
import java.io.File;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The paths that a command which has run changed, where its words leave no doubt of them. */
public final class ShellWrites {
  private ShellWrites() {}

  /** Each absolute path, and whether it is gone. */
  public static Map<String, Boolean> of(SimpleCommand command, Set<String> globs) {
    Map<String, Boolean> changed = new LinkedHashMap<>();
    for (Touch touch : ShellTouches.of(command, globs)) {
      String path = touch.path();
      if (!touch.glob() && !path.contains(SimpleCommand.UNKNOWN) && !path.contains("*")) {
        boolean gone = touch.kind() != Touch.Kind.WRITE;
        changed.put(gone ? path : landed(path, command), gone);
      }
    }
    return changed;
  }

  /** After {@code mv old new}, a folder named new exists, but nothing was moved into it. */
  private static String landed(String path, SimpleCommand command) {
    List<String> operands = command.operands();
    String target =
        operands.isEmpty()
            ? "/"
            : SimpleCommand.from(command.folder(), operands.get(operands.size() - 1));
    return path.startsWith(target + "/")
            && new File(target).isDirectory()
            && !new File(path).exists()
        ? target
        : path;
  }
}
