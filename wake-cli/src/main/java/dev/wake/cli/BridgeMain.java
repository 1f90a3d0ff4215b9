package dev.wake.cli;

import dev.wake.cli.command.Installation;
import dev.wake.hooks.bridge.Bridge;
import dev.wake.internal.file.PrivateFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/**
 * The bridge's process. The launcher starts it, and gives it the marker that stands while it
 * starts.
 */
public final class BridgeMain {
  private static final Duration IDLE = Duration.ofMinutes(30);

  private BridgeMain() {}

  public static void main(String[] arguments) throws IOException {
    Path marker = Path.of(arguments[0]);
    Installation installation = Installation.current();
    Bridge bridge =
        new Bridge(
            new Bridge.Options(
                installation.bridges(), installation.build(), installation.stamp(), IDLE),
            Cli::run);
    Runtime.getRuntime().addShutdownHook(new Thread(bridge::stop));
    try {
      bridge.serve(() -> marker.toFile().delete());
    } catch (IOException | RuntimeException e) {
      // Left standing, the marker keeps each of the next hooks from starting a JVM in vain.
      PrivateFiles.write(marker, Instant.now().getEpochSecond() + " failed\n");
    }
    System.exit(0);
  }
}
