package dev.wake.hooks;

import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.internal.text.Text;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Words a failure, and keeps those of hooks for the next System Check. */
public final class Failures {
  private Failures() {}

  /** Any failure as a cause with a remedy. */
  public static WakeException explain(Throwable failure) {
    if (failure instanceof WakeException known) {
      return known;
    }
    if (failure instanceof OutOfMemoryError) {
      return WakeException.badInput(
          "wake ran out of memory.", "Send less at once, or retry with WAKE_BRIDGE=off.");
    }
    if (failure instanceof InvalidPathException) {
      return WakeException.badInput(
          "A path cannot be used on this system.", "Check it for stray characters.");
    }
    String where =
        Stream.of(failure.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("dev.wake."))
            .findFirst()
            .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("");
    return new WakeException(
        WakeException.Problem.FILE_ACCESS,
        "wake failed unexpectedly" + where + ": " + failure,
        "If it happens again, please report it with this message.",
        failure);
  }

  public static void print(Invocation invocation, String message, String remedy) {
    invocation
        .err()
        .print("error: " + Text.printable(message) + "\nhint: " + Text.printable(remedy) + "\n");
  }

  /**
   * Prints a hook's failure, which no one may see, and notes it in the project of {@code folder}.
   */
  public static void report(Invocation invocation, Path folder, String what, Throwable failure) {
    WakeException explained = explain(failure);
    print(invocation, explained.getMessage(), explained.remedy());
    // The error log is not in the store, so a bad WAKE_STORE must not keep it from being found.
    Map<String, String> environment = new HashMap<>(invocation.environment());
    environment.remove("WAKE_STORE");
    try (Wake wake = invocation.builder(folder).environment(environment).open()) {
      wake.report(what + ": " + explained.getMessage());
    } catch (RuntimeException e) {
      invocation.err().print("error: This could not be noted for the next session either.\n");
    }
  }
}
