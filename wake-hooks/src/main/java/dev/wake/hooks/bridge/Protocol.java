package dev.wake.hooks.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.hooks.Invocation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the launcher and the bridge say to each other. A request is fields that each end in NUL,
 * which a shell can write with one {@code printf}, and a reply starts with its lengths, so that a
 * shell can read it in bulk.
 */
final class Protocol {
  /** The launcher runs a command with more input than this in a JVM of its own. */
  static final int MAX_INPUT_BYTES = 4 * 1024 * 1024;

  private static final int MAX_KNOCK_BYTES = 80;
  private static final int MAX_FIELDS_BYTES = 4 * 1024 * 1024;

  /** A request and its standard input. */
  record Call(Invocation.Request request, ByteArrayInputStream input) {}

  private final InputStream in;
  private int room = MAX_KNOCK_BYTES;

  Protocol(InputStream in) {
    this.in = in;
  }

  static InetAddress loopback() throws IOException {
    return InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
  }

  static boolean matches(String secret, String offered) {
    return MessageDigest.isEqual(secret.getBytes(UTF_8), offered.getBytes(UTF_8));
  }

  /** Checks the first line, and returns the launcher's process id. */
  long readKnock(Address address) throws IOException {
    require(matches(address.knock(), field(' ')));
    return number('\n', Integer.MAX_VALUE);
  }

  Call readCall(Address address) throws IOException {
    room = MAX_KNOCK_BYTES;
    require(matches(address.key(), field(0)));
    room = MAX_FIELDS_BYTES;
    String requestKey = field(0);
    String folder = field(0);
    List<String> arguments = fields();
    Map<String, String> environment = new HashMap<>();
    for (String variable : fields()) {
      int equals = variable.indexOf('=');
      require(equals > 0);
      environment.put(variable.substring(0, equals), variable.substring(equals + 1));
    }
    int length = number(0, MAX_INPUT_BYTES);
    byte[] input = in.readNBytes(length);
    require(input.length == length && in.read() == 0 && new File(folder).isAbsolute());
    return new Call(
        new Invocation.Request(arguments, Path.of(folder), environment, Optional.of(requestKey)),
        new ByteArrayInputStream(input));
  }

  static byte[] reply(int status, byte[] out, byte[] err) {
    byte[] header = (status + " " + out.length + " " + err.length + "\n").getBytes(UTF_8);
    return ByteBuffer.allocate(header.length + out.length + err.length)
        .put(header)
        .put(out)
        .put(err)
        .array();
  }

  private List<String> fields() throws IOException {
    List<String> fields = new ArrayList<>();
    for (int left = number(0, MAX_FIELDS_BYTES); left > 0; left--) {
      fields.add(field(0));
    }
    return fields;
  }

  private int number(int end, int most) throws IOException {
    try {
      int number = Integer.parseInt(field(end));
      require(number >= 0 && number <= most);
      return number;
    } catch (NumberFormatException e) {
      throw new IOException("Not a number", e);
    }
  }

  private String field(int end) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    while (true) {
      int next = in.read();
      require(next >= 0 && room-- > 0);
      if (next == end) {
        return bytes.toString(UTF_8);
      }
      bytes.write(next);
    }
  }

  private static void require(boolean condition) throws IOException {
    if (!condition) {
      throw new IOException("Not a request from the launcher");
    }
  }
}
