package dev.wake.internal.curation;

import dev.wake.internal.redact.Redactor;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.ProjectStatus;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a writer should hear about an entry that was stored all the same. */
public final class Warnings {
  private static final int NAMED = 5;

  private Warnings() {}

  private static boolean isMasked(Item rule) {
    return Stream.concat(
            Stream.of(rule.text(), rule.scope()),
            rule.lists().values().stream().flatMap(List::stream))
        .anyMatch(text -> text.contains(Redactor.MARK_IN_PATTERN));
  }

  public static List<String> after(Item logged, ProjectStatus status, double conflictThreshold) {
    if (logged.kind() == ItemKind.CONSTRAINT && isMasked(logged)) {
      return List.of(
          "Part of "
              + Text.oneLine(logged.id())
              + " was masked as a secret, so the rule does not match it. Describe a secret by its"
              + " form, or see redact.patterns in `wake config`.");
    }
    if (logged.kind() == ItemKind.DECISION) {
      return Conflicts.overlapping(logged, status, conflictThreshold).stream()
          .map(
              older ->
                  "POTENTIAL CONFLICT with "
                      + Text.oneLine(older.id())
                      + " of "
                      + Times.day(older.createdAt())
                      + ", "
                      + Text.quoted(older.text())
                      + ". To replace a decision, log with --supersedes "
                      + Text.oneLine(older.id())
                      + "; to do so now, run `wake supersede "
                      + Text.oneLine(older.id())
                      + " --by "
                      + Text.oneLine(logged.id())
                      + "`.")
          .toList();
    }
    if (Tasks.isStarted(logged)) {
      return Tasks.waitsFor(logged, status).stream()
          .limit(NAMED)
          .map(
              first ->
                  Text.oneLine(logged.id())
                      + " depends on "
                      + Text.oneLine(first.id())
                      + ", which is still open.")
          .toList();
    }
    if (logged.status() != ItemStatus.COMPLETED || logged.history().size() > 1) {
      return List.of();
    }
    List<Item> open = status.active(ItemKind.TASK);
    String newest =
        open.stream()
            .skip(Math.max(0, open.size() - NAMED))
            .map(task -> Text.oneLine(task.id()) + " " + Text.quoted(task.text()))
            .collect(Collectors.joining(", "));
    return open.isEmpty()
        ? List.of()
        : List.of(
            "No open task matched, so "
                + Text.oneLine(logged.id())
                + " is a new one. Still open: "
                + newest
                + ". Give a task's id to finish it.");
  }
}
