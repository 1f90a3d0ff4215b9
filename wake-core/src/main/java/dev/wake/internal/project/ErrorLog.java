package dev.wake.internal.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * What went wrong in hooks, where no one sees stderr. It is a file, since the store may be the
 * cause.
 */
public final class ErrorLog {
  private static final int MAX_BYTES = 64 * 1024;
  private static final int MAX_LINE_BYTES = 600;

  private final Path folder;
  private final Path current;
  private final Path older;

  /** The log in a {@code .wake} folder. */
  public ErrorLog(Path folder) {
    this.folder = folder;
    this.current = folder.resolve("errors.log");
    this.older = folder.resolve("errors.log.1");
  }

  public void add(Instant time, String message) {
    Project.prepare(folder);
    String line =
        Times.format(time)
            + " "
            + Text.oneLine(Redactor.BUILT_IN.head(message, MAX_LINE_BYTES))
            + "\n";
    try {
      if (Files.isSymbolicLink(current)) {
        Files.deleteIfExists(current);
      }
      if (!PrivateFiles.createFile(current) && Files.size(current) > MAX_BYTES) {
        Files.move(current, older, StandardCopyOption.ATOMIC_MOVE);
        PrivateFiles.createFile(current);
      }
      PrivateFiles.restrict(current);
      Files.writeString(current, line, StandardOpenOption.APPEND, LinkOption.NOFOLLOW_LINKS);
    } catch (IOException e) {
      throw PrivateFiles.failure("write", current, e);
    }
  }

  /** The messages from a time on, oldest first. */
  public List<String> since(Instant time) {
    String from = Times.format(time);
    return Stream.of(older, current)
        .filter(file -> !ClonedFiles.isBehindLink(file))
        .flatMap(ErrorLog::lines)
        .filter(line -> line.indexOf(' ') == from.length() && line.compareTo(from) >= 0)
        .map(line -> line.substring(from.length() + 1))
        .toList();
  }

  private static Stream<String> lines(Path file) {
    try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
      return new String(in.readNBytes(2 * MAX_BYTES), UTF_8).lines();
    } catch (IOException e) {
      return Stream.empty();
    }
  }
}
