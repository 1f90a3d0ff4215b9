package dev.wake.hooks.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.WakePool;
import dev.wake.hooks.Invocation;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.InvalidPathException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.ToIntFunction;
import jdk.net.ExtendedSocketOptions;

/** One launcher's connection: its knock, its request and the reply. */
final class Conversation {
  private static final Duration KNOCK_WAIT = Duration.ofSeconds(2);
  private static final Duration REQUEST_WAIT = Duration.ofSeconds(10);
  private static final Duration NUDGE_EVERY = Duration.ofMillis(250);

  private final Socket socket;
  private final Address address;
  private final WakePool pool;
  private final ToIntFunction<Invocation> program;

  Conversation(Socket socket, Address address, WakePool pool, ToIntFunction<Invocation> program) {
    this.socket = socket;
    this.address = address;
    this.pool = pool;
    this.program = program;
  }

  /** Says whether a command was run. Without a reply, the launcher runs the command itself. */
  boolean hold() {
    try (socket) {
      socket.setTcpNoDelay(true);
      socket.setSoTimeout((int) KNOCK_WAIT.toMillis());
      InputStream in = new BufferedInputStream(new Acknowledging(socket));
      Protocol protocol = new Protocol(in);
      long launcher = protocol.readKnock(address);
      String requestKey = UUID.randomUUID().toString();
      socket
          .getOutputStream()
          .write((address.greeting() + " " + requestKey + "\n").getBytes(UTF_8));
      awaitRequest(in, launcher);
      socket.setSoTimeout((int) REQUEST_WAIT.toMillis());
      socket.getOutputStream().write(run(protocol.readCall(address)));
      return true;
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  private byte[] run(Protocol.Call call) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status;
    try (Invocation invocation =
        new Invocation(
            call.request(),
            new Invocation.Streams(call.input(), out, err),
            Clock.systemUTC(),
            Optional.of(pool))) {
      status = program.applyAsInt(invocation);
    }
    return Protocol.reply(status, out.toByteArray(), err.toByteArray());
  }

  /**
   * The launcher reads its input without a timeout, because bash's timed read costs two system
   * calls a byte. So when that input stalls or stays open, it is the bridge that wakes it.
   */
  private void awaitRequest(InputStream in, long launcher) throws IOException {
    socket.setSoTimeout((int) NUDGE_EVERY.toMillis());
    for (long left = REQUEST_WAIT.dividedBy(NUDGE_EVERY); left > 0; left--) {
      try {
        in.mark(1);
        if (in.read() < 0) {
          throw new EOFException();
        }
        in.reset();
        return;
      } catch (SocketTimeoutException e) {
        nudge(launcher);
      }
    }
    throw new SocketTimeoutException();
  }

  /** SIGURG, because a process that does not expect it ignores it. */
  private static void nudge(long launcher) throws IOException {
    if (launcher > 1) {
      new ProcessBuilder("/bin/sh", "-c", "kill -s URG " + launcher)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .redirectError(ProcessBuilder.Redirect.DISCARD)
          .start()
          .getOutputStream()
          .close();
    }
  }

  /**
   * Acknowledges each piece of a request at once. bash writes in pieces and cannot turn Nagle's
   * algorithm off, so a delayed acknowledgement would stall it for 40 ms.
   */
  private static final class Acknowledging extends FilterInputStream {
    private final Socket socket;
    private final boolean supported;

    Acknowledging(Socket socket) throws IOException {
      super(socket.getInputStream());
      this.socket = socket;
      this.supported = socket.supportedOptions().contains(ExtendedSocketOptions.TCP_QUICKACK);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (supported) {
        socket.setOption(ExtendedSocketOptions.TCP_QUICKACK, true);
      }
      return super.read(into, offset, length);
    }
  }
}
