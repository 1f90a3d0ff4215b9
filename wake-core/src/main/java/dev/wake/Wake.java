package dev.wake;

import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.ledger.EntryDecider;
import dev.wake.internal.ledger.ItemLookup;
import dev.wake.internal.ledger.ItemSearch;
import dev.wake.internal.ledger.Ledger;
import dev.wake.internal.ledger.Ledgers;
import dev.wake.internal.ledger.Recorder;
import dev.wake.internal.ledger.Stamp;
import dev.wake.internal.project.Checkout;
import dev.wake.internal.project.ErrorLog;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.project.Variables;
import dev.wake.internal.settings.Settings;
import dev.wake.internal.sqlite.SqliteFormat;
import dev.wake.internal.text.Text;
import dev.wake.item.Entry;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.render.Briefing;
import dev.wake.render.Pages;
import dev.wake.render.SystemCheck;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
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
 * has been committed when it returns. The first write creates the store; a read never does. Every
 * method raises {@link WakeException} for a cause that a user can act on.
 */
public final class Wake implements AutoCloseable {
  private final Context context;
  private final Stamp stamp;

  private record Context(
      Project project,
      Map<String, String> environment,
      Ledgers ledgers,
      boolean ownsLedgers,
      Function<Path, List<String>> mcpClients) {}

  private Wake(Context context, Stamp stamp) {
    this.context = context;
    this.stamp = stamp;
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
    Optional<Checkout> checkout = context.project().checkout();
    Origin placed =
        Origin.builder()
            .provider(label(origin.provider()).orElse("unknown").toLowerCase(Locale.ROOT))
            .session(origin.session().flatMap(Wake::label))
            .agent(origin.agent().flatMap(Wake::label))
            .branch(origin.branch().or(() -> checkout.flatMap(Checkout::branch)))
            .worktree(origin.worktree().or(() -> checkout.flatMap(Checkout::worktree)))
            .build();
    return new Wake(context, new Stamp(placed, stamp.clock(), stamp.requestKey()));
  }

  /**
   * A view for one request that is safe to retry, also from another process. Under one key at most
   * one entry of each kind is stored, and logging another returns the first one's item.
   */
  public Wake forRequest(String key) {
    return new Wake(context, new Stamp(origin(), stamp.clock(), Optional.of(key)));
  }

  /** Who this view writes as. */
  public Origin origin() {
    return stamp.origin();
  }

  /** The folder that stored paths are relative to. */
  public Path root() {
    return context.project().root();
  }

  /** Logs a Smart Event, and returns the item that it created or changed. */
  public Item log(Entry entry) {
    EntryDecider decider = new EntryDecider(entry, paths());
    return write(recorder -> recorder.log(decider, entry.kind()));
  }

  /** Classifies a tool call and stores its summary. False if it was discarded, or a duplicate. */
  public boolean record(ToolCall call) {
    return write(recorder -> recorder.toolCall(call, paths()));
  }

  /** Stores the first 4 KB of a user's prompt. False if capture is off, or it was a duplicate. */
  public boolean recordPrompt(String text) {
    return recordMessage(true, text);
  }

  /** Stores the first 4 KB of a turn's final answer, as {@link #recordPrompt} does. */
  public boolean recordAnswer(String text) {
    return recordMessage(false, text);
  }

  /**
   * Starts the origin's session, or one with a made-up id if it names none. Idempotent.
   *
   * @param source {@code startup}, {@code resume}, {@code compact}, or the client's own word
   * @return a view that writes in that session
   */
  public Wake startSession(String source) {
    String id = write(recorder -> recorder.startSession(source));
    return as(Origin.builder().from(origin()).session(id).build());
  }

  /** Ends the session, and returns its id unless it had ended already. */
  public Optional<String> endSession(String reason) {
    return Ledgers.exists(context.project())
        ? write(recorder -> recorder.endSession(reason))
        : Optional.empty();
  }

  /** Saves the status, so that the next process folds only what comes after. */
  public void snapshot() {
    if (Ledgers.exists(context.project())) {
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

  /** The items of some kinds, or of all if none is given, newest first. */
  public List<Item> list(Set<ItemKind> kinds, boolean withRetired) {
    List<Item> items = new ArrayList<>(status().items());
    items.removeIf(item -> !(withRetired || item.isActive()) || !isOf(kinds, item));
    Collections.reverse(items);
    return Collections.unmodifiableList(items);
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
    if (limit < 1) {
      throw WakeException.badInput(
          "A limit of " + limit + " would find nothing.", "Give a limit of 1 or more.");
    }
    return read(ledger -> ItemSearch.find(ledger, query), List.<Item>of()).stream()
        .filter(item -> isOf(kinds, item))
        .limit(limit)
        .toList();
  }

  /** What a session is told at its start. */
  public String briefing() {
    ProjectStatus status = status();
    return Briefing.render(status, viewpointIn(status));
  }

  /** The opening part of the briefing. */
  public String systemCheck() {
    ProjectStatus status = status();
    return SystemCheck.render(status, viewpointIn(status));
  }

  /**
   * What the renderers need beside the status: this view's session, the budget and recent problems.
   */
  public Viewpoint viewpoint() {
    return viewpointIn(status());
  }

  /** Writes the briefing to {@code projection.md}, atomically, and returns that file. */
  public Path renderProjection() {
    return writeRendered("projection.md", briefing());
  }

  /** Writes the files beside the briefing, each atomically, and returns them. */
  public List<Path> renderPages() {
    return Pages.render(status()).entrySet().stream()
        .map(page -> writeRendered(page.getKey(), page.getValue()))
        .toList();
  }

  /** Notes a failure that no one saw, for the next System Check. It works without the store. */
  public void report(String problem) {
    errors().add(stamp.clock().instant(), problem);
  }

  /** Closes the store, unless a pool holds it. */
  @Override
  public void close() {
    if (context.ownsLedgers()) {
      context.ledgers().close();
    }
  }

  private boolean recordMessage(boolean fromUser, String text) {
    return !text.isBlank()
        && settings().captureMessages()
        && write(recorder -> recorder.message(fromUser, text));
  }

  private Viewpoint viewpointIn(ProjectStatus status) {
    Settings settings = settings();
    Origin reader = Origin.builder().from(origin()).session(stamp.session(status)).build();
    Instant since =
        SystemCheck.previousSession(status, reader).map(Session::startedAt).orElse(Instant.EPOCH);
    return Viewpoint.builder()
        .reader(reader)
        .budget(settings.budget())
        .schemaVersion(SqliteFormat.VERSION)
        .mcpClients(context.mcpClients().apply(root()))
        .problems(errors().since(since))
        .addAllProblems(settings.problems())
        .addAllProblems(context.project().problem().stream().toList())
        .build();
  }

  private Path writeRendered(String name, String text) {
    Project.prepare(context.project().output());
    Path file = context.project().output().resolve(name);
    try {
      PrivateFiles.write(file, text);
      return file;
    } catch (IOException e) {
      throw PrivateFiles.failure("write", file, e);
    }
  }

  private <T> T read(Function<Ledger, T> work, T withoutStore) {
    return Ledgers.exists(context.project())
        ? context.ledgers().use(context.project(), work)
        : withoutStore;
  }

  private <T> T write(Function<Recorder, T> work) {
    return context
        .ledgers()
        .use(context.project(), ledger -> work.apply(new Recorder(ledger, stamp)));
  }

  private Settings settings() {
    return Settings.load(context.project(), context.environment());
  }

  private ErrorLog errors() {
    return new ErrorLog(context.project().data());
  }

  private ProjectPaths paths() {
    return new ProjectPaths(root(), context.project().folder());
  }

  private static boolean isOf(Set<ItemKind> kinds, Item item) {
    return kinds.isEmpty() || kinds.contains(item.kind());
  }

  /** A name that came from outside, made fit to be stored with every event. */
  private static Optional<String> label(String name) {
    return Optional.of(Text.oneLine(Text.head(name, 200))).filter(line -> !line.isEmpty());
  }

  /** Opens a {@link Wake} with something other than this process's own surroundings. */
  public static final class Builder {
    private final Path folder;
    private @Nullable Map<String, String> environment;
    private Clock clock = Clock.systemUTC();
    private @Nullable WakePool pool;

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

    /** Finds the project. It writes as {@code WAKE_PROVIDER}, or else as a person. */
    public Wake open() {
      if (!Files.isDirectory(folder)) {
        throw WakeException.badInput(
            "There is no folder " + folder + ".", "Change to a folder of the project.");
      }
      Map<String, String> variables = environment == null ? System.getenv() : environment;
      Context context =
          new Context(
              Project.find(folder, variables),
              variables,
              pool == null ? new Ledgers(false) : pool.ledgers,
              pool == null,
              mcpClients);
      Origin origin = Origin.of(Variables.get(variables, "WAKE_PROVIDER").orElse(Origin.HUMAN));
      return new Wake(context, new Stamp(origin, clock, Optional.empty())).as(origin);
    }
  }
}
