package dev.wake.internal.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * The pages of a database, read without SQLite, with the commits of its write-ahead log laid over
 * them.
 */
final class RawPages implements Closeable {
  private static final int USUAL_SIZE = 4096;
  private static final int LOG_HEADER = 32;
  private static final int FRAME_HEADER = 24;

  private final FileChannel main;
  private final Optional<FileChannel> log;
  private final int size;
  private final Map<Long, Long> inLog = new HashMap<>();

  RawPages(Path file) throws IOException {
    Path logFile = Path.of(file + "-wal");
    main = FileChannel.open(file);
    log = Files.exists(logFile) ? Optional.of(FileChannel.open(logFile)) : Optional.empty();
    ByteBuffer header = read(main, 0, 18);
    int stated = Short.toUnsignedInt(header.getShort(16));
    boolean trusted =
        UTF_8.decode(header).toString().startsWith("SQLite format 3")
            && stated >= 512
            && Integer.bitCount(stated) == 1;
    size = trusted ? stated : USUAL_SIZE;
    if (log.isPresent()) {
      follow(log.get());
    }
  }

  int size() {
    return size;
  }

  /** The numbers of the pages, from 1. */
  long[] numbers() throws IOException {
    return LongStream.concat(
            LongStream.rangeClosed(1, (main.size() + size - 1) / size),
            inLog.keySet().stream().mapToLong(Long::longValue))
        .distinct()
        .sorted()
        .toArray();
  }

  /** What is missing of a page reads as zeros. */
  ByteBuffer page(long number) throws IOException {
    Long offset = inLog.get(number);
    return offset == null
        ? read(main, (number - 1) * size, size)
        : read(log.orElseThrow(), offset, size);
  }

  @Override
  public void close() throws IOException {
    try (main) {
      if (log.isPresent()) {
        log.get().close();
      }
    }
  }

  /** A frame counts if it has the log's present salt, and a commit follows it. */
  private void follow(FileChannel frames) throws IOException {
    long salt = read(frames, 0, LOG_HEADER).getLong(16);
    Map<Long, Long> pending = new HashMap<>();
    for (long at = LOG_HEADER;
        at + FRAME_HEADER + size <= frames.size();
        at += FRAME_HEADER + size) {
      ByteBuffer frame = read(frames, at, FRAME_HEADER);
      if (frame.getLong(8) == salt && frame.getInt(0) > 0) {
        pending.put((long) frame.getInt(0), at + FRAME_HEADER);
        if (frame.getInt(4) != 0) {
          inLog.putAll(pending);
          pending.clear();
        }
      }
    }
  }

  private static ByteBuffer read(FileChannel file, long offset, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    int count = 0;
    while (bytes.hasRemaining() && count >= 0) {
      count = file.read(bytes, offset + bytes.position());
    }
    return bytes.clear();
  }
}
