package dev.wake.internal.sqlite;

import dev.wake.error.WakeException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** The layout of the database, and its version. */
public final class SqliteFormat {
  /** Kept in {@code PRAGMA user_version}. The Python tool's layout counts as version 1. */
  public static final int VERSION = 2;

  private static final List<String> LAYOUT =
      List.of(
          """
          CREATE TABLE events (
            sequence_id INTEGER PRIMARY KEY,
            event_id TEXT NOT NULL UNIQUE DEFAULT (lower(hex(randomblob(16)))),
            timestamp TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%f000Z', 'now')),
            type TEXT NOT NULL,
            provider TEXT NOT NULL DEFAULT 'unknown',
            session_id TEXT,
            subagent_id TEXT,
            branch TEXT,
            worktree TEXT,
            subject TEXT,
            payload TEXT NOT NULL)\
          """,
          "CREATE INDEX events_by_subject ON events (subject, session_id) WHERE subject IS NOT"
              + " NULL",
          "CREATE INDEX events_but_calls ON events (sequence_id, type) WHERE type <> 'tool_called'",
          """
          CREATE TRIGGER prevent_event_update BEFORE UPDATE ON events
          BEGIN SELECT RAISE(ABORT, 'events are immutable'); END\
          """,
          """
          CREATE TRIGGER prevent_event_delete BEFORE DELETE ON events
          BEGIN SELECT RAISE(ABORT, 'events are immutable'); END\
          """,
          // INSERT OR REPLACE deletes the old row without firing a delete trigger.
          """
          CREATE TRIGGER prevent_event_replace BEFORE INSERT ON events
          WHEN EXISTS (SELECT 1 FROM events WHERE event_id = NEW.event_id OR sequence_id = NEW.sequence_id)
          BEGIN SELECT RAISE(IGNORE); END\
          """,
          """
          CREATE TABLE snapshots (
            position INTEGER PRIMARY KEY, reducer_version INTEGER NOT NULL, body BLOB NOT NULL)\
          """,
          """
          CREATE VIRTUAL TABLE item_search USING fts5 (
            event_id UNINDEXED, text, detail, tokenize = 'porter unicode61 remove_diacritics 2')\
          """,
          "PRAGMA user_version = " + VERSION);

  private SqliteFormat() {}

  /** Lays out an empty database. One in any other format is refused before anything is written. */
  static void prepare(Connection connection, Path file) throws SQLException {
    if (isCurrent(connection, file)) {
      return;
    }
    Sql.execute(connection, "PRAGMA journal_mode = WAL");
    Sql.inTransaction(
        connection,
        () -> {
          if (!isCurrent(connection, file)) {
            for (String statement : LAYOUT) {
              Sql.execute(connection, statement);
            }
          }
          return true;
        });
  }

  /** Refuses a database that a newer wake has migrated since it was opened. */
  static void requireReadable(Connection connection, Path file) throws SQLException {
    requireNotNewer(
        Sql.query(connection, "PRAGMA user_version", row -> row.getInt(1)).get(0), file);
  }

  private static boolean isCurrent(Connection connection, Path file) throws SQLException {
    // One statement, so that both are from before or after another process lays the database out.
    int[] found =
        Sql.query(
                connection,
                "SELECT user_version, (SELECT count(*) FROM sqlite_master) FROM"
                    + " pragma_user_version",
                row -> new int[] {row.getInt(1), row.getInt(2)})
            .get(0);
    requireNotNewer(found[0], file);
    if (found[0] != VERSION && found[1] > 0) {
      throw new WakeException(
          WakeException.Problem.STORE_FORMAT,
          file + " is a database of the Python tool or of another program, and was left untouched.",
          "Move it aside, or set WAKE_STORE to another file.");
    }
    return found[0] == VERSION;
  }

  private static void requireNotNewer(int version, Path file) {
    if (version > VERSION) {
      throw new WakeException(
          WakeException.Problem.STORE_FORMAT,
          file
              + " has store format "
              + version
              + ", which is newer than this wake's "
              + VERSION
              + ", and was left untouched.",
          "Upgrade wake.");
    }
  }
}
