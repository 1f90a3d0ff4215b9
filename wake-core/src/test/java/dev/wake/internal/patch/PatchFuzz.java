package dev.wake.internal.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/** Any text, as a patch. */
public final class PatchFuzz {
  private PatchFuzz() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, UTF_8);
    List<Patch.FileChange> changes = Patch.parse(text);
    if (changes.stream().anyMatch(change -> change.path().isEmpty())
        || changes.stream().mapToInt(change -> change.addedText().length()).sum() > text.length()) {
      throw new AssertionError(changes.toString());
    }
  }
}
