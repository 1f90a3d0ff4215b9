package dev.wake.hooks.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;

/**
 * How to reach one bridge. It is one line in a file that only its owner can read.
 *
 * @param knock what a launcher says first
 * @param greeting what only the real bridge can answer to that
 * @param key what the launcher sends with its request, once it knows whom it is talking to
 * @param procId the bridge's entry in {@code /proc}, by which the launcher compares namespaces; or
 *     0
 * @param started tells this process from a later one with the same id
 */
public record Address(
    int port, String knock, String greeting, String key, long procId, long pid, long started) {

  static Address of(int port, Place place) {
    SecureRandom random = new SecureRandom();
    ProcessHandle self = ProcessHandle.current();
    return new Address(
        port,
        secret(random),
        secret(random),
        secret(random),
        place.procId(),
        self.pid(),
        startOf(self));
  }

  static Optional<Address> read(Path file) {
    try {
      String[] words = Files.readString(file).strip().split(" ", -1);
      return words.length < 7
          ? Optional.empty()
          : Optional.of(
              new Address(
                  Integer.parseInt(words[0]),
                  words[1],
                  words[2],
                  words[3],
                  Long.parseLong(words[4]),
                  Long.parseLong(words[5]),
                  Long.parseLong(words[6])));
    } catch (IOException | NumberFormatException e) {
      return Optional.empty();
    }
  }

  String line() {
    return port + " " + knock + " " + greeting + " " + key + " " + procId + " " + pid + " "
        + started + "\n";
  }

  /** The bridge's process, unless it is gone or cannot be seen from here. */
  Optional<ProcessHandle> process() {
    return ProcessHandle.of(pid).filter(process -> started != 0 && startOf(process) == started);
  }

  /** Whether the bridge answers. Ask only from its own {@link Place}. */
  boolean answers(Duration patience) {
    try {
      return greets(patience);
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  /** Whether it still listens, and yet is silent. One that is exiting has stopped listening. */
  boolean hangs(Duration patience) {
    try {
      boolean unused = greets(patience);
      return false;
    } catch (IOException | IllegalArgumentException e) {
      return e instanceof SocketTimeoutException;
    }
  }

  private boolean greets(Duration patience) throws IOException {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(Protocol.loopback(), port), (int) patience.toMillis());
      socket.setSoTimeout((int) patience.toMillis());
      socket.getOutputStream().write((knock + " 0\n").getBytes(UTF_8));
      return Protocol.matches(
          greeting, new String(socket.getInputStream().readNBytes(greeting.length()), UTF_8));
    }
  }

  @Override
  public String toString() {
    return "bridge " + pid + " on port " + port;
  }

  private static long startOf(ProcessHandle process) {
    return process.info().startInstant().map(Instant::toEpochMilli).orElse(0L);
  }

  private static String secret(SecureRandom random) {
    byte[] bytes = new byte[16];
    random.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
