package dev.wake;

import dev.wake.error.WakeException;
import dev.wake.event.ToolCall;
import dev.wake.internal.guard.Judge;
import dev.wake.internal.ledger.Workspace;
import dev.wake.internal.settings.Settings;
import dev.wake.internal.text.Tags;
import dev.wake.internal.text.Text;
import dev.wake.item.Verdict;
import dev.wake.item.Verdict.Decision;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Checks tool calls against the active constraints and the packs that are on. Get it from {@link
 * Wake#guard()}.
 */
public final class Guard {
  private static final Verdict ALLOWED = new Verdict(Decision.ALLOW, List.of(), List.of());

  private final Workspace space;

  Guard(Workspace space) {
    this.space = space;
  }

  /**
   * Judges a call that has not run yet, and stores nothing. A failure of the guard's own is among
   * the reasons.
   */
  public Verdict check(ToolCall call) {
    return judge(call, failure -> {});
  }

  /** The same, but a denial becomes an event, and a failure goes to the next System Check. */
  public Verdict enforce(ToolCall call) {
    Verdict verdict =
        judge(call, failure -> report("The guard could not judge a call: " + failure));
    if (verdict.decision() == Decision.DENY) {
      try {
        boolean unused = space.write(recorder -> recorder.denial(call, space.paths(), verdict));
      } catch (RuntimeException | OutOfMemoryError e) {
        report("A denial was not recorded: " + e.getMessage());
      }
    }
    return verdict;
  }

  /**
   * What an agent is told of a denied call: each rule with its id and its reason, within the
   * budget.
   */
  public String explain(Verdict denial) {
    String lead =
        "wake denied this call. Do not work around that; if it is needed, ask the user."
            + denial.reasons().stream()
                .map(reason -> "\n" + Text.head(Tags.defuse(Text.oneLine(reason)), 250))
                .collect(Collectors.joining());
    return denial.items().isEmpty()
        ? lead + "\n"
        : new Reminders(space).render(lead, denial.items());
  }

  private Verdict judge(ToolCall call, Consumer<String> onFailure) {
    if (call.kind() != ToolCall.Kind.SHELL && call.kind() != ToolCall.Kind.EDIT) {
      return ALLOWED;
    }
    Settings settings = space.settings();
    Judge.Finding found;
    try {
      found = Judge.judge(call, space.project(), space.environment(), settings, space::status);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      found =
          new Judge.Finding(
              List.of(),
              List.of(),
              List.of(),
              List.of("It failed with " + e.getClass().getSimpleName() + "."));
    }
    found.failures().forEach(onFailure);
    if (!found.broken().isEmpty() || !found.reasons().isEmpty()) {
      return new Verdict(Decision.DENY, found.broken(), found.reasons());
    }
    List<String> failures =
        found.failures().stream()
            .limit(3)
            .map(
                failure ->
                    "The guard could not judge it"
                        + (settings.failClosed() ? ", and fail_closed is set: " : ": ")
                        + failure)
            .toList();
    if (!failures.isEmpty() && settings.failClosed()) {
      return new Verdict(Decision.DENY, List.of(), failures);
    }
    return found.reminders().isEmpty() && failures.isEmpty()
        ? ALLOWED
        : new Verdict(Decision.WARN, found.reminders(), failures);
  }

  private void report(String problem) {
    try {
      space.errors().add(space.stamp().clock().instant(), problem);
    } catch (WakeException e) {
      // The verdict matters more than the note.
    }
  }
}
