package dev.wake.hooks;

import dev.wake.Wake;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.internal.input.Payloads;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The tool calls of one session that follow each other in a stream, to be stored together. */
final class CallBatch {
  /** Few enough that a hook need not wait long for the store. */
  private static final int MAX_CALLS = 250;

  private static final int MAX_CHARACTERS = 1 << 20;

  private final Invocation invocation;
  private final Consumer<Payloads.Frame> oneByOne;
  private final List<Payloads.Frame> frames = new ArrayList<>();
  private final List<ToolCall> calls = new ArrayList<>();
  private Path folder;
  private Origin origin = Origin.of(Origin.HUMAN);
  private long characters;
  private long stored;

  /** The payloads of a batch that fails go to {@code oneByOne}, which can name the one at fault. */
  CallBatch(Invocation invocation, Consumer<Payloads.Frame> oneByOne) {
    this.invocation = invocation;
    this.oneByOne = oneByOne;
    folder = invocation.folder();
  }

  /** The call must have an id, so that it is stored once however often it is tried. */
  void add(Payloads.Frame frame, ToolCall call, Path itsFolder, Origin itsOrigin) {
    if (!itsFolder.equals(folder)
        || !itsOrigin.equals(origin)
        || calls.size() == MAX_CALLS
        || characters > MAX_CHARACTERS) {
      flush();
    }
    folder = itsFolder;
    origin = itsOrigin;
    frames.add(frame);
    calls.add(call);
    characters += frame.text().length();
  }

  void flush() {
    if (calls.isEmpty()) {
      return;
    }
    List<Payloads.Frame> taken = List.copyOf(frames);
    List<ToolCall> all = List.copyOf(calls);
    frames.clear();
    calls.clear();
    characters = 0;
    try {
      Wake wake = invocation.wake(folder, taken.get(0).line()).as(origin);
      stored += wake.upkeep().hooksEnabled() ? wake.recordAll(all) : 0;
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      taken.forEach(oneByOne);
    }
  }

  long stored() {
    return stored;
  }

  /** The same stream, which has the batch stored before it waits for more. */
  InputStream watching(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        if (available() == 0) {
          flush();
        }
        return super.read(into, offset, length);
      }
    };
  }
}
