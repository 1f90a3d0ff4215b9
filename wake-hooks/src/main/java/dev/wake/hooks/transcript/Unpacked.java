package dev.wake.hooks.transcript;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** A file's content, unpacked if it starts as zstd or gzip does. It ends where it is damaged. */
final class Unpacked extends FilterInputStream {
  private Optional<String> damage = Optional.empty();

  private Unpacked(InputStream in) {
    super(in);
  }

  static Unpacked of(InputStream file) throws IOException {
    InputStream in = new BufferedInputStream(file);
    in.mark(4);
    String magic = HexFormat.of().formatHex(in.readNBytes(4));
    in.reset();
    // The second is a frame of metadata, with which pzstd starts.
    if (magic.equals("28b52ffd") || magic.matches("5.2a4d18")) {
      try {
        return new Unpacked(Zstd.open(in));
      } catch (LinkageError e) {
        throw new IOException("zstd's library does not load here, so unpack it with `zstd -d`", e);
      }
    }
    return new Unpacked(magic.startsWith("1f8b") ? new GZIPInputStream(in) : in);
  }

  /** Apart, so that the library is loaded only for a file that needs it. */
  private static final class Zstd {
    static InputStream open(InputStream in) throws IOException {
      return new ZstdInputStreamNoFinalizer(in);
    }
  }

  /** Why the content ended early, if it did. */
  Optional<String> damage() {
    return damage;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    try {
      return damage.isPresent() ? -1 : in.read(into, offset, length);
    } catch (IOException e) {
      damage = Optional.of(String.valueOf(e.getMessage()));
      return -1;
    }
  }

  /** A decoder claims to have bytes that it may not have. */
  @Override
  public int available() {
    return 0;
  }
}
