package dev.wake.internal.fact;

import dev.wake.event.Event;
import dev.wake.internal.items.ItemList;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which items no one has confirmed. They are private, also after they are retired. */
public final class Proposals {
  private static final Pattern MESSAGE_SOURCE =
      Pattern.compile("(?:the user|\\S++)(?: in session (.+))? at \\d{4}-[\\d-]++T[\\d:]++Z");

  private Proposals() {}

  /** The source of what is found in a message. */
  public static String sourceOf(Event event, Fact.MessageSent message) {
    return (message.fromUser() ? "the user" : event.origin().provider())
        + event.origin().session().map(id -> " in session " + id).orElse("")
        + " at "
        + event.time().truncatedTo(ChronoUnit.SECONDS);
  }

  /** Whether an item was found in a message. */
  public static boolean isFinding(Item item) {
    return wasProposed(item) && messageSource(item).isPresent();
  }

  /** The session that a finding quotes. Only its source says so, if release 1.0 extracted it. */
  public static Optional<String> sessionOf(Item item) {
    return messageSource(item).map(source -> source.group(1));
  }

  /** The proposed rules. No other proposal waits for a review. */
  public static List<Item> waiting(ProjectStatus status) {
    return ItemList.of(status)
        .where(slot -> slot.status() == ItemStatus.PROPOSED && slot.kind() == ItemKind.CONSTRAINT);
  }

  private static Optional<Matcher> messageSource(Item item) {
    return item.detail(Fact.Logged.SOURCE).map(MESSAGE_SOURCE::matcher).filter(Matcher::matches);
  }

  /** Whether an item began as a proposal, and was never confirmed. */
  public static boolean isPrivate(Item item) {
    return wasProposed(item)
        && item.history().stream().noneMatch(change -> change.action().equals("confirmed"));
  }

  public static boolean wasProposed(Item item) {
    return item.history().get(0).action().equals("proposed");
  }

  /** The ids of the events that are about unconfirmed items alone. */
  public static Set<String> privateEvents(ProjectStatus status) {
    Set<String> events = new HashSet<>();
    for (Item item : status.items()) {
      if (isPrivate(item)) {
        item.history().forEach(change -> events.add(change.eventId()));
      }
    }
    status.items().stream()
        .filter(item -> !isPrivate(item))
        .map(Item::eventId)
        .forEach(events::remove);
    return events;
  }
}
