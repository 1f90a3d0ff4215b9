package dev.wake.internal.ledger;

import dev.wake.store.EventStore;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A log's pages, each read while the caller works on the one before. Not under a store's lock. */
final class ReadAhead implements Iterator<List<EventStore.Stored>>, AutoCloseable {
  private final EventStore store;
  private final int size;
  private final ExecutorService reader = Executors.newSingleThreadExecutor();
  private CompletableFuture<List<EventStore.Stored>> coming;

  ReadAhead(EventStore store, int size) {
    this.store = store;
    this.size = size;
    coming = after(0);
  }

  @Override
  public boolean hasNext() {
    return !page().isEmpty();
  }

  @Override
  public List<EventStore.Stored> next() {
    List<EventStore.Stored> page = page();
    if (page.isEmpty()) {
      throw new NoSuchElementException();
    }
    coming = after(page.get(page.size() - 1).position());
    return page;
  }

  @Override
  public void close() {
    reader.shutdown();
  }

  private CompletableFuture<List<EventStore.Stored>> after(long position) {
    return CompletableFuture.supplyAsync(() -> store.read(position, size), reader);
  }

  private List<EventStore.Stored> page() {
    try {
      return coming.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
