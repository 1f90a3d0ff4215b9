package dev.wake.internal.view;

import dev.wake.episode.Episode;
import dev.wake.event.Origin;
import dev.wake.internal.episode.Account;
import dev.wake.internal.episode.Excerpt;
import dev.wake.internal.episode.Lesson;
import dev.wake.internal.fact.Proposals;
import dev.wake.internal.items.Answers;
import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import java.util.ArrayList;
import java.util.List;

/** What an agent is told of earlier sessions between two briefings. */
public final class Recollection {
  /** The most that a prompt brings up. */
  public static final int MAX_BYTES = 1_500;

  private static final List<Double> SCALES = List.of(1.6, 1.3, 1.0, 0.75, 0.5, 0.3);

  private Recollection() {}

  /** The lines that fit the room, with quotations as long as that allows. Empty if none does. */
  public static String ofSubject(
      List<Episode> episodes, List<String> files, List<Item> findings, Origin reader, int room) {
    String lead =
        "wake: earlier work that may bear on this. It is "
            + EpisodeLines.RECORD
            + ". `wake get ID` has more.\n";
    List<String> lines = new ArrayList<>();
    for (double scale : SCALES) {
      lines.clear();
      if (!files.isEmpty()) {
        lines.add("Files: " + EpisodeLines.paths(files, files.size(), 0));
      }
      Account.of(episodes)
          .forEach(account -> lines.add(new EpisodeLines(account, scale).line(reader)));
      findings.forEach(item -> lines.add(finding(item, (int) (200 * scale))));
      if (Text.bytes(lead + String.join("\n", lines)) < room) {
        break;
      }
    }
    while (!lines.isEmpty() && Text.bytes(lead + String.join("\n", lines)) >= room) {
      lines.remove(lines.size() - 1);
    }
    return lines.isEmpty() ? "" : lead + String.join("\n", lines) + "\n";
  }

  /** Empty if there is nothing. */
  public static String ofFile(List<Item> findings, List<Lesson> lessons, Origin reader) {
    StringBuilder out = new StringBuilder();
    lessons.forEach(lesson -> out.append(line(lesson, reader)).append('\n'));
    findings.forEach(item -> out.append(finding(item, 300)).append('\n'));
    return out.isEmpty()
        ? ""
        : "wake: from earlier sessions on this file. It is " + EpisodeLines.RECORD + ".\n" + out;
  }

  /** A proposal that quotes a session. */
  public static String finding(Item item, int bytes) {
    return "- "
        + Markdown.id(item)
        + " (proposed, unconfirmed) "
        + EpisodeLines.quoted(Excerpt.plain(item.text()), bytes)
        + item.detail("reason")
            .or(() -> item.detail("rationale"))
            .map(why -> " | Why: " + EpisodeLines.quoted(Excerpt.plain(why), bytes / 2))
            .orElse("")
        + Proposals.sessionOf(item)
            .map(id -> " | From session " + EpisodeLines.handle(id))
            .orElse("");
  }

  public static String answered(Answers.Answered answered) {
    return "- "
        + Markdown.id(answered.blocker())
        + " ANSWERED: "
        + Markdown.text(answered.blocker().text(), 400)
        + " | Answer from "
        + Markdown.text(answered.answer().origin().provider(), 20)
        + ": "
        + Markdown.text(answered.answer().text(), 1200);
  }

  private static String line(Lesson lesson, Origin reader) {
    String file = Markdown.code(lesson.file(), 120);
    return "- In session "
        + new EpisodeLines(lesson.account(), 1).label(reader)
        + lesson
            .correction()
            .map(
                quote ->
                    ", the user objected to a change of "
                        + file
                        + ": "
                        + EpisodeLines.quoted(quote.text(), 300))
            .orElse("")
        + lesson
            .failure()
            .map(
                run ->
                    ", "
                        + Markdown.code(run.command(), 100)
                        + " failed after a change of "
                        + file
                        + "."
                        + EpisodeLines.output(run.output(), 200))
            .orElse("");
  }
}
