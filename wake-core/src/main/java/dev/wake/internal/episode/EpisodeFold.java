package dev.wake.internal.episode;

import dev.wake.episode.Episode;
import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.Imported;
import dev.wake.internal.text.Typed;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Folds events into the episodes of the most recently active sessions, the latest last. */
public final class EpisodeFold {
  /** How many a status holds. Older ones are folded from the log when they are asked for. */
  public static final int KEPT = 1_000;

  private static final String FORGOTTEN = EventTypes.FORGOTTEN_TEXT;

  private final List<Episode> before;
  private final int kept;
  private @Nullable List<Episode> changed;

  public EpisodeFold(List<Episode> before, int kept) {
    this.before = before;
    this.kept = kept;
  }

  public List<Episode> result() {
    return changed == null ? before : List.copyOf(changed);
  }

  public void apply(Event event, Fact fact) {
    String id = event.origin().session().orElse("");
    if (id.isEmpty()) {
      return;
    }
    if (fact instanceof Fact.ToolCalled call) {
      called(id, event, call);
    } else if (fact instanceof Fact.MessageSent message && event.origin().agent().isEmpty()) {
      said(id, event, message);
    } else if (fact instanceof Fact.SessionEnded end && !Imported.is(event)) {
      int place = placeOf(id);
      if (place >= 0) {
        Account old = at(place);
        Course ended = old.course().ended(end.reason().equals("abandoned"));
        episodes().set(place, new Account(id, ended, old.talk(), old.work()));
      }
    }
  }

  private void called(String id, Event event, Fact.ToolCalled call) {
    int place = placeOf(id);
    Account old = place < 0 ? opened(id, event) : at(place);
    Course.Step step =
        !call.results().commits().isEmpty()
            ? Course.Step.COMMIT
            : call.action() == Action.EDIT ? Course.Step.EDIT : Course.Step.OTHER_CALL;
    Work work =
        call.target().equals(FORGOTTEN) || call.files().contains(FORGOTTEN)
            ? old.work()
            : old.work().with(call, event.time());
    put(place, new Account(id, moved(old, step, event), old.talk(), work));
  }

  private void said(String id, Event event, Fact.MessageSent message) {
    // Release 1.0.0 stored what clients sent in the user's name.
    String text = message.kind() == Message.Kind.PROMPT ? Typed.of(message.text()) : message.text();
    if (text.isBlank() || (!message.fromUser() && Sayings.isOfTheClient(text))) {
      return;
    }
    int place = placeOf(id);
    Account old = place < 0 ? opened(id, event) : at(place);
    // A client's notice starts a turn with no prompt.
    Instant prompted = old.course().promptedAt();
    Instant since =
        message.fromUser()
            ? prompted
            : old.talk()
                .told(Talk.Sort.LAST)
                .map(Quote::time)
                .filter(prompted::isBefore)
                .orElse(prompted);
    Talk talk =
        text.equals(FORGOTTEN)
            ? old.talk()
            : old.talk().with(message, text, event.time(), old.work().editedSince(since));
    // The other kinds may be read from a transcript long after they were said.
    Course course =
        message.kind() == Message.Kind.PROMPT
            ? moved(old, Course.Step.PROMPT, event)
            : message.kind() == Message.Kind.ANSWER
                ? moved(old, Course.Step.ANSWER, event)
                : old.course();
    put(place, new Account(id, course, talk, old.work()));
  }

  private static Course moved(Account old, Course.Step step, Event event) {
    return old.course().with(step, event.origin(), event.time(), Imported.is(event));
  }

  private static Account opened(String id, Event event) {
    Origin origin = Origin.builder().from(event.origin()).agent(Optional.empty()).build();
    return new Account(
        id, Course.from(origin, event.time(), Imported.is(event)), Talk.NONE, Work.NONE);
  }

  /** An episode from a transcript takes its place by its time. */
  private void put(int place, Account account) {
    List<Episode> episodes = episodes();
    int to = episodes.size();
    if (place >= 0) {
      if (at(place).lastActiveAt().equals(account.lastActiveAt())) {
        episodes.set(place, account);
        return;
      }
      episodes.remove(place);
      to--;
    } else if (to >= kept) {
      episodes.remove(0);
      to--;
    }
    while (to > 0 && episodes.get(to - 1).lastActiveAt().isAfter(account.lastActiveAt())) {
      to--;
    }
    episodes.add(to, account);
  }

  private int placeOf(String id) {
    List<Episode> episodes = changed == null ? before : changed;
    int place = episodes.size() - 1;
    while (place >= 0 && !episodes.get(place).id().equals(id)) {
      place--;
    }
    return place;
  }

  private Account at(int place) {
    return (Account) (changed == null ? before : changed).get(place);
  }

  private List<Episode> episodes() {
    if (changed == null) {
      changed = new ArrayList<>(before);
    }
    return changed;
  }
}
