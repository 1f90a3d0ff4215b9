package dev.wake.cli.command;

import dev.wake.hooks.Invocation;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;

/** A progress bar on standard error, if that is a terminal. It is gone when the work is. */
final class Progress implements AutoCloseable {
  private static final int WIDTH = 30;

  private final PrintWriter err;
  private final boolean visible;
  private final String label;
  private final long total;
  private long drawn = -1;
  private long bytesRead;

  /** With a total of 0 it counts megabytes. */
  Progress(Invocation invocation, String label, long total) {
    this.err = invocation.err();
    this.visible = invocation.variable("WAKE_PROGRESS").isPresent();
    this.label = label;
    this.total = total;
  }

  void at(long done) {
    long step = total > 0 ? Math.min(100, done * 100 / total) : done >> 20;
    if (visible && step != drawn) {
      drawn = step;
      int filled = (int) (step * WIDTH / 100);
      err.print(
          "\r"
              + label
              + (total > 0
                  ? " [" + "#".repeat(filled) + " ".repeat(WIDTH - filled) + "] " + step + "%"
                  : " " + step + " MB"));
      err.flush();
    }
  }

  InputStream watching(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        bytesRead += Math.max(0, count);
        at(bytesRead);
        return count;
      }
    };
  }

  @Override
  public void close() {
    if (drawn >= 0) {
      err.print("\r" + " ".repeat(label.length() + WIDTH + 8) + "\r");
      err.flush();
    }
  }
}
