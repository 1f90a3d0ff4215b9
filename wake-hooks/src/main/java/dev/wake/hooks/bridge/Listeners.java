package dev.wake.hooks.bridge;

import java.io.IOException;
import java.net.Socket;
import java.nio.channels.ServerSocketChannel;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * The threads that take connections. Each serves the one that it took, because waking another
 * thread for it would delay every hook. One is always left waiting for the next.
 */
final class Listeners {
  private static final int SPARE = 2;

  private final ServerSocketChannel listener;
  private final Executor threads;
  private final Semaphore room;
  private final Consumer<Socket> serve;
  private final AtomicInteger waiting = new AtomicInteger();
  private volatile boolean failed;

  Listeners(ServerSocketChannel listener, Executor threads, int most, Consumer<Socket> serve) {
    this.listener = listener;
    this.threads = threads;
    this.room = new Semaphore(most);
    this.serve = serve;
  }

  void start() {
    waiting.incrementAndGet();
    threads.execute(this::listen);
  }

  boolean haveFailed() {
    return failed;
  }

  private void listen() {
    try {
      do {
        take(listener.accept().socket());
      } while (waiting.getAndUpdate(count -> count < SPARE ? count + 1 : count) < SPARE);
    } catch (IOException e) {
      // The listener was closed, or cannot go on. Either way the bridge exits.
      failed = true;
    }
  }

  private void take(Socket socket) throws IOException {
    if (waiting.decrementAndGet() == 0) {
      try {
        start();
      } catch (RejectedExecutionException | OutOfMemoryError e) {
        failed = true;
      }
    }
    if (!room.tryAcquire()) {
      socket.close();
      return;
    }
    try {
      serve.accept(socket);
    } finally {
      room.release();
    }
  }
}
