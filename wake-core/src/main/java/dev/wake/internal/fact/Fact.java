package dev.wake.internal.fact;

import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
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

    R changed(Changed fact);

    R compacting(Compacting fact);

    R reminded(Reminded fact);

    R delegated(Delegated fact);

    R toolCalled(ToolCalled fact);

    R denied(Denied fact);

    R todoChanged(TodoChanged fact);

    R messageSent(MessageSent fact);

    R sessionStarted(SessionStarted fact);

    R sessionEnded(SessionEnded fact);

    R snapshotTaken(SnapshotTaken fact);

    R journaled(Journaled fact);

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
    /** The key in {@link #references} of the item that the event itself is about. */
    public static final String SELF = "item";

    /** The detail that holds the commit that an item's files are compared with. */
    public static final String BASE_COMMIT = "base_commit";

    /** The detail that holds the status that the item gets, if not the usual one. */
    public static final String STATUS = "status";

    /** The detail that says where the item was found. */
    public static final String SOURCE = "source";

    /** The detail that holds the status that its source gives it, whatever a curator did since. */
    public static final String SOURCE_STATUS = "source_status";

    /** The detail that holds the day that its source gives. */
    public static final String DATE = "date";

    /** The details that an event of any kind may have beside its fields. */
    static final List<String> EXTRAS = List.of(BASE_COMMIT, STATUS, SOURCE, SOURCE_STATUS, DATE);

    /** Whether no one has confirmed it, so that it is not yet a Smart Event. */
    public boolean isProposal() {
      return "proposed".equals(details.get(STATUS));
    }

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

  /** An item as an event names it. The Python tool's events have only the short id. */
  record Reference(String shortId, Optional<String> eventId) {
    public static Reference to(Item item) {
      return new Reference(item.shortId(), Optional.of(item.eventId()));
    }
  }

  /**
   * A Smart Event that curates an item.
   *
   * @param other the successor, or the other side of a conflict
   * @param fields such as {@code scope}, {@code action} and {@code note}
   */
  record Changed(
      ChangeKind kind, Reference item, Optional<Reference> other, Map<String, String> fields)
      implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.changed(this);
    }
  }

  /** A session is about to be compacted, and wake has saved a checkpoint for it. Private. */
  record Compacting(Logged checkpoint) implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.compacting(this);
    }
  }

  /**
   * An agent was told of some items. Private.
   *
   * @param keys the items' event ids, or the name of a standing reminder
   */
  record Reminded(String moment, List<String> keys, int bytes) implements Fact {
    /** A key as a session keeps it: each subagent is counted apart. */
    public static String entry(Origin reader, String key) {
      return reader.agent().orElse("") + "/" + key;
    }

    @Override
    public <R> R match(Cases<R> cases) {
      return cases.reminded(this);
    }
  }

  /**
   * A subagent started, or stopped with a report. Private.
   *
   * @param items the event ids of what was logged while it ran
   */
  record Delegated(boolean stopped, String report, List<String> items) implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.delegated(this);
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
      String fileState,
      Results results)
      implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.toolCalled(this);
    }
  }

  /**
   * The guard stopped a call. Private.
   *
   * @param target the command, or the files
   * @param constraints those that it would have broken
   * @param reasons what else stood against it
   */
  record Denied(String tool, String target, List<Reference> constraints, List<String> reasons)
      implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.denied(this);
    }
  }

  /**
   * An entry of a client's todo list came, moved along or went. Private.
   *
   * @param key the client's id for it, or empty
   */
  record TodoChanged(Reference task, String text, String key, ToolCall.Todo.State state)
      implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.todoChanged(this);
    }
  }

  /** Something that the user or the agent said. Private: it is never shared. */
  record MessageSent(Message.Kind kind, String text, String about) implements Fact {
    public boolean fromUser() {
      return kind.isUsers();
    }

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

  /** An entry of a program that is built on wake, of which wake reads only the summary. Private. */
  record Journaled(String summary) implements Fact {
    @Override
    public <R> R match(Cases<R> cases) {
      return cases.journaled(this);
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
