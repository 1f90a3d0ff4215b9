package dev.wake.episode;

import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A short account of one session. Every text is a quotation, which may be cut. It is private: it is
 * never shared through git. Only wake implements it, and later releases may add methods.
 */
public interface Episode {
  /** How the session stands, as far as its events tell. */
  enum State {
    /** It has not ended. Its client may be at work, be waiting, or have been killed just now. */
    OPEN,
    ENDED,
    /** It ended in the middle of a turn, or its client died. */
    CUT_OFF
  }

  /** A file of the project that it changed. */
  record File(String path, int edits, boolean committed, boolean removed) {}

  /**
   * The last run of a test, a build or a linter.
   *
   * @param output the telling part of what it printed, if it failed
   * @param outdated whether files were changed after it
   */
  record Check(String command, ToolCall.Outcome outcome, String output, boolean outdated) {}

  /**
   * A commit that it made.
   *
   * @param hash empty if git did not print it
   */
  record Commit(String hash, String subject) {}

  /** The session's id. */
  String id();

  /** Its client, and the branch and worktree where it last worked. */
  Origin origin();

  Instant startedAt();

  /** When it last said or did anything. */
  Instant lastActiveAt();

  State state();

  /** Whether the user's last prompt has had no final answer. */
  boolean awaitsAnswer();

  String title();

  /** The user's first prompt that asks for something. */
  Optional<String> request();

  /** What the user said after that, oldest first. Corrections are the last to be left out. */
  List<Message> followUps();

  Optional<String> plan();

  /** The last answer that says something. */
  Optional<String> outcome();

  /** What the agent said after that, such as "Committed." or its words before it was cut off. */
  Optional<String> lastWords();

  /** What the agent said is left to do, or asked the user. */
  Optional<String> leftToDo();

  /** The most edited first. */
  List<File> files();

  /** Oldest first. */
  List<Check> checks();

  List<Commit> commits();

  /** The addresses of those that it opened. */
  List<String> pullRequests();
}
