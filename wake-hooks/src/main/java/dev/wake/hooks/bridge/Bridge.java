package dev.wake.hooks.bridge;

import dev.wake.WakePool;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.wiring.FileEdit;
import dev.wake.internal.file.PrivateFiles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.FileLock;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;

/** The resident server. There is one for each user, build and {@link Place}. */
public final class Bridge {
  private static final int MAX_CONVERSATIONS = 128;
  private static final Duration CHECK_EVERY = Duration.ofMillis(500);
  private static final Duration STORE_IDLE = Duration.ofMinutes(5);
  private static final Duration ANSWER_WAIT = Duration.ofSeconds(3);
  private static final Duration DRAIN_WAIT = Duration.ofSeconds(6);

  /**
   * What a bridge is started with.
   *
   * @param folder where the bridges' files are
   * @param installed a file that holds {@code build} for as long as that build is the installed one
   * @param idle how long it lives without a request
   */
  public record Options(Path folder, String build, Path installed, Duration idle) {}

  private final Options options;
  private final ToIntFunction<Invocation> program;
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile long lastUsed = System.nanoTime();
  private volatile boolean stopping;

  public Bridge(Options options, ToIntFunction<Invocation> program) {
    this.options = options;
    this.program = program;
  }

  /**
   * Serves until there is a reason to exit, and returns that reason.
   *
   * @param settled called once this bridge, or another in its place, can be reached
   */
  public String serve(Runnable settled) throws IOException {
    Place place = Place.here();
    String name = Registry.nameOf(options.build(), place);
    try (Registry registry = new Registry(options.folder())) {
      Optional<FileLock> lock = claim(registry, name);
      if (lock.isEmpty()) {
        settled.run();
        return "another bridge serves here";
      }
      endHungPredecessors(registry.alive(), place);
      return listen(registry.addressFile(name), place, settled);
    } finally {
      finished.countDown();
    }
  }

  /** Lets the commands that are running finish, and waits for that. */
  public void stop() {
    stopping = true;
    try {
      boolean unused = finished.await(DRAIN_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Takes the lock, unless its holder answers. A holder that does not is ended. */
  private static Optional<FileLock> claim(Registry registry, String name) throws IOException {
    long deadline = System.nanoTime() + ANSWER_WAIT.multipliedBy(3).toNanos();
    while (System.nanoTime() < deadline) {
      Optional<FileLock> lock = registry.tryLock(name);
      if (lock.isPresent()) {
        return lock;
      }
      Optional<Address> holder = Address.read(registry.addressFile(name));
      if (holder.isPresent() && holder.get().answers(ANSWER_WAIT)) {
        return Optional.empty();
      }
      // One that has withdrawn its address meanwhile is finishing its commands.
      if (holder.equals(Address.read(registry.addressFile(name)))) {
        holder.flatMap(Address::process).ifPresent(ProcessHandle::destroyForcibly);
      }
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
    throw new IOException("A bridge that does not answer holds the lock.");
  }

  /** A bridge of another build exits by itself when it is replaced, unless it hangs. */
  private static void endHungPredecessors(Map<String, Address> alive, Place place) {
    alive.forEach(
        (name, address) -> {
          if (name.endsWith(Registry.nameOf("", place))) {
            Thread check =
                new Thread(
                    () -> {
                      if (address.hangs(ANSWER_WAIT)) {
                        address.process().ifPresent(ProcessHandle::destroyForcibly);
                      }
                    },
                    "wake-predecessor");
            check.setDaemon(true);
            check.start();
          }
        });
  }

  private String listen(Path addressFile, Place place, Runnable settled) throws IOException {
    ExecutorService workers = Executors.newCachedThreadPool();
    try (WakePool pool = new WakePool()) {
      try (ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.INET)) {
        listener.bind(new InetSocketAddress(Protocol.loopback(), 0), MAX_CONVERSATIONS);
        Address address = Address.of(listener.socket().getLocalPort(), place);
        Listeners listeners =
            new Listeners(
                listener,
                workers,
                MAX_CONVERSATIONS,
                socket -> {
                  if (new Conversation(socket, address, pool, program).hold()) {
                    lastUsed = System.nanoTime();
                  }
                });
        listeners.start();
        PrivateFiles.write(addressFile, address.line());
        settled.run();
        String reason = awaitReasonToExit(addressFile, address, pool, listeners);
        if (isPublished(addressFile, address)) {
          Files.deleteIfExists(addressFile);
        }
        return reason;
      } finally {
        drain(workers);
      }
    }
  }

  private String awaitReasonToExit(
      Path addressFile, Address address, WakePool pool, Listeners listeners) {
    Duration tick = Duration.ofMillis(50);
    while (true) {
      for (long left = CHECK_EVERY.dividedBy(tick); left > 0 && !stopping; left--) {
        LockSupport.parkNanos(tick.toNanos());
      }
      if (stopping) {
        return "it was stopped";
      } else if (!isPublished(addressFile, address)) {
        return "its address was withdrawn";
      } else if (!FileEdit.textOrEmpty(options.installed()).contains(options.build())) {
        return "its build is no longer installed";
      } else if (System.nanoTime() - lastUsed > options.idle().toNanos()) {
        return "it was idle";
      } else if (listeners.haveFailed()) {
        return "it cannot accept connections";
      }
      pool.releaseIdle(STORE_IDLE);
    }
  }

  private static boolean isPublished(Path addressFile, Address address) {
    return Address.read(addressFile).filter(address::equals).isPresent();
  }

  private static void drain(ExecutorService workers) {
    workers.shutdown();
    try {
      boolean unused = workers.awaitTermination(DRAIN_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
