package dev.wake.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;

/** Numbers and texts as the bytes of a snapshot. */
final class Wire {
  private Wire() {}

  /** Writes them. */
  static final class Out {
    private ByteBuffer bytes = ByteBuffer.allocate(4096);

    int size() {
      return bytes.position();
    }

    Out number(long number) {
      room(Long.BYTES).putLong(number);
      return this;
    }

    Out small(int number) {
      room(Integer.BYTES).putInt(number);
      return this;
    }

    Out flag(boolean flag) {
      room(1).put((byte) (flag ? 1 : 0));
      return this;
    }

    Out part(ByteBuffer part) {
      small(part.remaining()).room(part.remaining()).put(part.duplicate());
      return this;
    }

    ByteBuffer written() {
      return bytes.duplicate().flip();
    }

    Out text(String text) {
      byte[] encoded = text.getBytes(UTF_8);
      small(encoded.length).room(encoded.length).put(encoded);
      return this;
    }

    Out text(Optional<String> text) {
      return text.isPresent() ? text(text.get()) : small(-1);
    }

    Out texts(List<String> texts) {
      small(texts.size());
      texts.forEach(this::text);
      return this;
    }

    Out time(Instant time) {
      return number(time.getEpochSecond()).small(time.getNano());
    }

    /** All that was written, and its checksum. */
    byte[] sealed() {
      small(checksum(bytes.array(), size()));
      return Arrays.copyOf(bytes.array(), size());
    }

    private ByteBuffer room(int more) {
      if (bytes.remaining() < more) {
        bytes = ByteBuffer.allocate(2 * bytes.capacity() + more).put(bytes.flip());
      }
      return bytes;
    }
  }

  /** Reads them, from a place on. */
  static final class In {
    private final byte[] bytes;
    private int at;

    In(byte[] bytes, int at) {
      this.bytes = bytes;
      this.at = at;
    }

    long number() {
      return ((long) small() << 32) | (small() & 0xffffffffL);
    }

    int small() {
      at += Integer.BYTES;
      return (bytes[at - 4] << 24)
          | ((bytes[at - 3] & 0xff) << 16)
          | ((bytes[at - 2] & 0xff) << 8)
          | (bytes[at - 1] & 0xff);
    }

    boolean flag() {
      return bytes[at++] == 1;
    }

    ByteBuffer part() {
      int length = small();
      at += length;
      return ByteBuffer.wrap(bytes, at - length, length);
    }

    int[] smalls(int count) {
      IntBuffer view =
          ByteBuffer.wrap(bytes, at, Math.multiplyExact(count, Integer.BYTES)).asIntBuffer();
      int[] numbers = new int[count];
      view.get(numbers);
      at += count * Integer.BYTES;
      return numbers;
    }

    String text() {
      return optionalText().orElse("");
    }

    Optional<String> optionalText() {
      int length = small();
      if (length < 0) {
        return Optional.empty();
      }
      at += length;
      return Optional.of(new String(bytes, at - length, length, UTF_8));
    }

    List<String> texts() {
      List<String> texts = new ArrayList<>();
      for (int left = small(); left > 0; left--) {
        texts.add(text());
      }
      return List.copyOf(texts);
    }

    Instant time() {
      return Instant.ofEpochSecond(number(), small());
    }
  }

  /** Whether a body ends in its own checksum. */
  static boolean isSealed(byte[] body) {
    int end = body.length - Integer.BYTES;
    return end > 0 && new In(body, end).small() == checksum(body, end);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }
}
