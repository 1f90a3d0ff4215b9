package dev.wake.cli;

import dev.wake.hooks.Invocation;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** Runs one command in a JVM of its own. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    Invocation.Request request =
        new Invocation.Request(
            List.of(arguments),
            Path.of("").toAbsolutePath(),
            System.getenv(),
            Optional.ofNullable(System.getProperty("wake.request")).filter(key -> !key.isEmpty()));
    Invocation.Streams streams =
        new Invocation.Streams(
            new FileInputStream(FileDescriptor.in),
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err));
    // A library that prints must not corrupt a hook's or an MCP reply.
    System.setOut(System.err);
    int status;
    try (Invocation invocation =
        new Invocation(request, streams, Clock.systemUTC(), Optional.empty())) {
      status = Cli.run(invocation);
    }
    System.exit(status);
  }
}
