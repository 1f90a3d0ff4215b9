package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.Origin;
import java.time.Instant;

/**
 * Where and when a session ran, and how it stands.
 *
 * @param promptedAt when the user last sent a prompt; the epoch if none was captured
 * @param midTurn whether the agent has yet to answer
 */
public record Course(
    Origin origin,
    Instant startedAt,
    Instant lastActiveAt,
    Instant promptedAt,
    boolean midTurn,
    Episode.State state,
    int calls) {

  /** What moves a session along. */
  enum Step {
    PROMPT,
    CALL,
    SUBAGENTS_CALL,
    ANSWER
  }

  static Course from(Origin origin, Instant time, boolean past) {
    return new Course(
        origin,
        time,
        time,
        Instant.EPOCH,
        false,
        past ? Episode.State.ENDED : Episode.State.OPEN,
        0);
  }

  /** {@code past} says that a transcript tells of it, which opens no session. */
  Course with(Step step, Origin from, Instant time, boolean past) {
    int counted = calls + (step == Step.CALL || step == Step.SUBAGENTS_CALL ? 1 : 0);
    Instant start = time.isBefore(startedAt) ? time : startedAt;
    if (past && time.isBefore(lastActiveAt)) {
      return new Course(origin, start, lastActiveAt, promptedAt, midTurn, state, counted);
    }
    Instant prompted = step == Step.PROMPT ? time : promptedAt;
    // Without messages, nothing tells where a turn ends.
    boolean unanswered =
        step == Step.SUBAGENTS_CALL
            ? midTurn
            : step != Step.ANSWER && prompted.isAfter(Instant.EPOCH);
    Episode.State after = unanswered ? Episode.State.CUT_OFF : Episode.State.ENDED;
    // A rebase leaves the branch for a while.
    boolean moves =
        from.agent().isEmpty() && (from.branch().isPresent() || origin.branch().isEmpty());
    return new Course(
        moves ? from : origin,
        start,
        time,
        prompted,
        unanswered,
        past && state != Episode.State.OPEN ? after : Episode.State.OPEN,
        counted);
  }

  Course ended(boolean died) {
    Episode.State after = died || midTurn ? Episode.State.CUT_OFF : Episode.State.ENDED;
    return new Course(origin, startedAt, lastActiveAt, promptedAt, midTurn, after, calls);
  }
}
