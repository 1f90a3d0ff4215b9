package dev.wake.render;

import dev.wake.error.WakeException;
import dev.wake.event.Origin;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.Markdown;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The opening of the briefing: whether wake is working, and whether the last session used it. */
public final class SystemCheck {
  private static final int SESSIONS_OF_NEWS = 5;
  private static final int PROBLEMS_SHOWN = 3;
  private static final String HEADING = "# System Check\n";

  private SystemCheck() {}

  public static String render(ProjectStatus status, Viewpoint viewpoint) {
    return summary(status, viewpoint)
        + problems(viewpoint).stream().map(line -> line + "\n").collect(Collectors.joining());
  }

  /** What can be said when the store cannot be read. */
  public static String unavailable(WakeException cause) {
    return HEADING
        + "- WARNING: this project's memory is not available. Tell the user: "
        + Markdown.text(cause.getMessage() + " " + cause.remedy(), 1000)
        + "\n";
  }

  /**
   * The session that started last before the reader's own, other than a teammate's. A reader
   * outside any session counts the latest.
   */
  public static Optional<Session> previousSession(ProjectStatus status, Origin reader) {
    return status.sessions().stream()
        .filter(session -> isOwnOther(session, reader))
        .reduce((one, other) -> other.startedAt().isBefore(one.startedAt()) ? one : other);
  }

  private static boolean isOwnOther(Session session, Origin reader) {
    Optional<String> author = session.origin().author();
    return !session.id().equals(reader.session().orElse(null))
        && (author.isEmpty() || reader.author().isEmpty() || author.equals(reader.author()));
  }

  /** When the last other session that did anything began. */
  static Instant lastWorkBegan(ProjectStatus status, Origin reader) {
    return status.sessions().stream()
        .filter(session -> session.events() > 0 && isOwnOther(session, reader))
        .map(Session::startedAt)
        .max(Comparator.naturalOrder())
        .orElse(Instant.MIN);
  }

  /**
   * What happened before this is old news: so many sessions have begun and done something since.
   */
  static Instant newsBegan(ProjectStatus status, Origin reader) {
    return status.sessions().stream()
        .filter(session -> session.events() > 0 && isOwnOther(session, reader))
        .map(Session::startedAt)
        .sorted(Comparator.reverseOrder())
        .skip(SESSIONS_OF_NEWS - 1)
        .findFirst()
        .orElse(Instant.MIN);
  }

  static String summary(ProjectStatus status, Viewpoint viewpoint) {
    StringBuilder out = new StringBuilder(HEADING).append("- wake: ");
    viewpoint
        .schemaVersion()
        .ifPresent(version -> out.append("schema version ").append(version).append(", "));
    out.append(Text.count(status.eventCount(), "event"));
    if (status.unknownEventCount() > 0) {
      out.append(" (").append(status.unknownEventCount()).append(" unknown, kept and passed over)");
    }
    out.append("\n- MCP: ")
        .append(
            viewpoint.mcpClients().isEmpty()
                ? "not set up, use the CLI"
                : "available in " + Markdown.text(String.join(", ", viewpoint.mcpClients()), 50));
    Optional<Session> previous = previousSession(status, viewpoint.reader());
    out.append("\n- Previous session: ")
        .append(previous.map(SystemCheck::counts).orElse("none"))
        .append('\n');
    if (previous.filter(session -> session.smartEvents() == 0).isPresent()) {
      out.append("- WARNING: it logged no Smart Events. Log decisions as you make them.\n");
    }
    List<String> types = status.active(ItemKind.TYPE).stream().map(Item::id).toList();
    out.append("- Custom types: ")
        .append(types.isEmpty() ? "none" : Markdown.text(String.join(", ", types), 80))
        .append('\n');
    if (!viewpoint.problems().isEmpty()) {
      out.append("- WARNING: ")
          .append(Text.count(viewpoint.problems().size(), "problem"))
          .append(" since the previous session began.\n");
    }
    return out.toString();
  }

  /** The latest distinct problems, as the lines that follow the summary. */
  static List<String> problems(Viewpoint viewpoint) {
    List<String> newestFirst = new ArrayList<>(viewpoint.problems());
    Collections.reverse(newestFirst);
    return newestFirst.stream()
        .distinct()
        .limit(PROBLEMS_SHOWN)
        .map(problem -> "  - Error: " + Markdown.text(problem, 300))
        .toList();
  }

  static String counts(Session session) {
    return Markdown.text(session.origin().provider(), 20)
        + ", "
        + Text.count(session.events(), "event")
        + ", "
        + Text.count(session.smartEvents(), "Smart Event");
  }
}
