package dev.wake.internal.search;

import dev.wake.event.Event;
import dev.wake.event.HistoryEntry;
import dev.wake.event.HistoryEntry.Kind;
import dev.wake.event.Message;
import dev.wake.event.ToolCall;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says which events are in the history, and how each reads there. */
public final class HistoryEntries {
  /** How the target of a denied edit starts. Its files follow. */
  private static final String EDIT = "edit ";

  private HistoryEntries() {}

  public static Optional<HistoryEntry> of(Event event) {
    return EventTypes.PRIVATE.contains(event.type())
        ? of(event, FactReader.read(event))
        : Optional.empty();
  }

  /** The same for an event that has been read. */
  public static Optional<HistoryEntry> of(Event event, Fact fact) {
    HistoryEntry.Builder entry =
        HistoryEntry.builder().eventId(event.id()).time(event.time()).origin(event.origin());

    if (fact instanceof Fact.MessageSent message) {
      entry
          .kind(kindOf(message.kind()))
          .text(
              lines(message.text(), message.about().isEmpty() ? "" : "About: " + message.about()));
    } else if (fact instanceof Fact.Delegated delegated) {
      entry.kind(Kind.REPORT).text(delegated.report());
    } else if (fact instanceof Fact.Journaled journaled) {
      entry.kind(Kind.REPORT).text(journaled.summary());
    } else if (fact instanceof Fact.ToolCalled call) {
      describe(call, entry);
    } else if (fact instanceof Fact.Denied denied) {
      describe(denied, entry);
    } else if (fact instanceof Fact.TodoChanged todo) {
      entry.kind(Kind.TASK).text(todo.text());
    } else if (fact instanceof Fact.Compacting compacting) {
      Fact.Logged saved = compacting.checkpoint();
      entry
          .kind(Kind.CHECKPOINT)
          .text(lines(saved.text().orElse(""), saved.details().getOrDefault("next_steps", "")))
          .files(saved.lists().getOrDefault("files", List.of()));
    } else {
      return Optional.empty();
    }
    return Optional.of(entry.build()).filter(built -> !built.text().isBlank());
  }

  private static Kind kindOf(Message.Kind kind) {
    return switch (kind) {
      case PROMPT -> Kind.PROMPT;
      case ANSWER -> Kind.ANSWER;
      case PLAN -> Kind.PLAN;
      case REPLY, REFUSAL -> Kind.REPLY;
      case SUMMARY -> Kind.SUMMARY;
      case REMARK -> Kind.REMARK;
    };
  }

  private static void describe(Fact.ToolCalled call, HistoryEntry.Builder entry) {
    String others =
        call.files().stream()
            .filter(file -> !call.target().contains(file))
            .collect(Collectors.joining(", "));
    String target = call.target().isEmpty() ? others : lines(call.target(), others);
    entry
        .kind(Kind.TOOL_CALL)
        .text(lines((call.tool() + " " + target).strip(), call.error()))
        .files(call.files())
        .outcome(call.outcome())
        .exitCode(call.exitCode())
        .changed(
            (call.action() == Action.EDIT || call.action() == Action.WRITE)
                && call.outcome() != ToolCall.Outcome.FAILED);
  }

  private static void describe(Fact.Denied denied, HistoryEntry.Builder entry) {
    String why =
        Stream.concat(
                denied.constraints().stream().map(Fact.Reference::shortId),
                denied.reasons().stream())
            .collect(Collectors.joining(", "));
    entry
        .kind(Kind.DENIAL)
        .text(lines(denied.tool() + " " + denied.target(), why.isEmpty() ? "" : "Denied: " + why));
    if (denied.target().startsWith(EDIT)) {
      entry.files(List.of(denied.target().substring(EDIT.length()).split(", ", -1)));
    }
  }

  private static String lines(String first, String second) {
    return second.isBlank() ? first : first + "\n" + second;
  }
}
