package dev.wake.hooks.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.internal.file.PrivateFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32;

/**
 * The bridges of one user: an address file each, and one lock file in which each holds a byte. The
 * lock decides who lives, since the system frees it however its holder dies.
 *
 * <p>A process must have only one of these open: closing a second would drop the first one's lock.
 */
final class Registry implements AutoCloseable {
  private static final String ADDRESS = ".address";

  private final Path folder;
  private final FileChannel locks;

  Registry(Path folder) throws IOException {
    this.folder = folder;
    PrivateFiles.createFolder(folder);
    this.locks = PrivateFiles.open(folder.resolve("lock"));
  }

  static String nameOf(String build, Place place) {
    return build + "@" + place.name();
  }

  Path addressFile(String name) {
    return folder.resolve(name + ADDRESS);
  }

  /** The lock of the bridge with this name, unless a process holds it. */
  Optional<FileLock> tryLock(String name) throws IOException {
    CRC32 position = new CRC32();
    position.update(name.getBytes(UTF_8));
    try {
      return Optional.ofNullable(locks.tryLock(position.getValue() >>> 1, 1, false));
    } catch (OverlappingFileLockException e) {
      return Optional.empty();
    }
  }

  /** The bridges that are alive, by name. The files of dead ones are cleared away. */
  Map<String, Address> alive() throws IOException {
    Map<String, Address> alive = new TreeMap<>();
    for (Path file : PrivateFiles.children(folder)) {
      String fileName = file.getFileName().toString();
      if (fileName.endsWith(ADDRESS)) {
        String name = fileName.substring(0, fileName.length() - ADDRESS.length());
        if (!clearIfDead(name)) {
          Address.read(file).ifPresent(address -> alive.put(name, address));
        }
      }
    }
    return alive;
  }

  boolean clearIfDead(String name) throws IOException {
    Optional<FileLock> free = tryLock(name);
    if (free.isPresent()) {
      try {
        Files.deleteIfExists(addressFile(name));
      } finally {
        free.get().release();
      }
    }
    return free.isPresent();
  }

  @Override
  public void close() throws IOException {
    locks.close();
  }
}
