package dev.wake.event;

/**
 * Something that the user or the agent said in a session.
 *
 * @param about the question that a reply answers, or the call that was refused; else empty
 */
public record Message(Kind kind, String text, String about) {
  /** Who said it, and when. Later releases may add kinds. */
  public enum Kind {
    /** What the user typed. */
    PROMPT,
    /** A turn's final answer. */
    ANSWER,
    /** The agent's plan, which the user approved. */
    PLAN,
    /** The user's answer to a question that the client put. */
    REPLY,
    /** The reason that the user gave for refusing a call. */
    REFUSAL,
    /** What the client kept of the session at a compaction. */
    SUMMARY,
    /** The agent's last words in a turn that was cut off. */
    REMARK;

    /** Whether these are the user's own words. */
    public boolean isUsers() {
      return this == PROMPT || this == REPLY || this == REFUSAL;
    }
  }

  public static Message of(Kind kind, String text) {
    return new Message(kind, text, "");
  }
}
