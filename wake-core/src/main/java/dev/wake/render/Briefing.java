package dev.wake.render;

import dev.wake.event.Origin;
import dev.wake.internal.episode.Account;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.items.Answers;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.Facets;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.internal.view.Markdown;
import dev.wake.internal.view.Recollection;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a session is told at its start. The whole keeps to the budget: hard constraints go in first,
 * then open blockers, then where the work stands, then the rest by relevance.
 */
public final class Briefing {
  private static final int IDS_SHOWN = 8;
  private static final int ANSWERS_SHOWN = 5;
  private static final String HANDOFF = "Where the Work Stands";
  private static final String HOW_TO_LOG =
      """

      ## How to Log
      Record decisions, rules, dead ends and open questions as they happen.
      - MCP: `wake_log_decision`, `wake_log_constraint`, `wake_log_rejection`, `wake_mark_blocked`.
      - CLI: `wake log decision --decision "…" --rationale "…"`; see `wake log --help`.
      To look further back: `wake sessions TEXT`, then `wake get ID`; by MCP, `wake_search` (kind `session`), then `wake_get`.
      """;

  /** In the order in which they were finished. */
  private static final Derivation<Slots, Slots> DONE =
      tasks ->
          tasks.at(
              IntStream.range(0, tasks.size())
                  .filter(place -> tasks.slot(place).status() == ItemStatus.COMPLETED)
                  .boxed()
                  .sorted(Comparator.comparing(place -> tasks.get(place).lastChange().time()))
                  .mapToInt(Integer::intValue)
                  .toArray());

  private static final Set<ItemStatus> NOT_RETIRED =
      EnumSet.of(ItemStatus.ACTIVE, ItemStatus.COMPLETED, ItemStatus.PROPOSED);

  private static final Derivation<Slots, Long> RETIRED =
      items ->
          items.where(slot -> !NOT_RETIRED.contains(slot.status())).stream()
              .filter(item -> !Proposals.isPrivate(item))
              .count();

  private final ProjectStatus status;
  private final ItemList items;
  private final Viewpoint viewpoint;
  private final Relevance relevance;
  private final Handoff handoff;
  private final Instant newsBegan;
  private final StringBuilder opening;
  private final List<Section> sections;
  private int room;

  private Briefing(ProjectStatus status, Viewpoint viewpoint) {
    this.status = status;
    this.items = ItemList.of(status);
    this.viewpoint = viewpoint;
    this.relevance = new Relevance(status, viewpoint);
    this.handoff = new Handoff(status, viewpoint);
    this.newsBegan = SystemCheck.newsBegan(status, viewpoint.reader());
    this.opening = new StringBuilder(SystemCheck.summary(status, viewpoint));
    this.sections = compose();
  }

  /** The budget must be at least {@link Viewpoint#MIN_BUDGET}. */
  public static Briefing of(ProjectStatus status, Viewpoint viewpoint) {
    if (viewpoint.budget() < Viewpoint.MIN_BUDGET) {
      throw new IllegalArgumentException(
          "A briefing needs a budget of at least " + Viewpoint.MIN_BUDGET + " bytes.");
    }
    return new Briefing(status, viewpoint);
  }

  /** The same as {@code of(status, viewpoint).whole()}. */
  public static String render(ProjectStatus status, Viewpoint viewpoint) {
    return of(status, viewpoint).whole();
  }

  /**
   * For a reader who has had a briefing: some changed items, and what other sessions did since a
   * time. Empty if there is nothing.
   */
  public static String news(
      ProjectStatus status, Viewpoint viewpoint, List<Item> changed, Instant since) {
    return News.render(status, viewpoint, changed, since);
  }

  /** As Markdown with every heading, as {@code projection.md} has it. */
  public String whole() {
    StringBuilder out = new StringBuilder(opening);
    sections.stream().filter(this::exists).forEach(section -> section.render(out));
    return out.append(HOW_TO_LOG).toString();
  }

  /** As an agent is given it: empty sections are named in one line, and nothing is said twice. */
  public String injected() {
    StringBuilder out = new StringBuilder(opening);
    sections.forEach(section -> section.inject(out));
    String empty =
        sections.stream()
            .filter(section -> section.isEmpty() && exists(section))
            .map(
                section ->
                    section.title()
                        + (section.retired() > 0 ? " (" + section.retired() + " retired)" : ""))
            .collect(Collectors.joining(", "));
    return out.append(empty.isEmpty() ? "" : "\nEmpty: " + empty + ".\n")
        .append(HOW_TO_LOG)
        .toString();
  }

  /** The handoff is no list of items, which could be said to be empty. */
  private boolean exists(Section section) {
    return !(section.title().equals(HANDOFF) && section.isEmpty());
  }

  private List<Section> compose() {
    List<Item> rules = new ArrayList<>(ranked(ItemKind.CONSTRAINT));
    int allRules = rules.size();
    rules.removeIf(rule -> Unconfirmed.isReadAlready(rule, viewpoint));
    rules.sort(Comparator.comparing(rule -> !rule.isHardConstraint()));
    List<Item> questions = ranked(ItemKind.BLOCKED);
    Slots done = items.ofKind(ItemKind.TASK).derived(DONE);
    List<Answers.Answered> answered = Answers.since(items, newsBegan);
    Section standing = Section.of(HANDOFF, List.of());
    ActivityLines activity = new ActivityLines(status, viewpoint, handoff, notes(answered));

    Section changes = Section.of("Since Last Session", changes());
    Section checkpoint = items("Latest Checkpoint", checkpoints(), "checkpoints");
    Section objective = items("Objective", ranked(ItemKind.OBJECTIVE), "objective");
    Section constraints =
        items("Constraints", rules, "constraints")
            .retired(retired(ItemKind.CONSTRAINT))
            .elsewhere(allRules - rules.size())
            .share(2);
    Section blockers =
        items("Blocked on Human", questions, "blocked").retired(retired(ItemKind.BLOCKED));
    Section rejections = active("Rejected Approaches", ItemKind.REJECTION, "rejections").share(2);
    Section decisions = active("Decisions", ItemKind.DECISION, "decisions").share(4);
    Section knowledge = active("Knowledge Map", ItemKind.KNOWLEDGE, "knowledge");
    List<Section> sections =
        List.of(
            changes,
            checkpoint,
            objective,
            constraints,
            blockers,
            standing,
            rejections,
            decisions,
            tasks("Active Tasks", items.active(ItemKind.TASK), "tasks", handoff::isCurrent)
                .retired(retired(ItemKind.TASK))
                .share(2),
            tasks(
                    "Completed Tasks",
                    done,
                    "tasks --all",
                    origin ->
                        handoff.isCurrent(origin)
                            && handoff.episodeOf(origin).map(Account::awaitsAnswer).orElse(true))
                .atMost(5),
            Section.of("Recent Activity", activity.all())
                .injectedAtMost(activity.untold())
                .atMost(20)
                .share(4),
            active("Custom Event Types", ItemKind.TYPE, "types"),
            active("Custom Events", ItemKind.CUSTOM, "custom").atMost(10),
            knowledge,
            sessions().atMost(3).injectedAtMost(handoff.isEmpty() ? 3 : 0));

    room =
        viewpoint.budget()
            - Text.bytes(opening)
            - 1
            - Text.bytes(HOW_TO_LOG)
            - sections.stream().mapToInt(Section::frameBytes).sum();
    List<Item> essential =
        Stream.concat(rules.stream().filter(Item::isHardConstraint), questions.stream()).toList();
    if (admitEssential(
        essential, item -> item.kind() == ItemKind.BLOCKED ? blockers : constraints)) {
      SystemCheck.problems(viewpoint).stream()
          .filter(this::spend)
          .forEach(line -> opening.append(line).append('\n'));
      answered.stream()
          .limit(ANSWERS_SHOWN)
          .map(Recollection::answered)
          .filter(this::spend)
          .forEach(blockers::aside);
      takeTurns(List.of(objective));
      // Half of the room stays for what was logged, if there is any.
      handoff.lines(status.items().isEmpty() ? room : room / 2).stream()
          .takeWhile(this::spend)
          .forEach(standing::aside);
      takeTurns(List.of(checkpoint));
      admitProposed(
          Map.of(
              ItemKind.CONSTRAINT,
              constraints,
              ItemKind.REJECTION,
              rejections,
              ItemKind.DECISION,
              decisions,
              ItemKind.KNOWLEDGE,
              knowledge));
      takeTurns(sections);
      Stream.concat(Stream.of(constraints, blockers), sections.stream())
          .forEach(section -> room -= section.lengthen(room));
    }
    return sections;
  }

  /**
   * Lets in as many as fit in their brief form, then gives them their full form while room lasts.
   * Says whether all of them got in.
   */
  private boolean admitEssential(List<Item> essential, Function<Item, Section> sectionOf) {
    List<String> lines = new ArrayList<>();
    for (Item item : essential) {
      String brief = ItemLines.brief(item);
      if (!spend(brief)) {
        break;
      }
      lines.add(brief);
    }
    for (int i = 0; i < lines.size(); i++) {
      String full = ItemLines.full(essential.get(i), viewpoint);
      int more = Text.bytes(full) - Text.bytes(lines.get(i));
      boolean fits = more <= room;
      room -= fits ? more : 0;
      sectionOf.apply(essential.get(i)).admit(fits ? full : lines.get(i));
    }
    return lines.size() == essential.size();
  }

  /**
   * They take at most a fifth of the room that is left, so that they never crowd out what holds.
   */
  private void admitProposed(Map<ItemKind, Section> sections) {
    int floor = room - room / 5;
    for (Item item : Unconfirmed.worthShowing(status, viewpoint, handoff)) {
      Section section = sections.get(item.kind());
      String line = Unconfirmed.line(item);
      if (section != null && room - Text.bytes(line) > floor && spend(line)) {
        section.aside(line);
      }
    }
  }

  /** Each section adds its next best lines in turn, so that a long one cannot starve the others. */
  private void takeTurns(List<Section> sections) {
    List<Section> waiting = new ArrayList<>(sections);
    while (!waiting.isEmpty()) {
      waiting.removeIf(section -> !takeTurn(section));
    }
  }

  private boolean takeTurn(Section section) {
    for (int i = 0; i < section.share() && section.hasMore(); i++) {
      String line = section.next();
      if (!spend(line)) {
        return false;
      }
      section.admit(line);
    }
    return section.hasMore();
  }

  private boolean spend(String line) {
    int bytes = Text.bytes(line) + 1;
    if (bytes > room) {
      return false;
    }
    room -= bytes;
    return true;
  }

  private Section active(String title, ItemKind kind, String listName) {
    return items(title, ranked(kind), listName).retired(retired(kind));
  }

  private Section items(String title, List<Item> ranked, String listName) {
    return new Section(title, ranked.size(), i -> ItemLines.full(ranked.get(i), viewpoint))
        .longer(i -> ItemLines.longest(ranked.get(i), viewpoint))
        .listedBy("wake list " + listName);
  }

  private List<Item> ranked(ItemKind kind) {
    return relevance.rank(items.active(kind));
  }

  /**
   * The entries of a todo list come last and reach no agent, unless their session still matters.
   */
  private Section tasks(String title, Slots tasks, String listName, Predicate<Origin> matters) {
    Predicate<Item> stale = task -> task.isAutomatic() && !matters.test(task.origin());
    Slots current = tasks.where(slot -> !stale.test(slot.item()));
    List<Item> ranked =
        current.size() == tasks.size()
            ? relevance.rank(tasks)
            : Stream.concat(
                    relevance.rank(current).stream(), relevance.rank(tasks).stream().filter(stale))
                .toList();
    return items(title, ranked, listName).injectedAtMost(current.size());
  }

  /**
   * The latest that wake saved, unless its session has moved on, and the latest that was written by
   * hand. The reader's own go before any other's.
   */
  private List<Item> checkpoints() {
    List<Item> all = ranked(ItemKind.CHECKPOINT);
    Optional<Item> written = all.stream().filter(item -> !item.isAutomatic()).findFirst();
    Optional<Item> saved =
        all.stream()
            .takeWhile(item -> item.isAutomatic() || isOwn(item))
            .filter(item -> item.isAutomatic() && (isOwn(item) || isLastWord(item)))
            .findFirst();
    return Stream.concat(saved.stream(), written.stream()).toList();
  }

  private boolean isOwn(Item item) {
    return item.origin().session().equals(viewpoint.reader().session());
  }

  private boolean isLastWord(Item checkpoint) {
    return handoff
        .episodeOf(checkpoint.origin())
        .map(
            its ->
                its.outcomeQuote()
                    .filter(answer -> answer.time().isAfter(checkpoint.createdAt()))
                    .isEmpty())
        .orElse(handoff.isEmpty());
  }

  /** The notes that are still news, newest first. */
  private List<Item> notes(List<Answers.Answered> answered) {
    Slots notes = items.active(ItemKind.ANNOTATION);
    return Facets.of(notes)
        .changedSince(newsBegan)
        .mapToObj(notes::get)
        .filter(note -> !note.lastChange().time().isBefore(newsBegan))
        .filter(note -> answered.stream().noneMatch(one -> one.answer().equals(note)))
        .sorted(Comparator.comparing(Item::createdAt).reversed())
        .toList();
  }

  private int retired(ItemKind kind) {
    return items.ofKind(kind).derived(RETIRED).intValue();
  }

  /** The ids of what changed since the previous session began. The sections below have the text. */
  private List<String> changes() {
    Instant since = SystemCheck.lastWorkBegan(status, viewpoint.reader());
    Map<String, List<Item>> byAction = new TreeMap<>();
    for (Item item : changedSince(since)) {
      if (!item.lastChange().time().isBefore(since)
          && !item.isAutomatic()
          && !Proposals.isPrivate(item)) {
        byAction.computeIfAbsent(item.lastChange().action(), action -> new ArrayList<>()).add(item);
      }
    }
    List<String> lines = new ArrayList<>();
    byAction.forEach(
        (action, changed) -> {
          int earlier = Math.max(0, changed.size() - IDS_SHOWN);
          lines.add(
              "- "
                  + action.substring(0, 1).toUpperCase(Locale.ROOT)
                  + action.substring(1)
                  + ": "
                  + changed.stream()
                      .skip(earlier)
                      .map(item -> Markdown.text(item.id(), 40))
                      .collect(Collectors.joining(", "))
                  + (earlier > 0 ? " and " + earlier + " earlier" : ""));
        });
    return lines;
  }

  /** Oldest first. */
  private List<Item> changedSince(Instant time) {
    return Stream.of(ItemKind.values())
        .map(items::ofKind)
        .flatMap(ofKind -> Facets.of(ofKind).changedSince(time).mapToObj(ofKind::get))
        .sorted(Comparator.comparing(Item::createdAt))
        .toList();
  }

  private Section sessions() {
    List<Session> others =
        status.sessions().stream()
            .filter(session -> !session.id().equals(viewpoint.reader().session().orElse(null)))
            .sorted(Comparator.comparing(Session::startedAt).reversed())
            .toList();
    return new Section("Session Log", others.size(), i -> line(others.get(i)));
  }

  private static String line(Session session) {
    return "- "
        + Times.minute(session.startedAt())
        + ": "
        + SystemCheck.counts(session)
        + session.origin().branch().map(branch -> ", on " + Markdown.text(branch, 60)).orElse("")
        + (session.open() ? " (not ended)" : "");
  }
}
