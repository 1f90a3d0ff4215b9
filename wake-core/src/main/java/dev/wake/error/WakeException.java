package dev.wake.error;

import org.jspecify.annotations.Nullable;

/** A failure with a known cause and a remedy. A write that raises it has stored nothing. */
public final class WakeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What kind of thing went wrong. Later releases may add kinds. */
  public enum Problem {
    /** An argument or a payload cannot be used. */
    BAD_INPUT,
    /** No item has the given id. */
    NO_SUCH_ITEM,
    /** A settings file or variable cannot be used. */
    BAD_SETTINGS,
    /** Another process holds the store's write lock. Trying again may work. */
    STORE_BUSY,
    /** The store is damaged, or is not a store. */
    STORE_DAMAGED,
    /** The store has a format that this release does not read. */
    STORE_FORMAT,
    /** A file cannot be read or written. */
    FILE_ACCESS
  }

  private final Problem problem;
  private final String remedy;

  public WakeException(Problem problem, String message, String remedy) {
    this(problem, message, remedy, null);
  }

  public WakeException(Problem problem, String message, String remedy, @Nullable Throwable cause) {
    super(message, cause);
    this.problem = problem;
    this.remedy = remedy;
  }

  /** Shorthand for {@link Problem#BAD_INPUT}. */
  public static WakeException badInput(String message, String remedy) {
    return new WakeException(Problem.BAD_INPUT, message, remedy);
  }

  public Problem problem() {
    return problem;
  }

  /** A sentence on what to do about it. */
  public String remedy() {
    return remedy;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
