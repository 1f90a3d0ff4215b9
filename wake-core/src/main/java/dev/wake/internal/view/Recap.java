package dev.wake.internal.view;

import dev.wake.episode.Episode;
import dev.wake.event.ToolCall;
import dev.wake.internal.episode.Account;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A stand-up note in Markdown: what was done on each branch, decided, and left open. */
public final class Recap {
  private static final int MOST_ITEMS = 10;

  private Recap() {}

  /** {@code episodes} are the latest first. */
  public static String of(List<Episode> episodes, ProjectStatus status, Instant since) {
    Map<Optional<String>, List<Account>> branches = new LinkedHashMap<>();
    Account.of(episodes)
        .forEach(
            account ->
                branches
                    .computeIfAbsent(account.origin().branch(), any -> new ArrayList<>())
                    .add(account));
    StringBuilder out = new StringBuilder("# Recap since " + Times.day(since) + "\n\n");
    out.append(
            episodes.isEmpty() ? "No session did anything" : Text.count(episodes.size(), "session"))
        .append(".\n");
    List<String> open = new ArrayList<>();
    branches.forEach(
        (branch, accounts) -> {
          section(
              out,
              branch.map(known -> "On " + Markdown.code(known, 100)).orElse("Done"),
              accounts.stream().map(Recap::done).toList());
          accounts.stream()
              .filter(Account::didWork)
              .findFirst()
              .ifPresent(last -> open.addAll(open(last)));
        });
    section(
        out,
        "Decided",
        items(
            Stream.of(ItemKind.DECISION, ItemKind.REJECTION)
                .flatMap(kind -> status.active(kind).stream())
                .filter(item -> !item.createdAt().isBefore(since))
                .toList()));
    section(out, "Left open", open);
    section(out, "Blocked on a person", items(status.active(ItemKind.BLOCKED)));
    return out.toString();
  }

  private static String done(Account account) {
    List<String> facts = new ArrayList<>();
    if (!account.files().isEmpty()) {
      facts.add(Text.count(account.files().size(), "file") + " changed");
    }
    if (!account.commits().isEmpty()) {
      facts.add(Text.count(account.commits().size(), "commit"));
    }
    account.pullRequests().forEach(address -> facts.add(Markdown.code(address, 200)));
    return "- "
        + Times.day(account.lastActiveAt())
        + ": "
        + Markdown.text(account.title(), 200)
        + Stream.concat(Stream.of(EpisodeLines.handle(account.id())), facts.stream())
            .collect(Collectors.joining(", ", " (", ")"))
        + account.outcome().map(text -> "\n  - " + EpisodeLines.quoted(text, 220)).orElse("");
  }

  /** Of a branch's last piece of work. */
  private static List<String> open(Account last) {
    List<String> open = new ArrayList<>();
    if (last.awaitsAnswer()) {
      open.add("it stopped before its answer");
    }
    last.checks().stream()
        .filter(check -> check.outcome() == ToolCall.Outcome.FAILED)
        .forEach(check -> open.add(Markdown.code(check.command(), 100) + " failed"));
    last.leftToDo().ifPresent(left -> open.add(EpisodeLines.quoted(left, 240)));
    return open.isEmpty()
        ? List.of()
        : List.of(
            "- Session "
                + EpisodeLines.handle(last.id())
                + ", "
                + Markdown.text(last.title(), 200)
                + ": "
                + String.join("; ", open));
  }

  private static List<String> items(List<Item> items) {
    List<String> lines = new ArrayList<>();
    items.stream()
        .skip(Math.max(0, items.size() - MOST_ITEMS))
        .forEach(
            item ->
                lines.add(
                    "- "
                        + Markdown.id(item)
                        + (item.kind() == ItemKind.REJECTION ? " Rejected: " : " ")
                        + Markdown.text(item.text(), 240)));
    if (items.size() > MOST_ITEMS) {
      lines.add("- And " + (items.size() - MOST_ITEMS) + " more: `wake list`.");
    }
    return lines;
  }

  private static void section(StringBuilder out, String title, List<String> lines) {
    if (!lines.isEmpty()) {
      out.append("\n## ")
          .append(title)
          .append("\n\n")
          .append(String.join("\n", lines))
          .append('\n');
    }
  }
}
