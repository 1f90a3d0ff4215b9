package dev.wake;

import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.event.HistoryEntry;
import dev.wake.event.HistoryQuery;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.internal.curation.NoteWording;
import dev.wake.internal.curation.Tallies;
import dev.wake.internal.curation.Tasks;
import dev.wake.internal.curation.Warnings;
import dev.wake.internal.curation.Why;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.file.RenderedFiles;
import dev.wake.internal.ledger.EntryDecider;
import dev.wake.internal.ledger.EpisodeLookup;
import dev.wake.internal.ledger.ItemLookup;
import dev.wake.internal.ledger.ItemSearch;
import dev.wake.internal.ledger.Ledger;
import dev.wake.internal.ledger.Ledgers;
import dev.wake.internal.ledger.Recorder;
import dev.wake.internal.ledger.Stamp;
import dev.wake.internal.ledger.Workspace;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.Variables;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Typed;
import dev.wake.item.Entry;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.render.Briefing;
import dev.wake.render.Pages;
import dev.wake.render.SystemCheck;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Provenance;
import dev.wake.status.Stats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One project's memory. Every front end calls these methods, and so can any program:
 *
 * <pre>{@code
 * try (Wake wake = Wake.open(Path.of("."))) {
 *   wake.log(Entry.decision("Keep money in cents").with("rationale", "Floats round"));
 *   System.out.print(wake.briefing());
 * }
 * }</pre>
 *
 * <p>It is thread-safe, and safe beside other processes: every read sees what they wrote. A write
 * has been committed when it returns, but for a private event that the store cannot take, which
 * waits in a spool. The first write creates the store; a read never does. Every method raises
 * {@link WakeException} for a cause that a user can act on.
 */
public final class Wake implements AutoCloseable {
  /** A session's start needs its briefing twice: as a file, and as its reply. */
  private record Briefed(ProjectStatus status, Viewpoint viewpoint, Briefing briefing) {}

  private final Workspace space;
  private volatile @Nullable Briefed briefed;

  private Wake(Workspace space) {
    this.space = space;
  }

  /** Opens the project that a folder belongs to, with this process's environment. */
  public static Wake open(Path folder) {
    return builder(folder).open();
  }

  public static Builder builder(Path folder) {
    return new Builder(folder);
  }

  /**
   * A view that writes as someone else. wake fills in the branch and the worktree. It needs no
   * closing.
   */
  public Wake as(Origin origin) {
    return new Wake(space.as(origin));
  }

  /**
   * A view for one request that is safe to retry, also from another process. Under one key at most
   * one entry of each kind is stored, and logging another returns the first one's item.
   */
  public Wake forRequest(String key) {
    return new Wake(space.forRequest(key));
  }

  /** Who this view writes as. */
  public Origin origin() {
    return space.stamp().origin();
  }

  /** The time by this view's clock. */
  public Instant now() {
    return space.stamp().clock().instant();
  }

  /** The folder that stored paths are relative to. */
  public Path root() {
    return space.project().root();
  }

  /** Changing, checking and retiring items. */
  public Curation curation() {
    return new Curation(space);
  }

  /** Making items of what the project has already. */
  public Learning learning() {
    return new Learning(space);
  }

  /** What to tell an agent between two briefings. */
  public Reminders reminders() {
    return new Reminders(space, this::composed);
  }

  /** What each session was asked, and what came of it. */
  public Episodes episodes() {
    return new Episodes(space);
  }

  /** Checking tool calls against the constraints. */
  public Guard guard() {
    return new Guard(space);
  }

  /** The events themselves. */
  public Journal journal() {
    return new Journal(space);
  }

  /** Sharing Smart Events with a team, through git. */
  public Sharing sharing() {
    return new Sharing(space);
  }

  /** Moving events in and out, and looking after the store. */
  public Upkeep upkeep() {
    return new Upkeep(space);
  }

  /** Logs a Smart Event, and returns the item that it created or changed. */
  public Item log(Entry entry) {
    Workspace writer = space.authored();
    EntryDecider decider = writer.decider(entry);
    return writer.writeSmart(recorder -> recorder.log(decider));
  }

  /**
   * Logs all of the entries or none, leaving out those that an item says already. Returns the new
   * items.
   */
  public List<Item> logAllNew(List<Entry> entries) {
    Workspace writer = space.authored();
    List<EntryDecider> deciders = entries.stream().map(writer::decider).toList();
    return entries.isEmpty()
        ? List.of()
        : writer.writeSmart(recorder -> recorder.logAllNew(deciders));
  }

  /** Files a text as a decision, a rejection or an annotation, by its wording. */
  public Item note(String text) {
    return log(Entry.of(NoteWording.kindOf(text), text));
  }

  /**
   * What the writer of an item should hear: a potential conflict, or a task that matched no open
   * one.
   */
  public List<String> warnings(Item logged) {
    return Warnings.after(logged, status(), space.settings().conflictThreshold());
  }

  /** Classifies a tool call and stores its summary. False if it was discarded, or a duplicate. */
  public boolean record(ToolCall call) {
    return write(
        recorder -> {
          boolean stored = recorder.toolCalls(List.of(call), space.paths()) > 0;
          if (stored
              && call.kind() == ToolCall.Kind.TODO
              && call.outcome() == ToolCall.Outcome.OK) {
            recorder.todos(call);
          }
          return stored;
        });
  }

  /** The same for several calls in their order, in far fewer commits. Says how many were stored. */
  public int recordAll(List<ToolCall> calls) {
    int stored = 0;
    int from = 0;
    for (int at = 0; at <= calls.size(); at++) {
      if (at == calls.size() || !calls.get(at).canBeBatched()) {
        List<ToolCall> run = calls.subList(from, at);
        stored += run.isEmpty() ? 0 : write(recorder -> recorder.toolCalls(run, space.paths()));
        stored += at < calls.size() && record(calls.get(at)) ? 1 : 0;
        from = at + 1;
      }
    }
    return stored;
  }

  /** Stores a user's prompt, as {@link #recordMessage} does. */
  public boolean recordPrompt(String text) {
    return recordMessage(Message.of(Message.Kind.PROMPT, text));
  }

  /** Stores a turn's final answer, as {@link #recordMessage} does. */
  public boolean recordAnswer(String text) {
    return recordMessage(Message.of(Message.Kind.ANSWER, text));
  }

  /**
   * Stores a message, or of a long one the most telling 4 KB. What a client has put into a prompt
   * is left out. False if capture is off, nothing is left, or it was a duplicate.
   */
  public boolean recordMessage(Message message) {
    Message own =
        message.kind() == Message.Kind.PROMPT
            ? Message.of(message.kind(), Typed.of(message.text()))
            : message;
    return !own.text().isBlank()
        && space.settings().captureMessages()
        && write(recorder -> recorder.message(own, space.paths()));
  }

  /**
   * Starts the origin's session, or one with a made-up id if it names none. Idempotent.
   *
   * @param source {@code startup}, {@code resume}, {@code compact}, or the client's own word
   * @return a view that writes in that session
   */
  public Wake startSession(String source) {
    String id = write(recorder -> recorder.startSession(source));
    sharing().pickUp();
    return as(Origin.builder().from(origin()).session(id).build());
  }

  /** Ends the session, and returns its id unless it had ended already. */
  public Optional<String> endSession(String reason) {
    return Ledgers.exists(space.project())
        ? write(recorder -> recorder.endSession(reason))
        : Optional.empty();
  }

  /** Saves the status, so that the next process folds only what comes after. */
  public void snapshot() {
    if (Ledgers.exists(space.project())) {
      write(
          recorder -> {
            recorder.snapshot();
            return true;
          });
    }
  }

  public ProjectStatus status() {
    return read(Ledger::status, ProjectStatus.empty());
  }

  /** The status that the events from one time to another, both included, fold to. */
  public ProjectStatus status(Instant start, Instant end) {
    if (start.isAfter(end)) {
      throw WakeException.badInput("The range ends before it starts.", "Swap the two times.");
    }
    Predicate<Event> inRange = event -> !event.time().isBefore(start) && !event.time().isAfter(end);
    return read(ledger -> ledger.replay(inRange), ProjectStatus.empty());
  }

  /** Counts over the whole log. */
  public Stats stats() {
    return read(
        ledger ->
            Tallies.of(
                ledger.events(), ledger.status(), space.scopes(), curation().conflicts().size()),
        Tallies.of(Stream.empty(), ProjectStatus.empty(), space.scopes(), 0));
  }

  /** The items of some kinds, or of all if none is given, newest first. Proposed ones too. */
  public List<Item> list(Set<ItemKind> kinds, boolean withRetired) {
    List<Item> items = new ArrayList<>(status().items());
    items.removeIf(
        item ->
            !(withRetired || item.isActive() || item.status() == ItemStatus.PROPOSED)
                || !isOf(kinds, item));
    Collections.reverse(items);
    return Collections.unmodifiableList(items);
  }

  /** The tasks that no one has started and that wait for no other, the most urgent first. */
  public List<Item> ready() {
    return Tasks.ready(status(), origin());
  }

  /** The item with an id, in any letter case and padding. There are several if they share it. */
  public List<Item> get(String id) {
    List<Item> found = ItemLookup.matching(status(), id);
    if (found.isEmpty()) {
      throw ItemLookup.missing("item", id);
    }
    return found;
  }

  /**
   * The best matches of any text among some kinds, or all if none is given. Retired items come
   * last.
   */
  public List<Item> search(String query, Set<ItemKind> kinds, int limit) {
    requireLimit(limit);
    return read(
        ledger -> ItemSearch.find(ledger, query, item -> isOf(kinds, item), limit), List.of());
  }

  /**
   * What was said and done in sessions: the best matches first, or without text the newest. A file
   * may be absolute, or relative to the folder that was opened or to the root.
   */
  public List<HistoryEntry> history(HistoryQuery query) {
    requireLimit(query.limit());
    if (query.since().orElse(Instant.MIN).isAfter(query.until().orElse(Instant.MAX))) {
      throw WakeException.badInput("The range ends before it starts.", "Swap the two times.");
    }
    HistoryQuery placed =
        HistoryQuery.builder()
            .from(query)
            .file(query.file().map(space.paths()::typed).map(space.scopes()::clean))
            .build();
    return read(ledger -> ledger.history(placed, space.stamp().clock().instant()), List.of());
  }

  /**
   * The items, sessions, prompts and commits behind a path, or behind a line as in {@code a.js:42}.
   * It runs git.
   */
  public Provenance why(String path) {
    return new Why(
            space.scopes(),
            this::history,
            ids -> read(ledger -> new EpisodeLookup(ledger).withIds(ids), List.of()))
        .of(path, space.paths(), status());
  }

  /** The briefing with every heading, as {@code projection.md} has it. */
  public String briefing() {
    return composed().whole();
  }

  @SuppressWarnings("ReferenceEquality") // A status stays the same object until an event comes.
  private Briefing composed() {
    ProjectStatus status = status();
    Viewpoint viewpoint = space.viewpoint(status);
    Briefed last = briefed;
    if (last == null || last.status() != status || !last.viewpoint().equals(viewpoint)) {
      last = new Briefed(status, viewpoint, Briefing.of(status, viewpoint));
      briefed = last;
    }
    return last.briefing();
  }

  /** The opening part of the briefing. */
  public String systemCheck() {
    ProjectStatus status = status();
    return SystemCheck.render(status, space.viewpoint(status));
  }

  /**
   * What the renderers need beside the status: this view's session, the budget and recent problems.
   */
  public Viewpoint viewpoint() {
    return space.viewpoint(status());
  }

  /** Writes the briefing to {@code projection.md}, atomically, and returns that file. */
  public Path renderProjection() {
    return space.rendering(() -> writeRendered("projection.md", briefing()));
  }

  /** Writes the files beside the briefing, each atomically, and returns them. */
  public List<Path> renderPages() {
    return space.rendering(
        () ->
            Pages.render(status()).entrySet().stream()
                .map(page -> writeRendered(page.getKey(), page.getValue()))
                .toList());
  }

  /** Notes a failure that no one saw, for the next System Check. It works without the store. */
  public void report(String problem) {
    space.report(problem);
  }

  /** Closes the store, unless a pool holds it. */
  @Override
  public void close() {
    space.close();
  }

  private Path writeRendered(String name, String text) {
    Project.prepare(space.project().output());
    Path file = space.project().output().resolve(name);
    try {
      RenderedFiles.write(file, text);
      return file;
    } catch (IOException e) {
      throw PrivateFiles.failure("write", file, e);
    }
  }

  private <T> T read(Function<Ledger, T> work, T withoutStore) {
    return space.read(work, withoutStore);
  }

  private <T> T write(Function<Recorder, T> work) {
    return space.write(work);
  }

  static void requireLimit(int limit) {
    if (limit < 1) {
      throw WakeException.badInput(
          "A limit of " + limit + " would find nothing.", "Give a limit of 1 or more.");
    }
  }

  private static boolean isOf(Set<ItemKind> kinds, Item item) {
    return kinds.isEmpty() || kinds.contains(item.kind());
  }

  /** Opens a {@link Wake} with something other than this process's own surroundings. */
  public static final class Builder {
    private final Path folder;
    private @Nullable Map<String, String> environment;
    private Clock clock = Clock.systemUTC();
    private @Nullable WakePool pool;
    private boolean forHook;

    private Function<Path, List<String>> mcpClients = root -> List.of();

    private Builder(Path folder) {
      this.folder = folder;
    }

    /** Where {@code HOME} and the {@code WAKE_*} variables are read from. */
    public Builder environment(Map<String, String> variables) {
      environment = Map.copyOf(variables);
      return this;
    }

    public Builder clock(Clock source) {
      clock = source;
      return this;
    }

    public Builder pool(WakePool shared) {
      pool = shared;
      return this;
    }

    /** How the System Check learns, from a project's root, which clients have wake's MCP server. */
    public Builder mcpClients(Function<Path, List<String>> lookup) {
      mcpClients = lookup;
      return this;
    }

    /**
     * For a caller that an agent waits for. It waits for locks a quarter of a second in all, and
     * while the store cannot be opened it reads the items from wherever they can be had.
     */
    public Builder forHook() {
      forHook = true;
      return this;
    }

    /** Finds the project. It writes as {@code WAKE_PROVIDER}, or else as a person. */
    public Wake open() {
      if (!Files.isDirectory(folder)) {
        throw WakeException.badInput(
            "There is no folder " + folder + ".", "Change to a folder of the project.");
      }
      Map<String, String> variables = environment == null ? Variables.own() : environment;
      Origin origin = Origin.of(Variables.get(variables, "WAKE_PROVIDER").orElse(Origin.HUMAN));
      Ledgers ledgers = pool == null ? new Ledgers(false) : pool.ledgers;
      return new Wake(
          new Workspace(
                  Project.find(folder, variables),
                  variables,
                  forHook ? ledgers.forHook() : ledgers,
                  pool == null,
                  mcpClients,
                  new Stamp(origin, clock, Optional.empty(), Redactor.BUILT_IN))
              .as(origin));
    }
  }
}
