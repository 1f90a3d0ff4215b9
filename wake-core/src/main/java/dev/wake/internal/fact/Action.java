package dev.wake.internal.fact;

import java.util.Locale;

/** What a tool call amounted to, whichever tool or shell command did it. */
public enum Action {
  EDIT,
  COMMIT,
  TEST,
  BUILD,
  INSTALL,
  /** A shell command that changes files. */
  WRITE,
  READ,
  SEARCH,
  /** Any other shell command. */
  RUN,
  /** Any other tool. */
  CALL;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
