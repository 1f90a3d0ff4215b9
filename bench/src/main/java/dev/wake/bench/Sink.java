package dev.wake.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;

/** The floor of any shell launcher: a script that hands its input to a server that does nothing. */
final class Sink implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  final Path script;

  Sink(Bed bed) throws IOException {
    script = bed.scratch.resolve("sink");
    Files.writeString(
        script,
        """
        #!/bin/bash -p
        IFS= read -r -N 4000000 input
        exec 9<>/dev/tcp/127.0.0.1/PORT
        printf '%s\\n' "$input" >&9
        read -r reply <&9
        """
            .replace("PORT", String.valueOf(server.getLocalPort())));
    Bed.check(script.toFile().setExecutable(true), "The script cannot be made executable.");
    new Thread(this::serve).start();
  }

  private void serve() {
    while (!server.isClosed()) {
      try (Socket socket = server.accept()) {
        new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
        socket.getOutputStream().write('\n');
      } catch (IOException e) {
        // It was closed, or else the script fails.
      }
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
