package dev.wake.internal.guard;

import dev.wake.internal.shell.SimpleCommand;
import java.util.Optional;

/**
 * What a call would do to one path.
 *
 * @param path absolute; it may be a glob, or hold {@link SimpleCommand#UNKNOWN}
 * @param replaced the text that goes; empty where all that the file holds does
 * @param added the text that comes, where the call spells it out
 */
record Touch(
    String path, boolean glob, Kind kind, Optional<String> replaced, Optional<String> added) {
  enum Kind {
    WRITE,
    /** The removal of a file, or of an empty folder. */
    REMOVE,
    REMOVE_TREE,
    MOVE_TREE;

    boolean isTree() {
      return this == REMOVE_TREE || this == MOVE_TREE;
    }
  }
}
