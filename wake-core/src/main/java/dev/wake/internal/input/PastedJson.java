package dev.wake.internal.input;

import dev.wake.internal.file.ForgivingReader;
import dev.wake.internal.file.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.OptionalLong;

/**
 * JSON as people save or paste it. A byte-order mark, and the fence around an agent's answer, are
 * read as blanks.
 */
final class PastedJson extends Reader {
  private final Reader in;
  private long count;
  private long line = 1;
  private boolean atLineStart = true;
  private boolean inFence;
  private final char[] lastBeyondAscii = new char[4];
  private int beyondAscii;
  private OptionalLong garbledLine = OptionalLong.empty();
  private long allowed = Long.MAX_VALUE;

  /** More was read than {@link #allow} allowed. */
  static final class TooLong extends IOException {
    private static final long serialVersionUID = 1L;
  }

  PastedJson(InputStream bytes) throws IOException {
    in = TextFile.reader(bytes);
  }

  /** Bounds what is read from here on. */
  void allow(long characters) {
    allowed = characters;
  }

  boolean guessedEncoding() {
    return ForgivingReader.hasGuessed(in);
  }

  /** The first line that was taken for Windows-1252, and is plainly in some other code page. */
  OptionalLong garbledLine() {
    return garbledLine;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    if (allowed < 0) {
      throw new TooLong();
    }
    int read = in.read(into, offset, length);
    for (int i = offset; i < offset + read; i++) {
      char c = into[i];
      boolean mark = c == '\uFEFF' && count == 0 && i == offset;
      inFence = c == '`' ? atLineStart || inFence : inFence && Character.isLetterOrDigit(c);
      into[i] = mark || inFence ? ' ' : c;
      atLineStart = c == '\n' || mark;
      line += c == '\n' ? 1 : 0;
      if (c < 0x80) {
        beyondAscii = 0;
      } else {
        noteBeyondAscii(c);
      }
    }
    count += read;
    allowed -= Math.max(0, read);
    return read;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private void noteBeyondAscii(char c) {
    int last = lastBeyondAscii.length - 1;
    System.arraycopy(lastBeyondAscii, 1, lastBeyondAscii, 0, last);
    lastBeyondAscii[last] = c;
    if (++beyondAscii > last
        && garbledLine.isEmpty()
        && guessedEncoding()
        && ForgivingReader.looksGarbled(new String(lastBeyondAscii))) {
      garbledLine = OptionalLong.of(line);
    }
  }
}
