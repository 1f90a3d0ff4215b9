package dev.wake.internal.project;

import dev.wake.internal.file.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;

/**
 * The file that turns a project's hooks off, and the guard with them. It counts only where it was
 * made: it names its folder's inode and its own time, which a clone or an archive cannot set both.
 */
public final class NoHooksMark {
  private static final String TEXT = "wake's hooks do nothing here until `wake init` is run again.";
  private static final int MAX_BYTES = 200;

  private final Path file;

  public NoHooksMark(Project project) {
    file = project.noHooksMark();
  }

  public boolean isSet() {
    try {
      return exists()
          && Files.size(file) < MAX_BYTES
          && Files.readString(file).equals(text(Files.getLastModifiedTime(file)));
    } catch (IOException e) {
      return false;
    }
  }

  public void set(boolean off) {
    try {
      if (off) {
        Project.prepare(PrivateFiles.parent(file));
        FileTime time = Files.getLastModifiedTime(PrivateFiles.parent(file));
        PrivateFiles.write(file, text(time));
        Files.setLastModifiedTime(file, time);
      } else if (exists()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw PrivateFiles.failure("change", file, e);
    }
  }

  /** Whether there is such a file that came from somewhere else. */
  boolean isForeign() {
    return exists() && !isSet();
  }

  private boolean exists() {
    return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && !Files.isSymbolicLink(PrivateFiles.parent(file));
  }

  private String text(FileTime time) throws IOException {
    Object folder =
        file.getFileSystem().supportedFileAttributeViews().contains("unix")
            ? Files.getAttribute(PrivateFiles.parent(file), "unix:ino")
            : PrivateFiles.parent(file);
    return TEXT + "\n" + folder + " " + time.toInstant().getEpochSecond() + "\n";
  }
}
