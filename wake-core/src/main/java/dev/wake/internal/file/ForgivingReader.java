package dev.wake.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decodes UTF-8, and takes a byte that is not valid there for Windows-1252, which older Windows
 * editors save.
 */
public final class ForgivingReader extends Reader {
  /** No Western word has this many letters beyond ASCII in a row. */
  private static final Pattern GARBLED =
      Pattern.compile("[\\x{80}-\\x{7ff}\\x{2013}-\\x{2122}\\x{fffd}]{4}");

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final InputStream in;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(8192).limit(0);
  private final CharBuffer chars = CharBuffer.allocate(8192).limit(0);
  private boolean ended;
  private boolean guessed;

  ForgivingReader(InputStream in) {
    this.in = in;
  }

  /** Whether a reader has had to take any byte for Windows-1252. */
  public static boolean hasGuessed(@Nullable Reader reader) {
    return reader instanceof ForgivingReader forgiving && forgiving.guessed;
  }

  /** Whether text that was taken for Windows-1252 is plainly in some other code page. */
  public static boolean looksGarbled(String text) {
    return GARBLED.matcher(text).find();
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      CoderResult result = decoder.decode(bytes, chars.clear(), ended);
      if (result.isError() && chars.hasRemaining()) {
        guessed = true;
        chars.put(new String(new byte[] {bytes.get()}, WINDOWS));
      }
      if (!chars.flip().hasRemaining()) {
        if (ended) {
          return -1;
        }
        int count = in.read(bytes.compact().array(), bytes.position(), bytes.remaining());
        ended = count < 0;
        bytes.position(bytes.position() + Math.max(0, count)).flip();
      }
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
