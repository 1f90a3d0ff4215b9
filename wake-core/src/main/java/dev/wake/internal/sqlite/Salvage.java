package dev.wake.internal.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Event;
import dev.wake.internal.fact.EventJson;
import dev.wake.internal.text.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Finds the events in a damaged database. SQLite gives up at the first bad page, so this looks at
 * every page by itself, and takes each row that has the shape of an event. It needs neither the
 * header nor the schema.
 */
public final class Salvage {
  private static final int TABLE_LEAF = 0x0d;
  private static final int LEAF_HEADER = 8;
  private static final int MAX_ROW_BYTES = 64 << 20;

  /** The columns of {@code events} after the row's number, by their keys in an export. */
  private static final List<String> COLUMNS =
      List.of(
          "event_id",
          "timestamp",
          "type",
          "provider",
          "session_id",
          "subagent_id",
          "branch",
          "worktree",
          "subject",
          "payload",
          "author",
          "extra");

  private record Cell(long rowId, long page, int offset) {}

  private final RawPages pages;

  private Salvage(RawPages pages) {
    this.pages = pages;
  }

  /** Hands over the events in their order. One may come twice, since free pages hold old copies. */
  public static void read(Path file, Consumer<Event> events) throws IOException {
    try (RawPages pages = new RawPages(file)) {
      Salvage salvage = new Salvage(pages);
      for (Cell cell : salvage.cells()) {
        salvage.event(cell).ifPresent(events);
      }
    }
  }

  private List<Cell> cells() throws IOException {
    List<Cell> cells = new ArrayList<>();
    for (long number : pages.numbers()) {
      ByteBuffer page = pages.page(number);
      int count = page.get(0) == TABLE_LEAF ? Short.toUnsignedInt(page.getShort(3)) : 0;
      for (int i = 0; i < Math.min(count, (pages.size() - LEAF_HEADER) / 2); i++) {
        int offset = Short.toUnsignedInt(page.getShort(LEAF_HEADER + 2 * i));
        // Two varints take at most 18 bytes, and no event is shorter than that.
        if (offset >= LEAF_HEADER && offset + 18 <= pages.size()) {
          long unused = varint(page.position(offset));
          cells.add(new Cell(varint(page), number, offset));
        }
      }
    }
    cells.sort(Comparator.comparingLong(Cell::rowId));
    return cells;
  }

  private Optional<Event> event(Cell cell) throws IOException {
    try {
      List<String> texts = texts(row(cell));
      if (texts.size() != COLUMNS.size() + 1) {
        // The Python tool keeps the whole record in one column.
        return texts.stream()
            .filter(text -> text.startsWith("{"))
            .flatMap(text -> EventJson.read(Json.parseOrMissing(text)).stream())
            .findFirst();
      }
      ObjectNode json = Json.object();
      for (int i = 0; i < COLUMNS.size(); i++) {
        json.put(COLUMNS.get(i), texts.get(i + 1));
      }
      Optional<String> extra = Json.text(json, "extra");
      return EventJson.read(json).map(event -> Event.builder().from(event).extra(extra).build());
    } catch (BufferUnderflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException
        | CharacterCodingException e) {
      return Optional.empty();
    }
  }

  /** A row's bytes, from its cell and its overflow pages, as SQLite's file format divides them. */
  private ByteBuffer row(Cell cell) throws IOException {
    ByteBuffer page = pages.page(cell.page()).position(cell.offset());
    long length = varint(page);
    long unused = varint(page);
    require(length > 0 && length <= MAX_ROW_BYTES);
    int most = pages.size() - 35;
    int least = (pages.size() - 12) * 32 / 255 - 23;
    long even = least + (length - least) % (pages.size() - 4);
    int local = (int) (length <= most ? length : even <= most ? even : least);
    ByteArrayOutputStream row = new ByteArrayOutputStream();
    row.writeBytes(take(page, local));
    int next = local < length ? page.getInt() : 0;
    while (row.size() < length) {
      require(next > 0);
      page = pages.page(next);
      next = page.getInt();
      row.writeBytes(take(page, (int) Math.min(page.remaining(), length - row.size())));
    }
    require(next == 0);
    return ByteBuffer.wrap(row.toByteArray());
  }

  /** A row's columns. One that is not text is empty. */
  private static List<String> texts(ByteBuffer row) throws CharacterCodingException {
    long headerEnd = varint(row);
    List<String> texts = new ArrayList<>();
    long at = headerEnd;
    while (row.position() < headerEnd) {
      long type = varint(row);
      long length =
          type >= 12 ? (type - 12) / 2 : type <= 4 ? type : type == 5 ? 6 : type <= 7 ? 8 : 0;
      require(length >= 0 && length <= row.limit() - at);
      String text =
          type >= 13 && type % 2 == 1
              ? UTF_8.newDecoder().decode(row.slice((int) at, (int) length)).toString()
              : "";
      require(text.indexOf(0) < 0);
      texts.add(text);
      at += length;
    }
    require(at == row.limit());
    return texts;
  }

  private static byte[] take(ByteBuffer page, int count) {
    byte[] bytes = new byte[count];
    page.get(bytes);
    return bytes;
  }

  private static long varint(ByteBuffer bytes) {
    long value = 0;
    for (int i = 0; i < 8; i++) {
      byte next = bytes.get();
      value = (value << 7) | (next & 0x7f);
      if (next >= 0) {
        return value;
      }
    }
    return (value << 8) | (bytes.get() & 0xff);
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new IllegalArgumentException("The row is damaged.");
    }
  }
}
