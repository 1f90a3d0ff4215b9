package dev.wake.internal.ledger;

import dev.wake.internal.jsonl.JsonLinesStore;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.sqlite.SqliteFormat;
import dev.wake.internal.sqlite.SqliteStore;
import dev.wake.store.EventStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Chooses a store by its path. */
public final class Stores {
  /** What the name of a store's backup ends in. */
  public static final String BACKUP = ".format-1.bak";

  private Stores() {}

  public static EventStore open(Path file, boolean longLived, Redactor redactor) {
    return isJsonLines(file)
        ? JsonLinesStore.open(file, redactor)
        : SqliteStore.open(file, longLived, redactor);
  }

  /** The format of an existing store, which is left as it is. */
  public static int formatOf(Path file) {
    int format = isJsonLines(file) ? JsonLinesStore.peek(file) : SqliteFormat.peek(file);
    return format == 0 ? SqliteFormat.VERSION : format;
  }

  /** Where to back a store up without overwriting an earlier backup. */
  public static Path freeBackupPath(Path file) {
    Path backup = Path.of(file + BACKUP);
    for (int number = 2; Files.exists(backup); number++) {
      backup = Path.of(file + BACKUP + number);
    }
    return backup;
  }

  private static boolean isJsonLines(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".jsonl");
  }
}
