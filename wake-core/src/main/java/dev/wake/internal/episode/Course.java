package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.Origin;
import java.time.Instant;

/**
 * Where and when a session ran, and how it stands.
 *
 * @param promptedAt when the user last sent a prompt; the epoch if none was captured
 * @param calledAt when it last called a tool; the epoch if never
 * @param midTurn whether the agent has yet to answer
 * @param settled whether it has committed since its last edit, so that its work stays on that
 *     branch
 */
public record Course(
    Origin origin,
    Instant startedAt,
    Instant lastActiveAt,
    Instant promptedAt,
    Instant calledAt,
    boolean midTurn,
    boolean settled,
    Episode.State state,
    int calls) {

  /** What moves a session along. */
  enum Step {
    PROMPT,
    ANSWER,
    EDIT,
    COMMIT,
    OTHER_CALL
  }

  static Course from(Origin origin, Instant time, boolean past) {
    return new Course(
        origin,
        time,
        time,
        Instant.EPOCH,
        Instant.EPOCH,
        false,
        false,
        past ? Episode.State.ENDED : Episode.State.OPEN,
        0);
  }

  /** {@code past} says that a transcript tells of it, which opens no session. */
  Course with(Step step, Origin from, Instant time, boolean past) {
    boolean call = step != Step.PROMPT && step != Step.ANSWER;
    int counted = calls + (call ? 1 : 0);
    Instant start = time.isBefore(startedAt) ? time : startedAt;
    if (past && time.isBefore(lastActiveAt)) {
      return new Course(
          origin, start, lastActiveAt, promptedAt, calledAt, midTurn, settled, state, counted);
    }
    boolean unanswered = call ? midTurn : step == Step.PROMPT;
    boolean changes = step == Step.EDIT || step == Step.COMMIT;
    // A rebase leaves the branch for a while.
    boolean moves =
        (changes || !settled)
            && from.agent().isEmpty()
            && (from.branch().isPresent() || origin.branch().isEmpty());
    return new Course(
        moves ? from : origin,
        start,
        time,
        step == Step.PROMPT ? time : promptedAt,
        call ? time : calledAt,
        unanswered,
        changes ? step == Step.COMMIT : settled,
        past && state != Episode.State.OPEN ? end(unanswered) : Episode.State.OPEN,
        counted);
  }

  Course ended(boolean died) {
    return new Course(
        origin,
        startedAt,
        lastActiveAt,
        promptedAt,
        calledAt,
        midTurn,
        settled,
        end(died || midTurn),
        calls);
  }

  private static Episode.State end(boolean cutOff) {
    return cutOff ? Episode.State.CUT_OFF : Episode.State.ENDED;
  }
}
