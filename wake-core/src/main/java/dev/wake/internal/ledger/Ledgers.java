package dev.wake.internal.ledger;

import dev.wake.error.WakeException;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.project.Project;
import dev.wake.internal.redact.Redactor;
import dev.wake.store.EventStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The open ledgers of a process, one for each store. Thread-safe. */
public final class Ledgers implements AutoCloseable {
  private static final Duration QUIET = Duration.ofMillis(250);

  private final boolean longLived;
  private final Map<Path, Slot> slots = new HashMap<>();

  public Ledgers(boolean longLived) {
    this.longLived = longLived;
  }

  /** Whether a project has anything to read. Reading alone never creates a store. */
  public static boolean exists(Project project) {
    return Files.exists(project.store()) || project.safetyCopy().filter(Files::exists).isPresent();
  }

  /**
   * Lends a project's ledger, creating its store if there is none. A migration masks with {@code
   * redactor}.
   */
  public <T> T use(Project project, Redactor redactor, Function<Ledger, T> work) {
    Slot slot = acquire(project.store());
    try {
      return work.apply(slot.ledger(project, redactor));
    } finally {
      release(slot);
    }
  }

  /**
   * Settles the stores that have just fallen quiet, and lets go of those deleted or unused for a
   * while.
   */
  public void releaseIdle(Duration idle) {
    for (Slot slot : sortOut(idle)) {
      try {
        slot.settle();
      } catch (WakeException e) {
        // The next use of this store reports what is wrong with it.
      } finally {
        leave(slot);
      }
    }
  }

  /** Returns the slots to settle, each with one more user. */
  private synchronized List<Slot> sortOut(Duration idle) {
    List<Slot> quiet = new ArrayList<>();
    for (Slot slot : List.copyOf(slots.values())) {
      long unused = slot.users > 0 ? -1 : System.nanoTime() - slot.lastUsed;
      if (unused >= idle.toNanos() || (unused >= 0 && slot.isOutdated())) {
        retire(slot);
      } else if (unused >= QUIET.toNanos() && !slot.settled) {
        slot.settled = true;
        slot.users++;
        quiet.add(slot);
      }
    }
    return quiet;
  }

  @Override
  public synchronized void close() {
    List.copyOf(slots.values()).forEach(this::retire);
  }

  private synchronized Slot acquire(Path store) {
    Slot known = slots.get(store);
    if (known != null && known.isOutdated()) {
      retire(known);
    }
    Slot slot = slots.computeIfAbsent(store, Slot::new);
    slot.users++;
    return slot;
  }

  private synchronized void release(Slot slot) {
    slot.lastUsed = System.nanoTime();
    slot.settled = false;
    leave(slot);
  }

  private synchronized void leave(Slot slot) {
    slot.users--;
    if (slot.retired && slot.users == 0) {
      slot.close();
    }
  }

  private void retire(Slot slot) {
    slots.remove(slot.store);
    slot.retired = true;
    if (slot.users == 0) {
      slot.close();
    }
  }

  /** Which file a path leads to now. */
  private static Object identity(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.fileKey() == null ? attributes.creationTime() : attributes.fileKey();
    } catch (IOException e) {
      return "missing";
    }
  }

  private final class Slot {
    private final Path store;
    private volatile @Nullable Object openedFile;
    private volatile @Nullable EventStore openedStore;
    private @Nullable Ledger ledger;
    private int users;
    private long lastUsed;
    private boolean settled;
    private boolean retired;

    Slot(Path store) {
      this.store = store;
    }

    synchronized Ledger ledger(Project project, Redactor redactor) {
      if (ledger == null) {
        if (PrivateFiles.parent(store).endsWith(Project.FOLDER)) {
          Project.prepare(PrivateFiles.parent(store));
        }
        EventStore opened = Stores.open(store, longLived, redactor);
        try {
          ledger = new Ledger(opened, project.safetyCopy());
        } catch (RuntimeException e) {
          opened.close();
          throw e;
        }
        openedFile = identity(store);
        openedStore = opened;
      }
      return ledger;
    }

    /**
     * Whether the store was deleted or replaced, so that a write would go to a file with no name.
     */
    boolean isOutdated() {
      Object opened = openedFile;
      EventStore log = openedStore;
      return (opened != null && !opened.equals(identity(store)))
          || (log != null && log.isOutdated());
    }

    void settle() {
      Ledger open;
      synchronized (this) {
        open = ledger;
      }
      if (open != null) {
        open.store().settle();
      }
    }

    synchronized void close() {
      if (ledger != null) {
        ledger.close();
      }
    }
  }
}
