package dev.wake;

import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.event.ToolCall;
import dev.wake.internal.curation.Bearing;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.ledger.FailureMemory;
import dev.wake.internal.ledger.ItemLookup;
import dev.wake.internal.ledger.Newscaster;
import dev.wake.internal.ledger.Recaller;
import dev.wake.internal.ledger.SessionMemory;
import dev.wake.internal.ledger.Workspace;
import dev.wake.internal.signal.Classifier;
import dev.wake.internal.text.Typed;
import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.Verdict;
import dev.wake.render.Briefing;
import dev.wake.render.Reminder;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What to tell an agent between two briefings. Every text keeps to the briefing's budget. The
 * methods that return an {@code Optional} tell a session of an item at most once between two
 * compactions, counted for each subagent apart. Get it from {@link Wake#reminders()}.
 */
public final class Reminders {

  private static final int PER_READ = 5;

  private final Workspace space;
  private final Supplier<Briefing> briefing;

  Reminders(Workspace space) {
    this(space, () -> Briefing.of(space.status(), space.viewpoint(space.status())));
  }

  Reminders(Workspace space, Supplier<Briefing> briefing) {
    this.space = space;
    this.briefing = briefing;
  }

  /** The briefing, as an agent is given it when its context is new. */
  public String atStart() {
    return briefing.get().injected();
  }

  /** Only what has changed since this view's session was last briefed, if it ever was. */
  public Optional<String> atResume() {
    return space.read(
        ledger -> new Newscaster(space, ledger).onResume(this::atStart), Optional.<String>empty());
  }

  /** A blocker that has been answered while this view's session ran, with its answer. */
  public Optional<String> answer() {
    return space.read(ledger -> new Newscaster(space, ledger).answer(), Optional.empty());
  }

  /** The items for whichever one of a file, a command and a plan is given. */
  public List<Item> brief(Optional<String> file, Optional<String> command, Optional<String> plan) {
    if (Stream.of(file, command, plan).filter(Optional::isPresent).count() != 1) {
      throw WakeException.badInput(
          "A brief is for exactly one thing.", "Give a file, a command or a plan.");
    }
    return file.map(this::forFile)
        .or(() -> command.map(this::forCommand))
        .orElseGet(() -> forPlan(plan.orElseThrow()));
  }

  /** The active items that govern a file. */
  private List<Item> forFile(String path) {
    return bearing().onFile(space.paths().typed(path));
  }

  private List<Item> forCommand(String command) {
    return bearing().onCommand(command);
  }

  /**
   * All constraints, blockers, decisions and rejections, led by those that a plan's text bears on.
   * The text may be empty.
   */
  private List<Item> forPlan(String plan) {
    Bearing bearing = bearing();
    Set<String> seen = new HashSet<>();
    return Stream.concat(
            bearing.onText(plan).stream(),
            bearing
                .ofKinds(
                    ItemKind.CONSTRAINT, ItemKind.BLOCKED, ItemKind.DECISION, ItemKind.REJECTION)
                .stream())
        .filter(item -> seen.add(item.eventId()))
        .toList();
  }

  /** Items as an agent is shown them, under a lead of your own. */
  public String render(String lead, List<Item> items) {
    return reminder(lead, items).text();
  }

  /** The active decisions, under an instruction to check the plan against them. */
  public String planCheck() {
    return render(
        "wake: check your plan against these decisions. Where it departs from one, say so, and log"
            + " the new decision with supersedes.",
        bearing().ofKinds(ItemKind.DECISION));
  }

  /** The same, for a session that stays in plan mode over many prompts. */
  public Optional<String> planCheckOnce() {
    return space.status().active(ItemKind.DECISION).isEmpty()
        ? Optional.empty()
        : remember(memory -> memory.tellOnce("plan", planCheck()));
  }

  /** A warning, if the session has logged no Smart Event. */
  public Optional<String> commitCheck() {
    ProjectStatus status = space.status();
    boolean logged =
        space
            .stamp()
            .session(status)
            .flatMap(status::session)
            .or(
                () ->
                    status.sessions().stream()
                        .filter(session -> space.stamp().origin().session().isEmpty())
                        .reduce((older, newer) -> newer))
            .map(session -> session.smartEvents() > 0)
            .orElseGet(
                () -> space.stamp().origin().session().isEmpty() && !status.items().isEmpty());
    return logged
        ? Optional.empty()
        : Optional.of(
            "wake: this session is committing, and has logged no Smart Event. If the work involved"
                + " a decision, a rule or a failed approach, log it now, or the next session will"
                + " not know.\n");
  }

  /**
   * The few items that a prompt clearly bears on, and if it opens a subject, the earlier work on
   * that.
   */
  public Optional<String> onPrompt(String prompt) {
    return onPrompt(prompt, "");
  }

  /** The same after another text that the agent is given at that moment, within one budget. */
  public Optional<String> onPrompt(String prompt, String first) {
    String typed = Typed.of(prompt);
    String recalled =
        typed.isEmpty() || !space.settings().remindOnPrompts()
            ? ""
            : space.read(
                ledger -> new Recaller(space, ledger).onPrompt(typed, first).orElse(""), "");
    return Optional.of(first + recalled).filter(text -> !text.isEmpty());
  }

  /**
   * The plan check on entering plan mode, the commit check before a commit, and what bears on a
   * file at its first edit.
   */
  public Optional<String> beforeTool(ToolCall call) {
    if (call.kind() == ToolCall.Kind.PLAN) {
      return space.status().active(ItemKind.DECISION).isEmpty()
          ? Optional.empty()
          : Optional.of(planCheck());
    }
    return Classifier.commits(call)
        ? commitCheck().flatMap(text -> remember(memory -> memory.tellOnce("commit", text)))
        : onEdit(call, "");
  }

  /** The same for a call that the guard has judged, after its warning if there is one. */
  public Optional<String> beforeTool(ToolCall call, Verdict verdict) {
    Optional<String> warning =
        verdict.decision() == Verdict.Decision.WARN ? onWarning(verdict) : Optional.empty();
    return warning.map(first -> first + onEdit(call, first).orElse("")).or(() -> beforeTool(call));
  }

  private Optional<String> onEdit(ToolCall call, String first) {
    List<String> files = Classifier.filesChanged(call, space.paths());
    return files.isEmpty()
        ? Optional.empty()
        : space.read(ledger -> new Recaller(space, ledger).onEdit(files, first), Optional.empty());
  }

  /** The constraints that the guard has found a call to bear on, without denying it. */
  public Optional<String> onWarning(Verdict verdict) {
    return once("guard", "wake: mind these constraints, which cover this call:", verdict.items());
  }

  /**
   * The signposts of a file that was read, what a subagent logged, or what fixed an error before.
   */
  public Optional<String> afterTool(ToolCall call) {
    if (Classifier.failed(call, space.paths())) {
      return space
          .read(
              ledger -> FailureMemory.fixOf(call, ledger, space.stamp(), space.paths()),
              Optional.<Event>empty())
          .flatMap(
              fix ->
                  remember(
                      memory -> memory.tellOnce("fix " + fix.id(), Reminder.ofFix(fix).text())));
    }
    if (call.kind() == ToolCall.Kind.DELEGATE) {
      Optional<String> agent =
          space.status().recentActivity().stream()
              .filter(
                  activity ->
                      activity.action().equals("report")
                          && activity.origin().session().equals(space.stamp().origin().session()))
              .reduce((older, newer) -> newer)
              .flatMap(report -> report.origin().agent());
      return agent.flatMap(
          id -> once("delegation", "wake: the subagent logged:", findings(id).items()));
    }
    List<String> files = Classifier.filesRead(call, space.paths());
    return files.isEmpty()
        ? Optional.empty()
        : once(
            "read",
            "wake: signposts for what you just read:",
            bearing().signposts(files).stream().limit(PER_READ).toList());
  }

  /** Records that this view's subagent has started, and returns the constraints for it. */
  public Optional<String> subagentStarted() {
    record(SessionMemory::subagentStarted);
    return once(
        "subagent",
        "wake: this project's constraints bind you too:",
        bearing().ofKinds(ItemKind.CONSTRAINT));
  }

  /**
   * Records what this view's subagent found. Its report is left out if messages are not captured.
   */
  public void subagentStopped(String report) {
    String kept =
        space.settings().captureMessages()
            ? space.redactor().head(report.strip(), SessionMemory.MAX_REPORT_BYTES)
            : "";
    record(memory -> memory.subagentStopped(kept));
  }

  /**
   * Saves a checkpoint of the session: its request, the files that it changed, open tasks and its
   * last failure.
   */
  public void beforeCompaction() {
    record(SessionMemory::saveCheckpoint);
  }

  /**
   * For a client that does not announce compactions: the first time that a session's {@code mark}
   * of one is seen, saves the checkpoint, records the compaction and returns the briefing.
   */
  public Optional<String> afterCompaction(String mark) {
    String key = "compacted " + mark;
    ProjectStatus before = space.status();
    if (space
        .stamp()
        .session(before)
        .flatMap(before::session)
        .filter(
            session -> session.told().contains(Fact.Reminded.entry(space.stamp().origin(), key)))
        .isPresent()) {
      return Optional.empty();
    }
    beforeCompaction();
    String unused = space.write(recorder -> recorder.startSession("compact"));
    return remember(memory -> memory.tellOnce(key, atStart()));
  }

  /**
   * What a delegated task found.
   *
   * @param report a subagent's last words, or a task's outcome; else empty
   * @param items what was logged while it ran, oldest first
   */
  public record Findings(String report, List<Item> items) {}

  /** Takes the id of a task, or of a subagent. */
  public Findings findings(String id) {
    ProjectStatus status = space.status();
    Optional<Item> task = ItemLookup.single(status, ItemKind.TASK, id);
    if (task.isPresent()) {
      return findingsOf(task.get(), status);
    }
    Fact.Delegated report =
        remember(memory -> memory.reportOf(id))
            .orElseThrow(() -> ItemLookup.missing("task or subagent", id));
    return new Findings(
        report.report(),
        status.items().stream().filter(item -> report.items().contains(item.eventId())).toList());
  }

  private static Findings findingsOf(Item task, ProjectStatus status) {
    Instant from =
        task.history().stream()
            .filter(change -> change.action().equals("started"))
            .findFirst()
            .map(Change::time)
            .orElse(task.createdAt());
    Instant until = task.isActive() ? Instant.MAX : task.lastChange().time();
    Predicate<Item> meanwhile =
        item ->
            !item.createdAt().isBefore(from)
                && !item.createdAt().isAfter(until)
                && item.origin().worktree().equals(task.origin().worktree());
    return new Findings(
        task.isActive() ? "" : task.lastChange().note(),
        status.items().stream()
            .filter(
                item ->
                    item.kind() == ItemKind.TASK
                        ? item.detail("parent_id").filter(task.shortId()::equals).isPresent()
                        : !item.isAutomatic() && meanwhile.test(item))
            .toList());
  }

  private Optional<String> once(String moment, String lead, List<Item> items) {
    return items.isEmpty()
        ? Optional.empty()
        : remember(memory -> memory.tellOnce(moment, items, fresh -> reminder(lead, fresh)));
  }

  private Reminder reminder(String lead, List<Item> items) {
    return Reminder.render(
        lead,
        items,
        Viewpoint.builder()
            .reader(space.stamp().origin())
            .budget(space.settings().budget())
            .build());
  }

  private <T> Optional<T> remember(Function<SessionMemory, Optional<T>> work) {
    return space.read(
        ledger -> work.apply(new SessionMemory(ledger, space.stamp())), Optional.empty());
  }

  private void record(Consumer<SessionMemory> work) {
    boolean unused =
        space
            .ledgers()
            .use(
                space.project(),
                space.redactor(),
                ledger -> {
                  work.accept(new SessionMemory(ledger, space.stamp()));
                  return true;
                });
  }

  private Bearing bearing() {
    return new Bearing(space.status(), space.scopes());
  }
}
