package dev.wake.render;

import dev.wake.internal.fact.Proposals;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.Facets;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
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
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a session is told at its start. Every section is always there, and the whole keeps to the
 * budget: hard constraints go in first, then open blockers, then the rest by relevance.
 */
public final class Briefing {
  private static final int IDS_SHOWN = 8;
  private static final String HOW_TO_LOG =
      """

      ## How to Log
      Record decisions, rules, dead ends and open questions as they happen.
      - MCP: `wake_log_decision`, `wake_log_constraint`, `wake_log_rejection`, `wake_mark_blocked`; `wake_search` looks up.
      - CLI: `wake log decision --decision "…" --rationale "…"`; `wake log --help` has the rest.
      `wake get ID` shows an item whole.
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
  private int room;

  private Briefing(ProjectStatus status, Viewpoint viewpoint) {
    this.status = status;
    this.items = ItemList.of(status);
    this.viewpoint = viewpoint;
    this.relevance = new Relevance(status, viewpoint.reader());
  }

  /** The briefing as Markdown. The budget must be at least {@link Viewpoint#MIN_BUDGET}. */
  public static String render(ProjectStatus status, Viewpoint viewpoint) {
    if (viewpoint.budget() < Viewpoint.MIN_BUDGET) {
      throw new IllegalArgumentException(
          "A briefing needs a budget of at least " + Viewpoint.MIN_BUDGET + " bytes.");
    }
    return new Briefing(status, viewpoint).compose();
  }

  private String compose() {
    List<Item> rules = new ArrayList<>(ranked(ItemKind.CONSTRAINT));
    int allRules = rules.size();
    rules.removeIf(rule -> Unconfirmed.isReadAlready(rule, viewpoint));
    rules.sort(Comparator.comparing(rule -> !rule.isHardConstraint()));
    List<Item> questions = ranked(ItemKind.BLOCKED);
    Slots done = items.ofKind(ItemKind.TASK).derived(DONE);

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
            rejections,
            decisions,
            active("Active Tasks", ItemKind.TASK, "tasks").share(2),
            items("Completed Tasks", relevance.rank(done), "tasks --all").atMost(5),
            Section.of("Recent Activity", ActivityLines.of(status, viewpoint)).atMost(20).share(4),
            active("Custom Event Types", ItemKind.TYPE, "types"),
            active("Custom Events", ItemKind.CUSTOM, "custom").atMost(10),
            knowledge,
            Section.of("Session Log", sessions()).atMost(3));

    StringBuilder out = new StringBuilder(SystemCheck.summary(status, viewpoint));
    room =
        viewpoint.budget()
            - Text.bytes(out)
            - Text.bytes(HOW_TO_LOG)
            - sections.stream().mapToInt(Section::frameBytes).sum();
    List<Item> essential =
        Stream.concat(rules.stream().filter(Item::isHardConstraint), questions.stream()).toList();
    if (admitEssential(
        essential, item -> item.kind() == ItemKind.BLOCKED ? blockers : constraints)) {
      SystemCheck.problems(viewpoint).stream()
          .filter(this::spend)
          .forEach(line -> out.append(line).append('\n'));
      takeTurns(List.of(objective, checkpoint));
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
    sections.forEach(section -> section.render(out));
    return out.append(HOW_TO_LOG).toString();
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
    for (Item item : Unconfirmed.worthShowing(status, viewpoint)) {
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
   * The reader's own from before its last compaction, else the latest; and then the latest that was
   * written by hand.
   */
  private List<Item> checkpoints() {
    List<Item> all = ranked(ItemKind.CHECKPOINT);
    Stream<Item> own =
        all.stream()
            .filter(
                item ->
                    item.origin().session().equals(viewpoint.reader().session())
                        && item.isAutomatic());
    return Stream.concat(
            Stream.concat(own, all.stream()).limit(1),
            all.stream().filter(item -> !item.isAutomatic()).limit(1))
        .distinct()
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

  private List<String> sessions() {
    return status.sessions().stream()
        .filter(session -> !session.id().equals(viewpoint.reader().session().orElse(null)))
        .sorted(Comparator.comparing(Session::startedAt).reversed())
        .map(
            session ->
                "- "
                    + Times.minute(session.startedAt())
                    + ": "
                    + SystemCheck.counts(session)
                    + session
                        .origin()
                        .branch()
                        .map(branch -> ", on " + Markdown.text(branch, 60))
                        .orElse("")
                    + (session.open() ? " (not ended)" : ""))
        .toList();
  }
}
