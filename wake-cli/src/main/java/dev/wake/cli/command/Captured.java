package dev.wake.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.WakePool;
import dev.wake.hooks.Invocation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Clock;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** What a command printed when it was run inside this process. */
public record Captured(int status, String out, String err) {

  public static Captured run(
      Invocation.Request request,
      String input,
      Clock clock,
      Optional<WakePool> pool,
      ToIntFunction<Invocation> program) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status;
    try (Invocation invocation =
        new Invocation(
            request,
            new Invocation.Streams(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err),
            clock,
            pool)) {
      status = program.applyAsInt(invocation);
    }
    return new Captured(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
