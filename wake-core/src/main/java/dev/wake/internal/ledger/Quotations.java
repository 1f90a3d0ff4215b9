package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.internal.extract.Finding;
import dev.wake.internal.extract.Quotes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.Proposals;
import dev.wake.item.Item;
import dev.wake.status.ProjectStatus;
import dev.wake.store.EventStore;
import java.util.List;
import java.util.stream.Stream;

/** Leads from a message to the findings that quote it and back, so that both are forgotten. */
final class Quotations {
  /** Shorter words may be in another message by chance. */
  private static final int TELLING = 40;

  private Quotations() {}

  /** The unconfirmed findings that were made of a message, or of its copy in another session. */
  static List<Item> of(Event event, ProjectStatus status) {
    if (!(FactReader.read(event) instanceof Fact.MessageSent message)) {
      return List.of();
    }
    return status.items().stream()
        .filter(item -> Proposals.isFinding(item) && Proposals.isPrivate(item))
        .filter(item -> !item.text().equals(Phrases.MARK))
        .filter(item -> isFrom(item, event, message) || item.text().length() >= TELLING)
        .filter(item -> Quotes.find(whole(message), item.text()).isPresent())
        .toList();
  }

  /** A finding's words as its message spells them, where marks or letter case may differ. */
  static List<String> wordsOf(Item item, EventStore store) {
    if (!Proposals.isFinding(item)) {
      return List.of();
    }
    List<String> parts =
        Stream.of(
                Stream.of(item.text()),
                item.detail("reason").stream(),
                item.detail("rationale").stream())
            .flatMap(texts -> texts)
            .filter(text -> !text.equals(Phrases.MARK))
            .toList();
    return Proposals.sessionOf(item).stream()
        .flatMap(session -> store.messages(session).stream())
        .flatMap(
            event ->
                FactReader.read(event) instanceof Fact.MessageSent message
                        && isFrom(item, event, message)
                    ? spelled(parts, message)
                    : Stream.empty())
        .toList();
  }

  private static Stream<String> spelled(List<String> parts, Fact.MessageSent message) {
    return parts.contains(whole(message))
        ? Stream.of(message.about(), message.text())
        : parts.stream().flatMap(part -> Quotes.find(message.text(), part).stream());
  }

  private static String whole(Fact.MessageSent message) {
    return message.about().isEmpty()
        ? message.text()
        : message.about().strip() + Finding.REPLY + message.text().strip();
  }

  private static boolean isFrom(Item item, Event event, Fact.MessageSent message) {
    return Proposals.sourceOf(event, message).equals(item.details().get(Fact.Logged.SOURCE));
  }
}
