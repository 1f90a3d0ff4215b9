package dev.wake.internal.fact;

import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.item.EntryKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** What an event says happened. A new kind breaks the build until every {@link Cases} covers it. */
public sealed interface Fact {
  <R> R match(Cases<R> cases);

  /** One handler for each kind of fact. */
  interface Cases<R> {
    R logged(Logged fact);

    R toolCalled(ToolCalled fact);

    R messageSent(MessageSent fact);

    R sessionStarted(SessionStarted fact);

    R sessionEnded(SessionEnded fact);

    R snapshotTaken(SnapshotTaken fact);

    R unknown(Unknown fact);
  }

  /**
   * A Smart Event that creates an item, or moves a task or a type along.
   *
   * @param shortId absent in some of the Python tool's events
   * @param details single fields, by name
   * @param lists repeating fields, by name
   * @param references for each field that holds short ids, the events that created those items
   */
  record Logged(
      EntryKind kind,
      Optional<String> shortId,
      Map<String, String> details,
      Map<String, List<String>> lists,
      Map<String, List<String>> references)
      implements Fact {
    /** The key in {@link #references} of the task or type that the event itself is about. */
    public static final String SELF = "item";

    /** What the item says. A signpost may have only a topic. */
    public Optional<String> text() {
      return Optional.ofNullable(details.getOrDefault(kind.textField(), details.get("topic")));
    }

    public Optional<String> reference(String field) {
      return references.getOrDefault(field, List.of()).stream().findFirst();
    }

    @Override
    public <R> R match(Cases<R> cases) {
      return cases.logged(this);
    }
  }

  /**
   * The bounded summary of a tool call.
   *
   * @param folder where a command ran, if not in the root; else empty
   * @param removed those of the files that are gone
   * @param error the telling end of its output, if it failed
   * @param fileState the size and time of the file that it read
   */
  record ToolCalled(
      String tool,
      Action action,
      String target,
      String folder,
      List<String> files,
      List<String> removed,
      ToolCall.Outcome outcome,
      OptionalInt exitCode,
      String error,
      Signal signal,
      String fileState)
      implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.toolCalled(this);
    }
  }

  /** A prompt, or a turn's final answer. Private: it is never shared. */
  record MessageSent(boolean fromUser, String text) implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.messageSent(this);
    }
  }

  /**
   * A session began, resumed or was compacted.
   *
   * @param anonymous whether wake made the id up, so that events without a session belong to it
   */
  record SessionStarted(String source, boolean anonymous) implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.sessionStarted(this);
    }
  }

  /** A session ended. A later event of the same session reopens it. */
  record SessionEnded(String reason) implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.sessionEnded(this);
    }
  }

  /** The marker of a snapshot, whose body is kept outside the log. */
  record SnapshotTaken(long position, int reducerVersion) implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.snapshotTaken(this);
    }
  }

  /** An event whose type or payload this release cannot read. */
  record Unknown(String type) implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.unknown(this);
    }
  }
}
