package dev.wake.internal.project;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** One spelling for each file, whether or not it exists. */
public final class RealPaths {
  private RealPaths() {}

  /** The absolute path, with links resolved as far as it exists. */
  public static Path of(Path path) {
    Path absolute = path.toAbsolutePath();
    for (Path existing = absolute; existing != null; existing = existing.getParent()) {
      if (Files.exists(existing)) {
        try {
          return existing.toRealPath().resolve(existing.relativize(absolute)).normalize();
        } catch (IOException e) {
          break;
        }
      }
    }
    return absolute.normalize();
  }
}
