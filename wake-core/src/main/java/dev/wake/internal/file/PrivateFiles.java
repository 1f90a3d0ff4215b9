package dev.wake.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wake.error.WakeException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Creates files that only their owner can read, and replaces them atomically. */
public final class PrivateFiles {
  private PrivateFiles() {}

  /** Makes a private folder. Missing parents are made with the usual permissions. */
  public static void createFolder(Path folder) throws IOException {
    if (Files.isDirectory(folder)) {
      return;
    }
    Files.createDirectories(parent(folder));
    try {
      Files.createDirectory(folder, permissions(folder, "rwx------"));
    } catch (FileAlreadyExistsException e) {
      if (!Files.isDirectory(folder)) {
        throw e;
      }
    }
  }

  /** Makes an empty private file, and says whether there was none before. */
  public static boolean createFile(Path file) throws IOException {
    try {
      Files.createFile(file, permissions(file, "rw-------"));
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    }
  }

  /** Makes a file that another program wrote private, if it is this user's to change. */
  public static void restrict(Path file) {
    try {
      if (isPosix(file)) {
        Set<PosixFilePermission> mode = Files.getPosixFilePermissions(file);
        if (mode.retainAll(PosixFilePermissions.fromString("rw-------"))) {
          Files.setPosixFilePermissions(file, mode);
        }
      }
    } catch (IOException e) {
      // It stays as usable as it was.
    }
  }

  /** Opens a private file for reading and writing, never through a symbolic link. */
  public static FileChannel open(Path file) throws IOException {
    return FileChannel.open(
        file,
        Set.of(
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            LinkOption.NOFOLLOW_LINKS),
        permissions(file, "rw-------"));
  }

  /** Replaces a file with a private one, unless it holds this text already. */
  public static void write(Path file, String text) throws IOException {
    write(file, text.getBytes(UTF_8));
  }

  public static void write(Path file, byte[] bytes) throws IOException {
    if (holds(file, bytes)) {
      restrict(file);
      return;
    }
    replace(file, bytes, false);
  }

  static boolean holds(Path file, byte[] bytes) throws IOException {
    return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && Files.size(file) == bytes.length
        && Arrays.equals(Files.readAllBytes(file), bytes);
  }

  /** What a file is to hold. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Replaces a file with a private one that is on the disk when it takes its place. */
  public static void replace(Path file, Content content) throws IOException {
    Path draft = draftOf(file);
    try {
      try (FileChannel channel = open(draft)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
        content.writeTo(out);
        out.flush();
        channel.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Deletes the drafts of a file that killed writers have left. */
  public static void deleteDrafts(Path file) throws IOException {
    Pattern draft = Pattern.compile(Pattern.quote("." + file.getFileName() + ".") + "[0-9a-f]+");
    for (Path sibling : children(parent(file))) {
      if (draft.matcher(String.valueOf(sibling.getFileName())).matches()) {
        Files.deleteIfExists(sibling);
      }
    }
  }

  /** Replaces a user's file, keeping its permissions. A new one gets the usual permissions. */
  public static void rewrite(Path file, byte[] bytes) throws IOException {
    if (Files.exists(file)) {
      replace(file, bytes, true);
    } else {
      Files.createDirectories(parent(file));
      Files.write(file, bytes);
    }
  }

  /** Deletes a file or a folder with all that it holds, without following links. */
  public static void deleteTree(Path top) throws IOException {
    if (!Files.exists(top, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    try (Stream<Path> paths = Files.walk(top)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    }
  }

  /** Deletes a folder that holds nothing. */
  public static void deleteIfEmpty(Path folder) throws IOException {
    if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS) && children(folder).isEmpty()) {
      Files.delete(folder);
    }
  }

  /** What a folder holds, by name. A missing folder holds nothing. */
  public static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> paths = Files.list(folder)) {
      return paths.sorted().toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  /** Which file a path leads to now. */
  public static Object identity(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.fileKey() == null ? attributes.creationTime() : attributes.fileKey();
    } catch (IOException e) {
      return "missing";
    }
  }

  public static Path parent(Path file) {
    return requireNonNull(file.toAbsolutePath().getParent());
  }

  /** Words a failure to {@code verb} a file for a user. */
  public static WakeException failure(String verb, Path file, IOException cause) {
    String reason = String.valueOf(cause.getMessage());
    if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof FileAlreadyExistsException inTheWay) {
      reason = inTheWay.getFile() + " is in the way";
    } else if (cause instanceof FileSystemException other && other.getReason() != null) {
      reason = other.getReason();
    }
    return new WakeException(
        WakeException.Problem.FILE_ACCESS,
        "Cannot " + verb + " " + file + ": " + reason + ".",
        "Check the path, its permissions and the free disk space.",
        cause);
  }

  static Path draftOf(Path file) throws IOException {
    Path draft;
    do {
      draft =
          file.resolveSibling("." + file.getFileName() + "." + Long.toHexString(System.nanoTime()));
    } while (!createFile(draft));
    return draft;
  }

  private static void replace(Path file, byte[] bytes, boolean keepPermissions) throws IOException {
    Path draft = draftOf(file);
    try {
      Files.write(draft, bytes);
      if (keepPermissions && isPosix(file)) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static FileAttribute<?>[] permissions(Path path, String mode) {
    return isPosix(path)
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
