package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.event.ToolCall;
import dev.wake.internal.curation.Tasks;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.fact.ShortIds;
import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Keeps private tasks in step with a client's own todo list. */
final class TodoList {
  private static final String SERIES = "todo";
  private static final int MAX_TODOS = 50;
  private static final int MAX_TEXT_BYTES = 400;

  private final ProjectStatus status;
  private final Stamp stamp;
  private final Optional<String> session;
  private final List<Event> events = new ArrayList<>();
  private long highest;

  TodoList(ProjectStatus status, Stamp stamp) {
    this.status = status;
    this.stamp = stamp;
    this.session = stamp.session(status);
  }

  /** An event for each task that a call adds, moves along or drops. */
  List<Event> changesBy(ToolCall call) {
    List<Item> todos = status.items(ItemKind.TASK).stream().filter(Item::isAutomatic).toList();
    highest = todos.stream().mapToLong(task -> ShortIds.number(task.shortId())).max().orElse(0);
    // What an ended session left undone stays in sight until the next one makes a list.
    List<Item> open =
        todos.stream()
            .filter(
                task ->
                    isOwn(task)
                        || (task.isActive()
                            && task.origin().worktree().equals(stamp.origin().worktree())
                            && task.origin()
                                .session()
                                .flatMap(status::session)
                                .filter(Session::open)
                                .isEmpty()))
            .collect(Collectors.toCollection(ArrayList::new));
    for (ToolCall.Todo todo : call.todos().subList(0, Math.min(MAX_TODOS, call.todos().size()))) {
      String text = Text.oneLine(stamp.redactor().head(todo.text(), MAX_TEXT_BYTES));
      String key = stamp.redactor().head(todo.key(), 40);
      Optional<Item> known =
          open.stream()
              .filter(
                  task ->
                      (!key.isEmpty() && isOwn(task))
                          ? task.detail("client_id").filter(key::equals).isPresent()
                          : (task.text().equals(text) && task.status() != ItemStatus.WITHDRAWN))
              .reduce((older, newer) -> newer);
      known.ifPresent(open::remove);
      ToolCall.Todo.State state =
          todo.state().or(() -> known.map(TodoList::stateOf)).orElse(ToolCall.Todo.State.PENDING);
      boolean changed =
          known
              .map(
                  task ->
                      stateOf(task) != state
                          || !isOwn(task)
                          || !(text.isEmpty() || text.equals(task.text())))
              .orElse(!text.isEmpty() && state != ToolCall.Todo.State.DROPPED);
      if (changed) {
        add(known, text.isEmpty() ? known.orElseThrow().text() : text, key, state);
      }
    }
    boolean wholeList = call.todos().stream().allMatch(todo -> todo.key().isEmpty());
    open.stream()
        .filter(task -> task.isActive() && (wholeList || !isOwn(task)))
        .limit(MAX_TODOS)
        .forEach(task -> add(Optional.of(task), task.text(), "", ToolCall.Todo.State.DROPPED));
    return events;
  }

  private boolean isOwn(Item task) {
    return task.origin().session().equals(session)
        && task.origin().agent().equals(stamp.origin().agent());
  }

  private static ToolCall.Todo.State stateOf(Item task) {
    if (!task.isActive()) {
      return task.status() == ItemStatus.COMPLETED
          ? ToolCall.Todo.State.DONE
          : ToolCall.Todo.State.DROPPED;
    }
    return Tasks.isStarted(task) ? ToolCall.Todo.State.STARTED : ToolCall.Todo.State.PENDING;
  }

  private void add(Optional<Item> known, String text, String key, ToolCall.Todo.State state) {
    String shortId = known.map(Item::shortId).orElseGet(() -> ShortIds.of(SERIES, ++highest));
    String id = stamp.idFor(EventTypes.TODO + events.size());
    Fact fact =
        new Fact.TodoChanged(
            new Fact.Reference(shortId, Optional.of(known.map(Item::eventId).orElse(id))),
            text,
            key,
            state);
    events.add(stamp.event(FactWriter.write(fact), session).id(id).build());
  }
}
