package dev.wake.internal;

import dev.wake.internal.sqlite.SqliteStore;
import java.util.UUID;

/** Loads what a store needs on another core, while a new JVM reads its payload. */
public final class Preloading extends Thread {
  private Preloading() {
    super("wake-preloading");
    setDaemon(true);
  }

  public static void begin() {
    new Preloading().start();
  }

  @Override
  public void run() {
    SqliteStore.preload();
    UUID unused = UUID.nameUUIDFromBytes(new byte[0]);
  }
}
