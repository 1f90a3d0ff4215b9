package dev.wake.internal.sqlite;

import dev.wake.error.WakeException;
import dev.wake.internal.file.Patience;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteErrorCode;

/** The few JDBC idioms that the store needs. */
final class Sql {
  /** Reads the current row. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Work that uses the database. */
  interface Work<T> {
    T run() throws SQLException;
  }

  private interface Run<T> {
    T with(PreparedStatement statement) throws SQLException;
  }

  private Sql() {}

  static <T> List<T> query(
      Connection connection, String sql, Row<T> row, @Nullable Object... values)
      throws SQLException {
    return prepared(
        connection,
        sql,
        values,
        statement -> {
          try (ResultSet rows = statement.executeQuery()) {
            List<T> result = new ArrayList<>();
            while (rows.next()) {
              result.add(row.read(rows));
            }
            return result;
          }
        });
  }

  /** Runs a statement, and returns the number of rows that it changed. */
  static int execute(Connection connection, String sql, @Nullable Object... values)
      throws SQLException {
    return prepared(
        connection,
        sql,
        values,
        statement -> {
          if (!statement.execute()) {
            return statement.getUpdateCount();
          }
          statement.getResultSet().close();
          return 0;
        });
  }

  private static <T> T prepared(
      Connection connection, String sql, @Nullable Object[] values, Run<T> run)
      throws SQLException {
    ReusingConnection reusing =
        connection.isWrapperFor(ReusingConnection.class)
            ? connection.unwrap(ReusingConnection.class)
            : null;
    PreparedStatement statement =
        reusing == null ? connection.prepareStatement(sql) : reusing.take(sql);
    boolean kept = false;
    try {
      bind(statement, values);
      T result = run.with(statement);
      if (reusing != null) {
        reusing.keep(sql, statement);
        kept = true;
      }
      return result;
    } finally {
      if (!kept) {
        discard(statement);
      }
    }
  }

  private static void discard(PreparedStatement statement) {
    try {
      statement.close();
    } catch (SQLException e) {
      // Closing repeats the statement's own error, which is on its way already.
    }
  }

  /** The one number that a query gives, or 0 if it gives none. */
  static long number(Connection connection, String sql, @Nullable Object... values)
      throws SQLException {
    return query(connection, sql, row -> row.getLong(1), values).stream().findFirst().orElse(0L);
  }

  static void batch(PreparedStatement statement, @Nullable Object... values) throws SQLException {
    bind(statement, values);
    statement.addBatch();
  }

  static <T> T inTransaction(Connection connection, Work<T> work) throws SQLException {
    // Take the write lock before reading: if another process commits between our read and our
    // write, SQLite fails the write at once instead of waiting out busy_timeout.
    execute(connection, "BEGIN IMMEDIATE");
    try {
      T result = work.run();
      execute(connection, "COMMIT");
      return result;
    } catch (SQLException | RuntimeException | Error e) {
      try {
        execute(connection, "ROLLBACK");
      } catch (SQLException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
  }

  /** Tries work again for as long as it meets a lock and the patience lasts. */
  static <T> T patiently(Patience patience, Work<T> work) throws SQLException {
    while (true) {
      try {
        return work.run();
      } catch (SQLException e) {
        if (!isBusy(e) || !patience.pause()) {
          throw e;
        }
      }
    }
  }

  static boolean isBusy(SQLException e) {
    return has(e, SQLiteErrorCode.SQLITE_BUSY) || has(e, SQLiteErrorCode.SQLITE_LOCKED);
  }

  static WakeException busy(Path file, @Nullable SQLException cause) {
    return new WakeException(
        WakeException.Problem.STORE_BUSY,
        "Another process is holding " + file + " locked.",
        "Retry in a moment, or end the program that has it open.",
        cause);
  }

  /** Words a database failure for a user. */
  static WakeException explain(SQLException e, Path file) {
    if (isBusy(e)) {
      return busy(file, e);
    }
    if (has(e, SQLiteErrorCode.SQLITE_CORRUPT)
        || has(e, SQLiteErrorCode.SQLITE_NOTADB)
        || String.valueOf(e.getMessage()).contains("unsupported file format")) {
      return new WakeException(
          WakeException.Problem.STORE_DAMAGED,
          file + " is damaged, and was left untouched.",
          "Run `wake doctor --repair`.",
          e);
    }
    return new WakeException(
        WakeException.Problem.FILE_ACCESS,
        "Cannot use " + file + ": " + e.getMessage(),
        "Check its permissions and the free disk space, and retry.",
        e);
  }

  private static boolean has(SQLException e, SQLiteErrorCode code) {
    return (e.getErrorCode() & 0xff) == code.code;
  }

  private static void bind(PreparedStatement statement, @Nullable Object... values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
  }
}
