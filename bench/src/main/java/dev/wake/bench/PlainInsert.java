package dev.wake.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;

/** The baseline of {@code wake ingest}: puts each line of its input into a table, in batches. */
final class PlainInsert {
  private PlainInsert() {}

  public static void main(String[] arguments) throws IOException, SQLException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    try (Connection connection =
            DriverManager.getConnection(
                "jdbc:sqlite:plain.db?journal_mode=WAL&synchronous=NORMAL");
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE lines (id INTEGER PRIMARY KEY, line TEXT)");
      connection.setAutoCommit(false);
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO lines (line) VALUES (?)")) {
        int count = 0;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          insert.setString(1, line);
          insert.addBatch();
          if (++count % 1_000 == 0) {
            insert.executeBatch();
            connection.commit();
          }
        }
        insert.executeBatch();
        connection.commit();
      }
    }
  }
}
