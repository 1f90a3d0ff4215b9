package dev.wake.internal.input;

import dev.wake.error.WakeException;
import java.io.IOException;
import java.io.InputStream;

/**
 * An import's bytes. It raises a {@link WakeException} once there are more than an import may have.
 */
public final class ImportInput extends InputStream {
  private static final long MAX_BYTES = 1L << 30;

  private final InputStream in;
  private final String source;
  private long count;

  /** Where the size is known, an import that is too large is refused before any of it is read. */
  public ImportInput(InputStream in, String source, long knownSize) {
    if (knownSize > MAX_BYTES) {
      throw refusal(source, "Split it.");
    }
    this.in = in;
    this.source = source;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int read = in.read(into, offset, length);
    count += Math.max(0, read);
    if (count > MAX_BYTES) {
      throw refusal(source, "Split it, and import each part. Nothing is added twice.");
    }
    return read;
  }

  private static WakeException refusal(String source, String remedy) {
    return WakeException.badInput(source + " is over the limit of 1 GB.", remedy);
  }
}
