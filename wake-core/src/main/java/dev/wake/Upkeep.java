package dev.wake;

import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.event.PastEvent;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.file.ForgivingReader;
import dev.wake.internal.input.Payloads;
import dev.wake.internal.ledger.Forgetting;
import dev.wake.internal.ledger.Ledger;
import dev.wake.internal.ledger.PastRecorder;
import dev.wake.internal.ledger.Repair;
import dev.wake.internal.ledger.Spool;
import dev.wake.internal.ledger.Stores;
import dev.wake.internal.ledger.Workspace;
import dev.wake.internal.project.NoHooksMark;
import dev.wake.internal.redact.EventMask;
import dev.wake.internal.sqlite.SqliteFormat;
import dev.wake.internal.text.Json;
import dev.wake.status.ProjectStatus;
import dev.wake.store.EventStore;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Moves events in and out, and looks after the store. Get it from {@link Wake#upkeep()}. */
public final class Upkeep {
  private static final int BATCH = 1_000;
  private static final int BATCH_CHARACTERS = 4 << 20;
  private static final int MAX_DAMAGED_LINES = 100_000;

  /**
   * The outcome of an import.
   *
   * @param known events that the store had already
   * @param damagedLines where the input held something that is not an event
   * @param guessedEncoding whether it was not Unicode, and was read as Windows-1252
   */
  public record Imported(
      long added, long known, List<Long> damagedLines, boolean guessedEncoding) {}

  /**
   * The outcome of a repair.
   *
   * @param events how many the new store holds
   * @param fromCopy those of them that only the copy in the git directory had
   * @param fromSpool those of them that were waiting
   * @param kept the damaged file
   */
  public record Repaired(long events, long fromCopy, long fromSpool, Path kept) {}

  /**
   * The outcome of forgetting.
   *
   * @param id the item's, or else the event's or the session's
   * @param deleted damaged files and drafts, which cannot be erased in part
   * @param alsoIn the ids of other items that say the same, and were left as they are
   * @param inGit the shared files that held it, whose earlier commits still do
   */
  public record Forgotten(String id, List<Path> deleted, List<String> alsoIn, List<Path> inGit) {}

  private final Workspace space;

  Upkeep(Workspace space) {
    this.space = space;
  }

  /**
   * Adds the events of a JSON Lines stream, wake's own or the Python tool's. Importing twice adds
   * nothing.
   */
  public Imported importEvents(InputStream in) {
    List<Long> damaged = new ArrayList<>();
    List<Event> batch = new ArrayList<>();
    long read = 0;
    long added = 0;
    long held = 0;
    try (Payloads records = Payloads.from(in, Optional.empty())) {
      for (Optional<Payloads.Frame> next = records.next();
          next.isPresent();
          next = records.next()) {
        long line = next.get().line();
        String text = next.get().text();
        Optional<Event> event =
            !next.get().whole() || (records.guessedEncoding() && ForgivingReader.looksGarbled(text))
                ? Optional.empty()
                : EventJson.read(Json.parseOrMissing(text));
        event.ifPresentOrElse(batch::add, () -> damaged.add(line));
        read += event.isPresent() ? 1 : 0;
        held += text.length();
        if (batch.size() == BATCH || held > BATCH_CHARACTERS) {
          added += flush(batch);
          held = 0;
        }
        if (damaged.size() > MAX_DAMAGED_LINES) {
          throw WakeException.badInput(
              "The import stopped at line "
                  + line
                  + ", over the limit of 100,000 lines that hold no event.",
              "Check that it is a JSON Lines file of events.");
        }
      }
      added += flush(batch);
      return new Imported(added, read - added, List.copyOf(damaged), records.guessedEncoding());
    }
  }

  /**
   * Stores the messages and tool calls that {@code source} hands to its argument, but for those
   * that a hook or an earlier import stored. Returns how many were new.
   */
  public long importPast(Consumer<Consumer<PastEvent>> source) {
    return new PastRecorder(space).record(source);
  }

  /** Hands over every event as a line of JSON, oldest first; or only those that are not private. */
  public void export(boolean smartOnly, Consumer<String> lines) {
    boolean unused =
        space.read(
            ledger -> {
              Stream<Event> events = smartOnly ? shareable(ledger) : ledger.events();
              events.forEach(event -> lines.accept(Json.compact(EventJson.write(event))));
              return true;
            },
            false);
  }

  /**
   * Where the store is, or will be: a file's path, or a database's address without its password.
   */
  public String store() {
    return space.project().storeName();
  }

  /** The format that this release writes. */
  public int currentFormat() {
    return SqliteFormat.VERSION;
  }

  /** The store's format, without migrating it. Empty if there is no store. */
  public OptionalInt storedFormat() {
    return Stores.formatOf(space.project());
  }

  /**
   * Backs an older store up and migrates it, as any first use does. Returns the backup, if there
   * was need.
   */
  public Optional<Path> migrate() {
    Optional<Path> backup =
        storedFormat().orElse(currentFormat()) < currentFormat()
            ? Optional.of(Stores.freeBackupPath(space.project().store()))
            : Optional.empty();
    ProjectStatus unused = space.status();
    return backup;
  }

  /**
   * Makes the search index and the snapshot anew from the log. {@code progress} hears how many
   * events are done.
   */
  public ProjectStatus rebuild(LongConsumer progress) {
    return space.read(ledger -> ledger.rebuild(progress), ProjectStatus.empty());
  }

  /** Reads the whole store, and says what is damaged. */
  public List<String> verify() {
    return space.read(ledger -> ledger.store().damage(true), List.of());
  }

  /**
   * Saves every readable event of a damaged store into a new one, and keeps the old file. Other
   * processes may have the store open. Empty if it is not damaged; the spool is drained either way.
   */
  public Optional<Repaired> repair() {
    return new Repair(space).run();
  }

  /**
   * Erases the text of an item, of any one event, or of a session's private events, from every file
   * that wake keeps, and leaves a tombstone. Unconfirmed proposals go with the messages that they
   * quote. It cannot be undone. After a failure, calling it again finishes the work.
   */
  public Forgotten forget(String id) {
    return new Forgetting(space).run(id);
  }

  /** A sentence on the events that wait in the spool, if any do. */
  public Optional<String> waiting() {
    return new Spool(space.project()).describe();
  }

  /** Whether hooks are to do anything in this project. */
  public boolean hooksEnabled() {
    return !new NoHooksMark(space.project()).isSet();
  }

  public void enableHooks(boolean enabled) {
    new NoHooksMark(space.project()).set(!enabled);
  }

  private static Stream<Event> shareable(Ledger ledger) {
    // The status is read last, so that it knows every item of these events.
    List<EventStore.Stored> smart = ledger.store().readSmart(0);
    Set<String> unconfirmed = Proposals.privateEvents(ledger.status());
    return smart.stream()
        .map(EventStore.Stored::event)
        .filter(event -> !unconfirmed.contains(event.id()));
  }

  private int flush(List<Event> batch) {
    List<Event> events = batch.stream().map(new EventMask(space.redactor())::event).toList();
    batch.clear();
    return events.isEmpty()
        ? 0
        : space
            .ledgers()
            .use(
                space.project(),
                space.redactor(),
                ledger -> {
                  int added = ledger.commit(state -> events).size();
                  ledger.protect();
                  return added;
                });
  }
}
