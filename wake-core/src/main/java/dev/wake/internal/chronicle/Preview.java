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
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The briefing that a new session would get, taken apart. */
public record Preview(String text, int budget, List<Part> parts) {
  private static final Pattern HEADING = Pattern.compile("(?m)^(?=##? )");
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

  /** A section with its heading, and the active items of its kind that it lacks, oldest first. */
  public record Part(String title, String text, List<Item> leftOut) {}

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
    return new Preview(
        text,
        viewpoint.budget(),
        HEADING.splitAsStream(text).map(section -> part(section, status)).toList());
  }

  private static Part part(String text, ProjectStatus status) {
    String title = text.lines().findFirst().orElse("").replaceFirst("^#+ ", "");
    Set<String> shown =
        SHOWN
            .matcher(text)
            .results()
            .map(match -> match.group(1).replace("\\", ""))
            .collect(Collectors.toSet());
    return new Part(
        title,
        text,
        Optional.ofNullable(KINDS.get(title)).map(status::active).orElse(List.of()).stream()
            .filter(item -> !shown.contains(item.id()))
            .toList());
  }
}
