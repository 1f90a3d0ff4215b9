package dev.wake.internal.sqlite;

import dev.wake.event.HistoryEntry;
import dev.wake.event.HistoryQuery;
import dev.wake.internal.search.HistoryEntries;
import dev.wake.internal.search.Period;
import dev.wake.internal.search.Ranking;
import dev.wake.internal.search.SearchText;
import dev.wake.store.EventStore;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers one query from the tables of {@link HistoryIndex}. */
final class HistorySearch implements Ranking.Index<SQLException> {
  /** Of a frequent stem only the newest entries are ranked, and as many messages. */
  private static final int MAX_MATCHES = 2_000;

  private static final String PLACE = "SELECT e.position, session, turn, length, asks FROM ";

  /** Reads the event at a position. */
  interface Log {
    List<EventStore.Stored> at(long position) throws SQLException;
  }

  private final Connection connection;
  private final HistoryQuery query;
  private final Log log;
  private final StringBuilder conditions = new StringBuilder();
  private final List<Object> values = new ArrayList<>();

  HistorySearch(Connection connection, HistoryQuery query, Log log) throws SQLException {
    this.connection = connection;
    this.query = query;
    this.log = log;
    query.since().ifPresent(time -> require("time >= ?", HistoryIndex.micros(time)));
    query.until().ifPresent(time -> require("time <= ?", HistoryIndex.micros(time)));
    if (query.session().isPresent()) {
      require(among("session", sessions(query.session().get())));
    }
    query
        .file()
        .map(file -> file.replaceFirst("(?<=.)/+$", ""))
        .filter(file -> !file.equals(".") && !file.isEmpty())
        .ifPresent(
            file ->
                // "0" is the character after "/".
                require(
                    "e.position IN (SELECT position FROM history_files WHERE file = ? OR (file > ?"
                        + " AND file < ?))",
                    file,
                    file + "/",
                    file + "0"));
    if (!query.kinds().isEmpty()) {
      require(among("kind", query.kinds().stream().map(HistoryIndex::number).toList()));
    }
    if (query.failed()) {
      require("failed");
    }
    if (query.changed()) {
      require("changed");
    }
  }

  /** Without text, an entry's score is its time. */
  List<Ranking.Scored> find(Instant now) throws SQLException {
    String text = query.text().orElse("");
    if (!text.isBlank()) {
      return Ranking.best(this, text, now, query.limit());
    }
    List<Ranking.Scored> newest = new ArrayList<>();
    for (Ranking.Place place :
        places("history_entries e WHERE true", "time DESC, e.position DESC", query.limit())) {
      entry(place.position())
          .ifPresent(
              entry -> newest.add(new Ranking.Scored(entry, (double) entry.time().toEpochMilli())));
    }
    return newest;
  }

  @Override
  public Ranking.Size size() throws SQLException {
    return new Ranking.Size(
        Sql.number(connection, "SELECT entries FROM history_progress"),
        Sql.number(connection, "SELECT max(id) FROM history_sessions"));
  }

  @Override
  public Ranking.Matches with(List<String> stems) throws SQLException {
    return matching(stems.stream().map(SearchText::quoted).collect(Collectors.joining(" AND ")));
  }

  @Override
  public Ranking.Matches startingWith(String stem) throws SQLException {
    return matching(SearchText.quoted(stem) + "*");
  }

  @Override
  public Optional<String> commonest(Set<String> stems) throws SQLException {
    return new Vocabulary(connection, "history_search").commonest(stems);
  }

  @Override
  public Ranking.Matches during(List<Period> periods) throws SQLException {
    long count = 0;
    List<Ranking.Place> places = new ArrayList<>();
    for (Period period : periods) {
      String source = "history_entries e WHERE time >= ? AND time < ?";
      Object[] ends = {HistoryIndex.micros(period.start()), HistoryIndex.micros(period.end())};
      count += Sql.number(connection, "SELECT count(*) FROM " + source, ends);
      places.addAll(places(source, "turn = 0, time DESC", MAX_MATCHES, ends));
    }
    return new Ranking.Matches(count, places);
  }

  @Override
  public Optional<Ranking.Place> next(Ranking.Place message) throws SQLException {
    return places(
            "history_entries e WHERE session = ? AND turn = ? AND time >= (SELECT time FROM"
                + " history_entries WHERE position = ?)",
            "time",
            1,
            message.session(),
            message.turn() + 1,
            message.position())
        .stream()
        .findFirst();
  }

  @Override
  public Optional<HistoryEntry> entry(long position) throws SQLException {
    return log.at(position).stream()
        .findFirst()
        .flatMap(stored -> HistoryEntries.of(stored.event()));
  }

  private Ranking.Matches matching(String match) throws SQLException {
    String source =
        "history_search s CROSS JOIN history_entries e ON e.position = s.rowid WHERE history_search"
            + " MATCH ?";
    long count =
        Sql.number(
            connection, "SELECT count(*) FROM history_search WHERE history_search MATCH ?", match);
    List<Ranking.Place> places = places(source, "s.rowid DESC", MAX_MATCHES, match);
    if (places.size() == MAX_MATCHES) {
      // Tool calls are many, and would crowd the messages out.
      places.addAll(
          places(source, "s.rowid DESC", MAX_MATCHES, match + " AND " + HistoryIndex.MESSAGE));
    }
    return new Ranking.Matches(count, places.stream().distinct().toList());
  }

  private List<Ranking.Place> places(String source, String order, int limit, Object... first)
      throws SQLException {
    return Sql.query(
        connection,
        PLACE + source + conditions + " ORDER BY " + order + " LIMIT " + limit,
        row ->
            new Ranking.Place(
                row.getLong(1), row.getLong(2), row.getInt(3), row.getInt(4), row.getBoolean(5)),
        Stream.concat(Stream.of(first), values.stream()).toArray());
  }

  /** The session with an id, or else those whose ids start with it. */
  private List<Long> sessions(String id) throws SQLException {
    String select = "SELECT id FROM history_sessions WHERE name BETWEEN ? AND ?";
    List<Long> exact = Sql.query(connection, select, row -> row.getLong(1), id, id);
    return exact.isEmpty()
        ? Sql.query(
            connection,
            select,
            row -> row.getLong(1),
            id,
            id + Character.toString(Character.MAX_CODE_POINT))
        : exact;
  }

  private void require(String condition, Object... bound) {
    conditions.append(" AND ").append(condition);
    values.addAll(List.of(bound));
  }

  private static String among(String column, List<? extends Number> numbers) {
    return numbers.stream()
        .map(String::valueOf)
        .collect(Collectors.joining(", ", column + " IN (", ")"));
  }
}
