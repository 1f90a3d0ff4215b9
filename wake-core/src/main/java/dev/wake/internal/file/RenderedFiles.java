package dev.wake.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Writes large files that seldom change, without reading them back to find that out. */
public final class RenderedFiles {
  private static final int MAX_KNOWN = 1_000;

  /** A file as it was left, and the very string that it was given. */
  private record Left(WeakReference<String> text, String state) {}

  private static final Map<Path, Left> KNOWN = new ConcurrentHashMap<>();

  private RenderedFiles() {}

  /** As {@link PrivateFiles#write}. */
  @SuppressWarnings("ReferenceEquality") // A renderer hands out the same string until it changes.
  public static void write(Path file, String text) throws IOException {
    Left left = KNOWN.get(file);
    String state = stateOf(file);
    if (left != null && left.text().get() == text && left.state().equals(state)) {
      return;
    }
    // The state is never read afterwards, when it might be that of another writer's file.
    byte[] bytes = text.getBytes(UTF_8);
    if (PrivateFiles.holds(file, bytes)) {
      PrivateFiles.restrict(file);
    } else {
      state = replace(file, bytes);
    }
    if (KNOWN.size() > MAX_KNOWN) {
      KNOWN.clear();
    }
    KNOWN.put(file, new Left(new WeakReference<>(text), state));
  }

  /** Returns the new file's state, which a move does not change. */
  private static String replace(Path file, byte[] bytes) throws IOException {
    Path draft = PrivateFiles.draftOf(file);
    try {
      String state = stateOf(Files.write(draft, bytes));
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      return state;
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static String stateOf(Path file) throws IOException {
    try {
      Class<? extends BasicFileAttributes> kind =
          PrivateFiles.isPosix(file) ? PosixFileAttributes.class : BasicFileAttributes.class;
      BasicFileAttributes found = Files.readAttributes(file, kind, LinkOption.NOFOLLOW_LINKS);
      return found.fileKey()
          + " "
          + found.size()
          + " "
          + found.lastModifiedTime().to(TimeUnit.NANOSECONDS)
          + (found instanceof PosixFileAttributes posix
              ? " " + PosixFilePermissions.toString(posix.permissions())
              : "");
    } catch (NoSuchFileException e) {
      return "missing";
    }
  }
}
