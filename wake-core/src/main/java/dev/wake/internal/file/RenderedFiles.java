package dev.wake.internal.file;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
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
    if (left != null && left.text().get() == text && left.state().equals(stateOf(file))) {
      return;
    }
    PrivateFiles.write(file, text);
    if (KNOWN.size() > MAX_KNOWN) {
      KNOWN.clear();
    }
    KNOWN.put(file, new Left(new WeakReference<>(text), stateOf(file)));
  }

  private static String stateOf(Path file) throws IOException {
    try {
      BasicFileAttributes found =
          Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      return found.fileKey()
          + " "
          + found.size()
          + " "
          + found.lastModifiedTime().to(TimeUnit.NANOSECONDS);
    } catch (NoSuchFileException e) {
      return "missing";
    }
  }
}
