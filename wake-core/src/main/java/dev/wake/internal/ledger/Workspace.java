package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.event.Origin;
import dev.wake.internal.curation.Rivals;
import dev.wake.internal.curation.Scopes;
import dev.wake.internal.guard.Patterns;
import dev.wake.internal.learn.LoadedRules;
import dev.wake.internal.project.Author;
import dev.wake.internal.project.Checkout;
import dev.wake.internal.project.ClonedFiles;
import dev.wake.internal.project.ErrorLog;
import dev.wake.internal.project.FetchConsent;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.search.UserPattern;
import dev.wake.internal.settings.Setting;
import dev.wake.internal.settings.Settings;
import dev.wake.internal.share.Causality;
import dev.wake.internal.share.SharedFolder;
import dev.wake.internal.sqlite.SqliteFormat;
import dev.wake.internal.text.Text;
import dev.wake.item.Entry;
import dev.wake.render.SystemCheck;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** A project as one caller sees it: what the facade and its parts have in common. */
public record Workspace(
    Project project,
    Map<String, String> environment,
    Ledgers ledgers,
    boolean ownsLedgers,
    Function<Path, List<String>> mcpClients,
    Stamp stamp) {

  public Workspace as(Origin origin) {
    Origin placed =
        Origin.builder()
            .provider(label(origin.provider()).orElse("unknown").toLowerCase(Locale.ROOT))
            .author(
                origin
                    .author()
                    .flatMap(Workspace::label)
                    .or(() -> project.database().map(shared -> Author.of(project, environment))))
            .session(origin.session().flatMap(Workspace::label))
            .agent(origin.agent().flatMap(Workspace::label))
            .branch(
                origin
                    .branch()
                    .or(() -> project.checkout().flatMap(Checkout::branch))
                    .map(Redactor.BUILT_IN::mask))
            .worktree(origin.worktree().or(project::place).map(Redactor.BUILT_IN::mask))
            .build();
    return with(new Stamp(placed, stamp.clock(), stamp.requestKey(), freshRedactor()));
  }

  public Workspace forRequest(String key) {
    return with(new Stamp(stamp.origin(), stamp.clock(), Optional.of(key), freshRedactor()));
  }

  public <T> T read(Function<Ledger, T> work, T withoutStore) {
    return Ledgers.exists(project) ? ledgers.use(project, redactor(), work) : withoutStore;
  }

  public <T> T write(Function<Recorder, T> work) {
    return ledgers.use(
        project, redactor(), ledger -> work.apply(new Recorder(ledger, stamp, this::timed)));
  }

  /** The same for Smart Events, which then go to the shared file if the project has one. */
  public <T> T writeSmart(Function<Recorder, T> work) {
    T result = authored().write(work);
    new Publisher(this).catchUp();
    return result;
  }

  /** A view whose events name their author, if the project shares. */
  public Workspace authored() {
    return stamp.origin().author().isPresent() || !SharedFolder.of(project).exists()
        ? this
        : with(
            new Stamp(
                Origin.builder().from(stamp.origin()).author(author()).build(),
                stamp.clock(),
                stamp.requestKey(),
                stamp.redactor()));
  }

  /** New Smart Events, with times that every clone will put in the order of this log. */
  List<Event> timed(ProjectStatus known, List<Event> events) {
    return SharedFolder.of(project).exists() ? Causality.after(known, events) : events;
  }

  /** The user of this machine, whoever this view writes as. */
  public String author() {
    return Author.of(project, environment);
  }

  /** Notes a failure for the next System Check. */
  public void report(String problem) {
    errors().add(stamp.clock().instant(), redactor().head(problem, 4096));
  }

  /** Writes files from the status, and again if something was forgotten meanwhile. */
  public <T> T rendering(Supplier<T> render) {
    while (true) {
      long position = read(ledger -> ledger.catchUp().position(), 0L);
      T result = render.get();
      if (!read(ledger -> ledger.erasedAfter(position), false)) {
        return result;
      }
    }
  }

  public ProjectStatus status() {
    return read(Ledger::status, ProjectStatus.empty());
  }

  public EntryDecider decider(Entry entry) {
    return new EntryDecider(
        Patterns.complete(entry, project.folder()),
        paths(),
        this::head,
        redactor(),
        stamp.origin());
  }

  public Optional<String> head() {
    return project.checkout().flatMap(Checkout::head);
  }

  public Settings settings() {
    return Settings.load(project, environment);
  }

  /** Masks secrets, the user's own kinds too. */
  public Redactor redactor() {
    return stamp.redactor();
  }

  public ErrorLog errors() {
    return new ErrorLog(project.data());
  }

  public ProjectPaths paths() {
    return new ProjectPaths(project.root(), project.folder());
  }

  public Scopes scopes() {
    return new Scopes(project.root());
  }

  public Viewpoint viewpoint(ProjectStatus status) {
    Settings settings = settings();
    Origin reader = Origin.builder().from(stamp.origin()).session(stamp.session(status)).build();
    Instant since =
        SystemCheck.previousSession(status, reader).map(Session::startedAt).orElse(Instant.EPOCH);
    return Viewpoint.builder()
        .reader(reader)
        .folder(Optional.of(paths().file(".")).filter(folder -> !folder.equals(".")))
        .lastCommitAt(project.checkout().flatMap(Checkout::lastCommitAt))
        .budget(settings.budget())
        .schemaVersion(SqliteFormat.VERSION)
        .mcpClients(mcpClients.apply(project.root()))
        .loadedFiles(LoadedRules.of(status, project.root(), reader.provider()))
        .problems(errors().since(since))
        .addAllProblems(read(ledger -> ledger.store().damage(false), List.<String>of()))
        .addAllProblems(new Spool(project).describe().stream().toList())
        .addAllProblems(ClonedFiles.problems(project))
        .addAllProblems(sharingProblems(status))
        .addAllProblems(settings.problems())
        .addAllProblems(project.problem().stream().toList())
        .build();
  }

  /** Closes the store, unless a pool holds it. */
  public void close() {
    if (ownsLedgers) {
      ledgers.close();
    }
  }

  private List<String> sharingProblems(ProjectStatus status) {
    if (!SharedFolder.of(project).exists()) {
      return List.of();
    }
    List<String> problems = new ArrayList<>();
    if (!new FetchConsent(project).isGiven()) {
      problems.add(
          SharedFolder.NAME
              + " is not read in this clone. If the user trusts it, they can run `wake fetch`.");
    }
    Rivals.of(status).stream()
        .limit(3)
        .map(
            conflict ->
                conflict.older().id()
                    + " and "
                    + conflict.newer().id()
                    + " supersede the same decision. Settle it with `wake resolve "
                    + conflict.id()
                    + " --keep ID`.")
        .forEach(problems::add);
    return problems;
  }

  /** Each view reads the user's patterns anew, and only if it writes. */
  private Redactor freshRedactor() {
    return new Redactor(
        () -> settings().list(Setting.REDACT_PATTERNS).stream().map(UserPattern::compile).toList());
  }

  private Workspace with(Stamp other) {
    return new Workspace(project, environment, ledgers, ownsLedgers, mcpClients, other);
  }

  /** A name that came from outside, made fit to be stored with every event. */
  static Optional<String> label(String name) {
    return Optional.of(Text.oneLine(Redactor.BUILT_IN.head(name, 200)))
        .filter(line -> !line.isEmpty());
  }
}
