package dev.wake.hooks.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class BridgeTest {
  @TempDir Path folder;
  private final AtomicInteger commandsRun = new AtomicInteger();
  private Bridge bridge;
  private CompletableFuture<String> exit;

  private Path addressFile() {
    return folder.resolve(Registry.nameOf("build-1", Place.here()) + ".address");
  }

  private void start(Duration idle) throws Exception {
    Path stamp = Files.writeString(folder.resolve("stamp"), "build-1\n");
    bridge =
        new Bridge(
            new Bridge.Options(folder, "build-1", stamp, idle),
            invocation -> {
              commandsRun.incrementAndGet();
              invocation
                  .out()
                  .print(invocation.request().arguments() + " " + invocation.environment());
              return 1;
            });
    CountDownLatch settled = new CountDownLatch(1);
    exit =
        CompletableFuture.supplyAsync(
            () -> {
              try {
                return bridge.serve(settled::countDown);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    settled.await();
  }

  @AfterEach
  void stop() {
    bridge.stop();
  }

  private String say(Address address, String text) throws IOException {
    try (Socket socket = new Socket(Protocol.loopback(), address.port())) {
      socket.getOutputStream().write(text.getBytes(UTF_8));
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void onlyAWholeRequestWithBothSecretsIsRun() throws Exception {
    start(Duration.ofMinutes(1));
    Address address = Address.read(addressFile()).orElseThrow();
    String request = String.join("\0", "", "id", "/", "2", "ü", "", "1", "A=b=c", "2", "{}", "");

    assertThat(say(address, "guess 0\n" + address.key() + request)).isEmpty();
    assertThat(say(address, address.knock() + " 0\n" + address.greeting() + request))
        .hasLineCount(1);
    assertThat(
            say(
                address,
                address.knock()
                    + " 0\n"
                    + address.key()
                    + request.substring(0, request.length() - 2)))
        .hasLineCount(1);
    assertThat(commandsRun).hasValue(0);
    assertThat(say(address, address.knock() + " 0\n" + address.key() + request))
        .startsWith(address.greeting())
        .endsWith("\n1 14 0\n[ü, ] {A=b=c}");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(addressFile())))
        .isEqualTo("rw-------");
  }

  @Test
  void itExitsWhenIdleAndTakesItsAddressAlong() throws Exception {
    start(Duration.ZERO);

    assertThat(exit.get()).isEqualTo("it was idle");
    assertThat(addressFile()).doesNotExist();
  }

  @Test
  void itExitsWhenItsFilesAreDeleted() throws Exception {
    start(Duration.ofMinutes(1));
    Files.delete(addressFile());

    assertThat(exit.get()).isEqualTo("its address was withdrawn");
  }

  @Test
  void itExitsWhenAnotherBuildIsInstalled() throws Exception {
    start(Duration.ofMinutes(1));
    Files.writeString(folder.resolve("stamp"), "build-2\n");

    assertThat(exit.get()).isEqualTo("its build is no longer installed");
  }
}
