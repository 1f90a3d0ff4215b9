package dev.wake.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The end of a UTF-8 file.
 *
 * @param whole whether that is all of it
 */
public record FileTail(String text, boolean whole) {
  public static FileTail read(Path file, int maxBytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      long skipped = Math.max(0, Files.size(file) - maxBytes);
      in.skipNBytes(skipped);
      return new FileTail(new String(in.readNBytes(maxBytes), UTF_8), skipped == 0);
    }
  }
}
