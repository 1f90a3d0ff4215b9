package dev.wake.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * Text as people and their editors save it, with what is needed to write it back the same way.
 *
 * @param text without its byte-order mark
 * @param marked whether it had one
 */
public record TextFile(String text, Charset charset, boolean marked) {
  private static final String MARK = "\uFEFF";

  /** Bytes that are not valid in their encoding are read as Latin-1, which keeps every one. */
  public static TextFile decode(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      boolean marked = text.startsWith(MARK);
      return new TextFile(marked ? text.substring(1) : text, charset, marked);
    } catch (CharacterCodingException e) {
      return new TextFile(
          new String(bytes, StandardCharsets.ISO_8859_1), StandardCharsets.ISO_8859_1, false);
    }
  }

  /**
   * Decodes a stream in UTF-8, UTF-16 or Windows-1252. A byte-order mark is left for the caller to
   * skip.
   */
  public static Reader reader(InputStream in) throws IOException {
    PushbackInputStream stream = new PushbackInputStream(in, 2);
    byte[] start = stream.readNBytes(2);
    stream.unread(start);
    Charset charset = charsetOf(start);
    return charset.equals(UTF_8)
        ? new ForgivingReader(stream)
        : new InputStreamReader(stream, charset);
  }

  /** The text of a file that will not be written back, decoded as {@link #reader} does. */
  public static String read(byte[] bytes) throws IOException {
    String text = new String(bytes, UTF_8);
    if (!charsetOf(bytes).equals(UTF_8) || text.indexOf(0xfffd) >= 0) {
      StringWriter decoded = new StringWriter();
      reader(new ByteArrayInputStream(bytes)).transferTo(decoded);
      text = decoded.toString();
    }
    return text.startsWith(MARK) ? text.substring(1) : text;
  }

  /** Other text in this file's encoding. */
  public byte[] encode(String newText) {
    return (marked ? MARK + newText : newText).getBytes(charset);
  }

  /** The line end that a text uses. */
  public static String lineEnd(String text) {
    int first = text.indexOf('\n');
    return first > 0 && text.charAt(first - 1) == '\r' ? "\r\n" : "\n";
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    int first = bytes[0] & 0xff;
    int second = bytes[1] & 0xff;
    if ((first == 0xff && second == 0xfe) || (first != 0 && second == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if ((first == 0xfe && second == 0xff) || (first == 0 && second != 0)) {
      return StandardCharsets.UTF_16BE;
    }
    return UTF_8;
  }
}
