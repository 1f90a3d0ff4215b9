package dev.wake.internal.sqlite;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;
import org.sqlite.SQLiteOpenMode;

/** Lends connections to one database. */
interface Connections extends AutoCloseable {
  /** How long a write waits for another process's lock. */
  Duration LOCK_WAIT = Duration.ofSeconds(5);

  /** Work that needs a connection. */
  interface Use<T> {
    T with(Connection connection) throws SQLException;
  }

  <T> T lend(Use<T> use) throws SQLException;

  @Override
  void close() throws SQLException;

  static SQLiteDataSource source(Path file) {
    SQLiteConfig config = new SQLiteConfig();
    config.setBusyTimeout((int) LOCK_WAIT.toMillis());
    config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
    config.setJournalSizeLimit(4 << 20);
    config.setGetGeneratedKeys(false);
    config.setOpenMode(SQLiteOpenMode.OPEN_URI);
    SQLiteDataSource source = new SQLiteDataSource(config);
    // As a URI, because the driver reads a bare path's "?" as the start of its own options. "rw"
    // keeps a pool from making a deleted store anew.
    source.setUrl("jdbc:sqlite:" + file.toUri().toASCIIString() + "?mode=rw");
    return source;
  }

  /** One connection that callers take in turn, which is the quickest to open. */
  final class Single implements Connections {
    private final Connection connection;

    Single(Connection connection) {
      this.connection = connection;
    }

    @Override
    public synchronized <T> T lend(Use<T> use) throws SQLException {
      return use.with(connection);
    }

    @Override
    public synchronized void close() throws SQLException {
      connection.close();
    }
  }

  /** A pool, so that in a long-lived process reads go on while a write waits for its lock. */
  final class Pooled implements Connections {
    private final HikariDataSource pool;

    Pooled(SQLiteDataSource source) {
      HikariConfig config = new HikariConfig();
      config.setDataSource(source);
      config.setPoolName("wake");
      config.setMinimumIdle(1);
      config.setMaximumPoolSize(4);
      config.setIdleTimeout(Duration.ofMinutes(1).toMillis());
      config.setConnectionTimeout(LOCK_WAIT.toMillis());
      pool = new HikariDataSource(config);
    }

    @Override
    public <T> T lend(Use<T> use) throws SQLException {
      try (Connection connection = pool.getConnection()) {
        return use.with(connection);
      }
    }

    @Override
    public void close() {
      pool.close();
    }
  }
}
