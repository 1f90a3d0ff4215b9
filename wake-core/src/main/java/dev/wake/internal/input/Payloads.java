package dev.wake.internal.input;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.error.WakeException;
import dev.wake.internal.file.ForgivingReader;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into JSON objects, each on one line or indented over several. An object is handed
 * over as soon as it is whole, and a broken one costs only itself.
 */
public final class Payloads implements AutoCloseable {
  private static final int MAX_MEGABYTES = 64;
  private static final long MAX_BYTES = MAX_MEGABYTES * 1024L * 1024;

  /** Parsing holds a text several times over, at up to two bytes a character. */
  private static final long ROOM = Runtime.getRuntime().maxMemory() / 32;

  private static final String REMEDY =
      "Send the JSON object that the client gives its hooks, on standard input.";

  /**
   * One payload's text.
   *
   * @param line where it starts
   * @param fault what is wrong with it, or empty
   * @param whole false if it was too large for this JVM's heap, and has been abridged
   */
  public record Frame(long line, String text, String fault, boolean whole) {
    public Frame(long line, String text, String fault) {
      this(line, text, fault, true);
    }

    /** Raises a {@link WakeException} unless this is one JSON object. */
    public JsonNode parse() {
      if (!fault.isEmpty()) {
        throw WakeException.badInput(fault, REMEDY);
      }
      return Json.parse(text);
    }
  }

  private final InputStream source;
  private final char[] buffer = new char[8192];
  private @Nullable Reader reader;
  private int position;
  private int limit;
  private long line = 1;
  private boolean inBrokenLine;

  private Payloads(InputStream source) {
    this.source = source;
  }

  /** Reads until the end of the stream, or until it has been silent for this long. */
  public static Payloads from(InputStream in, Optional<Duration> silence) {
    boolean canStall = !(in instanceof ByteArrayInputStream);
    return new Payloads(canStall && silence.isPresent() ? new PatientInput(in, silence.get()) : in);
  }

  /** Stands for a payload that was due and never came. */
  public static Frame nothing() {
    return new Frame(1, "", "No payload came.");
  }

  public Optional<Frame> next() {
    // Skipped only now, so that a hook answers a bad payload without waiting for the rest of it.
    while (inBrokenLine && peek() >= 0) {
      inBrokenLine = take() != '\n';
    }
    while (standsBetweenPayloads(peek())) {
      take();
    }
    if (peek() < 0) {
      return Optional.empty();
    }
    inBrokenLine = peek() != '{';
    return Optional.of(
        inBrokenLine ? new Frame(line, "", "The payload is not a JSON object.") : object());
  }

  /** Whether some of what has been read was not UTF-8, and was taken for Windows-1252. */
  public boolean guessedEncoding() {
    return ForgivingReader.hasGuessed(reader);
  }

  @Override
  public void close() {
    if (source instanceof PatientInput patient) {
      patient.close();
    }
  }

  /** The brackets and commas are those of a stream that was saved as one array. */
  private static boolean standsBetweenPayloads(int c) {
    return c == ' '
        || c == '['
        || c == ']'
        || c == ','
        || c == '\uFEFF'
        || (c >= 0 && Character.isWhitespace(c));
  }

  private Frame object() {
    long start = line;
    ObjectText text = new ObjectText(ROOM);
    long bytes = 0;
    while (peek() >= 0) {
      int plain = text.addPlain(buffer, position, limit - 1);
      position += plain;
      bytes += plain;
      char c = take();
      bytes += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
      if (bytes > MAX_BYTES) {
        inBrokenLine = true;
        return new Frame(start, "", "The payload is over the limit of " + MAX_MEGABYTES + " MB.");
      }
      // No string holds a bare line feed, and only a new payload starts a line with a brace.
      if (c == '\n' && (text.inString() || peek() == '{')) {
        break;
      }
      text.add(c);
      if (text.isClosed()) {
        return new Frame(start, text.text(), "", text.isWhole());
      }
    }
    return new Frame(start, "", "The payload was cut off after " + Text.count(bytes, "byte") + ".");
  }

  private char take() {
    char c = buffer[position++];
    line += c == '\n' ? 1 : 0;
    return c;
  }

  private int peek() {
    if (position == limit) {
      position = 0;
      try {
        reader = reader == null ? TextFile.reader(source) : reader;
        limit = Math.max(0, reader.read(buffer));
      } catch (IOException e) {
        limit = 0;
      }
    }
    return position < limit ? buffer[position] : -1;
  }
}
