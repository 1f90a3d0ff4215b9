package dev.wake.internal.chronicle;

import dev.wake.event.Event;
import dev.wake.event.HistoryEntry;
import dev.wake.event.Message;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.search.HistoryEntries;
import dev.wake.item.Item;
import dev.wake.store.EventStore;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An event as a line of the timeline.
 *
 * @param kind {@code session}, {@code item}, or a kind of message or of the history in lower case
 * @param outcome {@code ok}, {@code failed}, {@code denied}, or empty
 * @param item the id of the event that created the item that it is about, or empty
 */
public record Happening(
    long position,
    Event event,
    String kind,
    String text,
    List<String> files,
    String outcome,
    String item) {
  static final Comparator<Happening> NEWEST_FIRST =
      Comparator.comparing((Happening one) -> one.event().time())
          .thenComparingLong(Happening::position)
          .reversed();

  /** Empty for bookkeeping, and for what this release cannot read. */
  static Optional<Happening> of(EventStore.Stored stored, Fact fact) {
    Event event = stored.event();
    if (fact instanceof Fact.Logged logged) {
      String text =
          logged.kind().label()
              + logged.shortId().map(id -> " " + id).orElse("")
              + ": "
              + logged.text().orElse("");
      List<String> files =
          Stream.concat(
                  logged.lists().getOrDefault("files", List.of()).stream(),
                  Stream.ofNullable(logged.details().get("scope"))
                      .filter(scope -> !scope.equals(Item.EVERYWHERE)))
              .toList();
      return Optional.of(
          new Happening(
              stored.position(),
              event,
              "item",
              text,
              files,
              "",
              logged.reference(Fact.Logged.SELF).orElse(event.id())));
    }
    if (fact instanceof Fact.Changed changed) {
      String note =
          changed.fields().getOrDefault("note", changed.fields().getOrDefault("scope", ""));
      String text =
          changed.item().shortId()
              + " "
              + label(changed.kind()).replace('_', ' ')
              + changed.other().map(other -> " → " + other.shortId()).orElse("")
              + (note.isEmpty() ? "" : ": " + note);
      return Optional.of(
          new Happening(
              stored.position(),
              event,
              "item",
              text,
              List.of(),
              "",
              changed.item().eventId().orElse("")));
    }
    if (fact instanceof Fact.SessionStarted started) {
      return session(
          stored,
          started.source().equals("compact") ? "Compacted" : "Started",
          started.source().equals("compact") ? "" : started.source());
    }
    if (fact instanceof Fact.SessionEnded ended) {
      return session(stored, "Ended", ended.reason());
    }
    if (fact instanceof Fact.MessageSent message && !message.text().isBlank()) {
      String about =
          message.about().isEmpty()
              ? ""
              : (message.kind() == Message.Kind.REFUSAL ? "\nRefused: " : "\nAsked: ")
                  + message.about();
      return Optional.of(
          new Happening(
              stored.position(),
              event,
              label(message.kind()),
              message.text() + about,
              List.of(),
              "",
              ""));
    }
    return HistoryEntries.of(event, fact)
        .map(
            entry ->
                new Happening(
                    stored.position(),
                    event,
                    label(entry.kind()),
                    entry.text(),
                    entry.files(),
                    outcomeOf(entry),
                    ""));
  }

  private static Optional<Happening> session(EventStore.Stored stored, String what, String why) {
    return Optional.of(
        new Happening(
            stored.position(),
            stored.event(),
            "session",
            what + (why.isBlank() ? "" : " (" + why + ")"),
            List.of(),
            "",
            ""));
  }

  private static String outcomeOf(HistoryEntry entry) {
    return entry.kind() == HistoryEntry.Kind.DENIAL
        ? "denied"
        : entry
            .outcome()
            .map(Happening::label)
            .filter(label -> label.equals("ok") || label.equals("failed"))
            .orElse("");
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  public String session() {
    return event.origin().session().orElse("");
  }
}
