package dev.wake.hooks.doctor;

/**
 * The outcome of one check.
 *
 * @param check what was checked, in a word
 * @param fix what to do, unless all is well
 */
public record Finding(Level level, String check, String message, String fix) {
  /** How bad it is. */
  public enum Level {
    OK,
    WARNING,
    PROBLEM
  }

  public static Finding ok(String check, String message) {
    return new Finding(Level.OK, check, message, "");
  }

  public static Finding warning(String check, String message, String fix) {
    return new Finding(Level.WARNING, check, message, fix);
  }

  public static Finding problem(String check, String message, String fix) {
    return new Finding(Level.PROBLEM, check, message, fix);
  }
}
