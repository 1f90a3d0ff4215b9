package dev.wake.internal.sqlite;

import dev.wake.event.Event;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Json;
import dev.wake.store.EventStore;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteDataSource;

/** The log as a SQLite database in WAL mode. */
public final class SqliteStore implements EventStore {

  // Creating the file opens and closes it, which would drop the POSIX locks that SQLite holds on it
  // for another thread of this process.
  private static final Object CREATION = new Object();

  private final Path file;
  private final Connections connections;

  // Writers in this process queue here, and not in SQLite's busy handler, which sleeps and polls.
  private final ReentrantLock writeLock = new ReentrantLock(true);
  private @Nullable Connection writing;

  private SqliteStore(Path file, Connections connections) {
    this.file = file;
    this.connections = connections;
  }

  /** Opens a store, and makes it if it is missing. A long-lived process wants it pooled. */
  public static SqliteStore open(Path file, boolean pooled) {
    return open(file, pooled, Redactor.BUILT_IN);
  }

  /** The same, with what masks the events of a store that has to be migrated. */
  public static SqliteStore open(Path file, boolean pooled, Redactor redactor) {
    try {
      synchronized (CREATION) {
        PrivateFiles.createFolder(PrivateFiles.parent(file));
        PrivateFiles.createFile(file);
      }
      SQLiteDataSource source = Connections.source(file);
      Connection first = connect(source, file, redactor);
      if (!pooled) {
        return new SqliteStore(file, new Connections.Single(first));
      }
      try (first) {
        return new SqliteStore(file, new Connections.Pooled(source));
      }
    } catch (IOException e) {
      throw PrivateFiles.failure("create", file, e);
    } catch (SQLException e) {
      throw Sql.explain(e, file);
    }
  }

  private static Connection connect(SQLiteDataSource source, Path file, Redactor redactor)
      throws SQLException {
    long deadline = System.nanoTime() + Connections.LOCK_WAIT.toNanos();
    while (true) {
      Connection connection = source.getConnection();
      try {
        SqliteFormat.prepare(connection, file, redactor);
        return connection;
      } catch (SQLException | RuntimeException e) {
        connection.close();
        // Two processes that turn WAL on at once get SQLITE_BUSY without any waiting.
        if (!(e instanceof SQLException refusal && Sql.isBusy(refusal))
            || System.nanoTime() > deadline) {
          throw e;
        }
        LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
      }
    }
  }

  @Override
  public List<Event> append(Supplier<List<Event>> decide) {
    return write(
        connection -> {
          List<Event> added = new ArrayList<>();
          for (Event event : decide.get()) {
            if (EventRows.insert(connection, event)) {
              added.add(event);
            }
          }
          return added;
        });
  }

  @Override
  public List<Stored> read(long after, int limit) {
    return use(
        connection -> {
          SqliteFormat.requireReadable(connection, file);
          return Sql.query(
              connection,
              EventRows.SELECT + "WHERE sequence_id > ? ORDER BY sequence_id LIMIT ?",
              EventRows::stored,
              after,
              limit);
        });
  }

  @Override
  public List<Stored> readSmart(long after) {
    String types = Json.compact(Json.array(EventTypes.PRIVATE));
    return select(
        "INDEXED BY events_but_calls WHERE type <> 'tool_called' AND sequence_id > ?"
            + " AND type NOT IN (SELECT value FROM json_each(?)) ORDER BY sequence_id",
        after,
        types);
  }

  @Override
  public Optional<Stored> find(String eventId) {
    return select("WHERE event_id = ?", eventId).stream().findFirst();
  }

  @Override
  public boolean hasSubject(String subject) {
    return !select("WHERE subject = ? LIMIT 1", subject).isEmpty();
  }

  @Override
  public Optional<Event> latest(String subject, String session) {
    return select(
            "WHERE subject = ? AND session_id = ? ORDER BY sequence_id DESC LIMIT 1",
            subject,
            session)
        .stream()
        .findFirst()
        .map(Stored::event);
  }

  @Override
  public List<String> search(String query) {
    return use(connection -> SearchIndex.search(connection, query));
  }

  @Override
  public void reindex() {
    boolean unused =
        write(
            connection -> {
              Sql.execute(connection, "DROP TABLE IF EXISTS item_search");
              Sql.execute(connection, SearchIndex.TABLE);
              for (Stored stored : readSmart(0)) {
                SearchIndex.add(connection, stored.event());
              }
              return true;
            });
  }

  @Override
  public List<String> damage(boolean thorough) {
    return !thorough
        ? List.of()
        : use(
                connection ->
                    Sql.query(connection, "PRAGMA integrity_check(3)", row -> row.getString(1)))
            .stream()
            .filter(finding -> !finding.equals("ok"))
            .map(finding -> file + " is damaged: " + finding)
            .toList();
  }

  @Override
  public Optional<Snapshot> snapshot() {
    return use(
            connection ->
                Sql.query(
                    connection,
                    "SELECT position, reducer_version, body FROM snapshots WHERE length(body) > 0"
                        + " AND position <= (SELECT max(sequence_id) FROM events)",
                    row -> new Snapshot(row.getLong(1), row.getInt(2), row.getBytes(3))))
        .stream()
        .findFirst();
  }

  @Override
  public void save(Snapshot snapshot) {
    if (!writeLock.tryLock()) {
      return;
    }
    try {
      connections.lend(connection -> saveUnlessBusy(connection, snapshot));
    } catch (SQLException e) {
      throw Sql.explain(e, file);
    } finally {
      writeLock.unlock();
    }
  }

  @Override
  public void settle() {
    int unused = use(connection -> Sql.execute(connection, "PRAGMA wal_checkpoint(PASSIVE)"));
  }

  @Override
  public void close() {
    try {
      connections.close();
    } catch (SQLException e) {
      throw Sql.explain(e, file);
    }
  }

  private static boolean saveUnlessBusy(Connection connection, Snapshot snapshot)
      throws SQLException {
    Sql.execute(connection, "PRAGMA busy_timeout = 50");
    try {
      return Sql.inTransaction(
          connection,
          () -> {
            Sql.execute(connection, "DELETE FROM snapshots");
            Sql.execute(
                connection,
                "INSERT INTO snapshots VALUES (?, ?, ?)",
                snapshot.position(),
                snapshot.reducerVersion(),
                snapshot.body());
            return true;
          });
    } catch (SQLException e) {
      if (Sql.isBusy(e)) {
        return false;
      }
      throw e;
    } finally {
      Sql.execute(connection, "PRAGMA busy_timeout = " + Connections.LOCK_WAIT.toMillis());
    }
  }

  private List<Stored> select(String condition, Object... values) {
    return use(
        connection ->
            Sql.query(connection, EventRows.SELECT + condition, EventRows::stored, values));
  }

  private <T> T use(Connections.Use<T> use) {
    try {
      Connection own = writeLock.isHeldByCurrentThread() ? writing : null;
      return own != null ? use.with(own) : connections.lend(use);
    } catch (SQLException e) {
      throw Sql.explain(e, file);
    }
  }

  private <T> T write(Connections.Use<T> use) {
    acquireWriteLock();
    try {
      return connections.lend(
          connection ->
              Sql.inTransaction(
                  connection,
                  () -> {
                    SqliteFormat.requireReadable(connection, file);
                    writing = connection;
                    return use.with(connection);
                  }));
    } catch (SQLException e) {
      throw Sql.explain(e, file);
    } finally {
      writing = null;
      writeLock.unlock();
    }
  }

  private void acquireWriteLock() {
    try {
      if (writeLock.tryLock(Connections.LOCK_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw Sql.busy(file, null);
  }
}
