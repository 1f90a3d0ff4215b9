package dev.wake.render;

import dev.wake.event.Origin;
import dev.wake.internal.episode.Account;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.items.Answers;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.Recollection;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
  private final StringBuilder opening;
  private final List<Section> sections;
  private int room;

  private Briefing(ProjectStatus status, Viewpoint viewpoint) {
    this.status = status;
    this.items = ItemList.of(status);
    this.viewpoint = viewpoint;
    this.relevance = new Relevance(status, viewpoint);
    this.handoff = new Handoff(status, viewpoint);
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
    Lately lately = new Lately(status, viewpoint, handoff);
    List<Answers.Answered> answered = lately.answers();
    Section standing = Section.of(HANDOFF, List.of());
    ActivityLines activity = new ActivityLines(status, viewpoint, handoff, lately.notes(answered));

    Section changes = Section.of("Since Last Session", lately.changes());
    Section checkpoint =
        items("Latest Checkpoint", lately.checkpoints(ranked(ItemKind.CHECKPOINT)), "checkpoints");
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
            lately.sessions().atMost(3).injectedAtMost(handoff.isEmpty() ? 3 : 0));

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

  private int retired(ItemKind kind) {
    return items.ofKind(kind).derived(RETIRED).intValue();
  }
}
