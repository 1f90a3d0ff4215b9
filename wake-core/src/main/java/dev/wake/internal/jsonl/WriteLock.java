package dev.wake.internal.jsonl;

import dev.wake.error.WakeException;
import dev.wake.internal.file.Patience;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.project.RealPaths;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/** Keeps other threads and processes from writing to one store. */
public final class WriteLock {

  // A file lock belongs to the whole process, and closing any channel to the file drops it.
  private static final Map<Path, ReentrantLock> IN_THIS_PROCESS = new ConcurrentHashMap<>();

  /** Work that may fail on a file. */
  public interface Work<T> {
    T run() throws IOException;
  }

  private WriteLock() {}

  public static <T> T holding(Path store, Work<T> work) throws IOException {
    ReentrantLock threads =
        IN_THIS_PROCESS.computeIfAbsent(RealPaths.of(store), path -> new ReentrantLock(true));
    if (threads.isHeldByCurrentThread()) {
      return work.run();
    }
    Patience patience = Patience.current();
    if (!patience.acquire(threads)) {
      throw busy(store);
    }
    try (FileChannel processes = PrivateFiles.open(Path.of(store + ".lock"))) {
      while (processes.tryLock() == null) {
        if (!patience.pause()) {
          throw busy(store);
        }
      }
      return work.run();
    } finally {
      threads.unlock();
    }
  }

  private static WakeException busy(Path store) {
    return new WakeException(
        WakeException.Problem.STORE_BUSY,
        "Another process is holding " + store + " locked.",
        "Retry in a moment.");
  }
}
