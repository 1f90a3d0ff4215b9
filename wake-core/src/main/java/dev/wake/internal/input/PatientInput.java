package dev.wake.internal.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** A stream that ends when its source has been silent for too long. */
final class PatientInput extends InputStream {
  private static final byte[] END = new byte[0];

  private final BlockingQueue<byte[]> chunks = new ArrayBlockingQueue<>(16);
  private final Duration silence;
  private final Thread pump;
  private ByteBuffer current = ByteBuffer.wrap(END);
  private boolean ended;

  PatientInput(InputStream source, Duration silence) {
    this.silence = silence;
    pump = new Thread(() -> pump(source), "wake-input");
    pump.setDaemon(true);
    pump.start();
  }

  @Override
  public int read() throws IOException {
    return fill() ? current.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, current.remaining());
    current.get(into, offset, count);
    return count;
  }

  @Override
  public void close() {
    pump.interrupt();
  }

  private boolean fill() throws InterruptedIOException {
    if (!current.hasRemaining() && !ended) {
      try {
        byte[] chunk = chunks.poll(silence.toMillis(), TimeUnit.MILLISECONDS);
        ended = chunk == null || chunk.length == 0;
        current = ByteBuffer.wrap(chunk == null ? END : chunk);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
    return current.hasRemaining();
  }

  private void pump(InputStream source) {
    byte[] buffer = new byte[64 * 1024];
    try {
      try {
        for (int count = source.read(buffer); count > 0; count = source.read(buffer)) {
          chunks.put(Arrays.copyOf(buffer, count));
        }
      } catch (IOException e) {
        // A broken source has ended.
      }
      chunks.put(END);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
