package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.internal.extract.Extractor;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.search.Keywords;
import dev.wake.item.Entry;
import dev.wake.item.Item;
import dev.wake.item.Proposal;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Proposes what the stored messages say is to last. A subagent's are not among them. */
public final class Extraction {
  private static final double SAYS_THE_SAME = 0.6;

  private final Workspace space;

  public Extraction(Workspace space) {
    this.space = space;
  }

  /** Reads one session's messages, or those of all. Returns the new items. */
  public List<Item> run(Optional<String> session) {
    List<Proposal> proposals =
        space.read(
            ledger -> {
              List<Item> items = ledger.status().items();
              return session
                  .map(id -> ledger.store().messages(id).stream())
                  .orElseGet(ledger::events)
                  .filter(
                      event ->
                          event.type().equals(EventTypes.MESSAGE)
                              && event.origin().agent().isEmpty())
                  .flatMap(event -> proposalsIn(event, items))
                  .toList();
            },
            List.of());
    return new Learner(space).propose(proposals);
  }

  private static Stream<Proposal> proposalsIn(Event event, List<Item> items) {
    if (!(FactReader.read(event) instanceof Fact.MessageSent message)) {
      return Stream.empty();
    }
    String source =
        (message.fromUser() ? "the user" : event.origin().provider())
            + event.origin().session().map(id -> " in session " + id).orElse("")
            + " at "
            + event.time().truncatedTo(ChronoUnit.SECONDS);
    return Extractor.entriesIn(message.text(), message.fromUser()).stream()
        .filter(entry -> !textOf(entry).contains(Phrases.MARK))
        .filter(
            entry ->
                items.stream()
                    .noneMatch(item -> isForgotten(item, source) || isLogged(item, entry, event)))
        .map(entry -> new Proposal(entry, source));
  }

  private static boolean isForgotten(Item item, String source) {
    return item.text().equals(Phrases.MARK)
        && source.equals(item.details().get(Fact.Logged.SOURCE));
  }

  /** Whether the session itself logged this, in words of its own. */
  private static boolean isLogged(Item item, Entry entry, Event message) {
    if (item.kind() != entry.kind().itemKind()
        || Proposals.wasProposed(item)
        || !item.origin().session().equals(message.origin().session())) {
      return false;
    }
    Set<String> logged = Keywords.of(item.text());
    Set<String> said = Keywords.of(textOf(entry));
    return said.stream().filter(logged::contains).count()
        >= Math.max(1, SAYS_THE_SAME * said.size());
  }

  private static String textOf(Entry entry) {
    return String.join(" ", entry.values(entry.kind().textField()));
  }
}
