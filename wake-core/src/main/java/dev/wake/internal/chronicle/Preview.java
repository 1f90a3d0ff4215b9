package dev.wake.internal.chronicle;

import dev.wake.event.Event;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.ledger.Recorder;
import dev.wake.internal.ledger.Stamp;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Json;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.render.Briefing;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Reducer;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The briefing that a new session would get, taken apart. */
public record Preview(String text, int budget, List<Part> parts) {
  private static final Pattern HEADING = Pattern.compile("(?md)^(?=##? |Empty: )");
  private static final Pattern MORE =
      Pattern.compile("_(\\d{1,9}) more: `wake list [a-z]+`\\._(?: _\\d+ retired\\._)?\n*\\z");
  private static final Pattern SHOWN = Pattern.compile("(?m)^- \\[([^\\]]*)\\]");
  private static final Map<String, ItemKind> KINDS =
      Map.of(
          "Objective",
          ItemKind.OBJECTIVE,
          "Constraints",
          ItemKind.CONSTRAINT,
          "Blocked on Human",
          ItemKind.BLOCKED,
          "Rejected Approaches",
          ItemKind.REJECTION,
          "Decisions",
          ItemKind.DECISION,
          "Active Tasks",
          ItemKind.TASK,
          "Custom Event Types",
          ItemKind.TYPE,
          "Custom Events",
          ItemKind.CUSTOM,
          "Knowledge Map",
          ItemKind.KNOWLEDGE);

  /**
   * A section with its heading, or the line that names the empty ones.
   *
   * @param text empty for a section that has items, none of which the reader is told
   * @param leftOut the active items of its kind that it lacks, oldest first
   * @param needless how many of those it would lack with any room: rules that the reader has from
   *     its own files, and stale entries of todo lists
   */
  public record Part(String title, String text, List<Item> leftOut, int needless) {}

  /** The viewpoint's reader names a session, which starts at {@code time}. */
  public static Preview of(ProjectStatus status, Viewpoint viewpoint, Instant time) {
    FactWriter.Written start = FactWriter.write(new Fact.SessionStarted("startup", false));
    List<Event> events =
        new ArrayList<>(
            Recorder.abandoned(
                status,
                new Stamp(
                    viewpoint.reader(),
                    Clock.fixed(time, ZoneOffset.UTC),
                    Optional.empty(),
                    Redactor.BUILT_IN),
                ""));
    events.add(
        Event.builder()
            .id("preview")
            .time(time)
            .type(start.type())
            .origin(viewpoint.reader())
            .payload(Json.compact(start.payload()))
            .build());
    String text = Briefing.of(Reducer.reduce(status, events), viewpoint).injected();
    List<Part> parts = new ArrayList<>();
    HEADING
        .splitAsStream(text)
        .forEach(section -> parts.add(part(titleOf(section), section, status)));
    Set<String> unheaded = new TreeSet<>(KINDS.keySet());
    parts.forEach(part -> unheaded.remove(part.title()));
    unheaded.stream()
        .map(title -> part(title, "", status))
        .filter(part -> !part.leftOut().isEmpty())
        .forEach(parts::add);
    return new Preview(text, viewpoint.budget(), List.copyOf(parts));
  }

  private static String titleOf(String section) {
    return section.startsWith("Empty: ")
        ? "Empty sections"
        : section.lines().findFirst().orElse("").replaceFirst("^#+ ", "");
  }

  private static Part part(String title, String text, ProjectStatus status) {
    Set<String> shown =
        SHOWN
            .matcher(text)
            .results()
            .map(match -> match.group(1).replace("\\", ""))
            .collect(Collectors.toSet());
    List<Item> leftOut =
        Optional.ofNullable(KINDS.get(title)).map(status::active).orElse(List.of()).stream()
            .filter(item -> !shown.contains(item.id()))
            .toList();
    Matcher more = MORE.matcher(text);
    int wanted = more.find() ? Integer.parseInt(more.group(1)) : 0;
    return new Part(title, text, leftOut, Math.max(0, leftOut.size() - wanted));
  }
}
