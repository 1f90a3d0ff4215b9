package dev.wake.internal.sqlite;

import dev.wake.event.Event;
import dev.wake.internal.search.SearchText;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.sqlite.SQLiteDataSource;

/**
 * The FTS5 index of the Smart Events: a table of the SQLite store, or a database in memory for a
 * store without one.
 */
public final class SearchIndex implements AutoCloseable {
  static final String TABLE =
      "CREATE VIRTUAL TABLE item_search USING fts5 (event_id UNINDEXED, text, detail, tokenize ="
          + " 'porter unicode61 remove_diacritics 2')";

  private final Path store;
  private final Connection memory;

  /** An empty index in memory. The store is only named in errors. */
  public SearchIndex(Path store) {
    this.store = store;
    try {
      SQLiteDataSource source = new SQLiteDataSource();
      source.setUrl("jdbc:sqlite::memory:");
      memory = source.getConnection();
      Sql.execute(memory, TABLE);
    } catch (SQLException e) {
      throw Sql.explain(e, store);
    }
  }

  /** Adds some events, and then searches. */
  public List<String> searchWith(List<Event> more, String query) {
    try {
      for (Event event : more) {
        add(memory, event);
      }
      return search(memory, query);
    } catch (SQLException e) {
      throw Sql.explain(e, store);
    }
  }

  @Override
  public void close() {
    try {
      memory.close();
    } catch (SQLException e) {
      throw Sql.explain(e, store);
    }
  }

  static void add(Connection connection, Event event) throws SQLException {
    Optional<SearchText.Document> document = SearchText.document(event);
    if (document.isPresent()) {
      Sql.execute(
          connection,
          "INSERT INTO item_search VALUES (?, ?, ?)",
          event.id(),
          document.get().text(),
          document.get().detail());
    }
  }

  static List<String> search(Connection connection, String query) throws SQLException {
    for (String match : SearchText.queries(query)) {
      List<String> ids =
          Sql.query(
              connection,
              "SELECT event_id FROM item_search WHERE item_search MATCH ? ORDER BY"
                  + " bm25(item_search, 0, 3, 1), rowid DESC",
              row -> row.getString(1),
              match);
      if (!ids.isEmpty()) {
        return ids;
      }
    }
    return List.of();
  }
}
