package dev.wake.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.hooks.Invocation;
import dev.wake.internal.guard.Patterns;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.item.Review;
import dev.wake.item.Stale;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Say whether an item holds, or go through the proposed rules and stale items.",
      "Without an id it asks about each on a terminal, and anywhere else lists them."
    },
    footer = "%nExample: wake review d-001 --action agree")
final class ReviewCommand extends DataCommand {
  @Parameters(paramLabel = "ID", arity = "0..1", description = "The item's id.")
  String id = "";

  @Option(
      names = "--action",
      paramLabel = "ACTION",
      description =
          "agree confirms it, revisit marks it as in doubt, refresh re-bases it on the files as"
              + " they are, persist exempts it for good.")
  String action = "";

  @Option(names = "--note", paramLabel = "TEXT", description = "Why.")
  String note = "";

  ReviewCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    if (id.isEmpty() != action.isEmpty() || (id.isEmpty() && !note.isEmpty())) {
      throw WakeException.badInput(
          id.isEmpty() ? "The item's ID is missing." : "--action is missing.",
          "Run `wake review ID --action agree`, or `wake review` alone to see what waits.");
    }
    Wake wake = invocation.wake();
    if (!id.isEmpty()) {
      Item item = wake.curation().review(id, Review.parse(action), note);
      return print(() -> new JsonViews(wake.status()).item(item), () -> outcome(item));
    }
    List<Item> proposed =
        wake.list(Set.of(ItemKind.CONSTRAINT), false).stream()
            .filter(item -> item.status() == ItemStatus.PROPOSED)
            .toList();
    List<Stale> stale = wake.curation().stale();
    Map<Item, String> waiting = new LinkedHashMap<>();
    proposed.forEach(item -> waiting.put(item, "proposed"));
    stale.forEach(found -> waiting.put(found.item(), "stale: " + found.explanation()));
    if (!json && !waiting.isEmpty() && invocation.variable("WAKE_ASKING").isPresent()) {
      walk(wake, waiting);
      return true;
    }
    JsonViews views = new JsonViews(wake.status());
    return printTable(
        () -> views.items(proposed).addAll(views.stale(stale)),
        waiting.entrySet().stream()
            .map(
                each ->
                    List.of(
                        each.getKey().id(),
                        each.getKey().kind().label(),
                        "(" + each.getValue() + ") " + ItemText.summary(each.getKey())))
            .toList(),
        "Nothing waits for a review.");
  }

  /** Each answer is stored at once, so that leaving early loses none. */
  private void walk(Wake wake, Map<Item, String> waiting) {
    BufferedReader answers = new BufferedReader(new InputStreamReader(invocation.in(), UTF_8));
    int place = 0;
    for (Map.Entry<Item, String> each : waiting.entrySet()) {
      Item item = each.getKey();
      invocation
          .err()
          .print(
              "\n"
                  + ++place
                  + " of "
                  + waiting.size()
                  + ", "
                  + Text.oneLine(each.getValue())
                  + "\n"
                  + ItemText.whole(item, wake.status()));
      char answer = ask(answers);
      if (answer == 'q') {
        return;
      }
      try {
        if (answer != 's') {
          invocation
              .out()
              .print(
                  outcome(
                      answer == 'a'
                          ? wake.curation().review(item.id(), Review.AGREE, "")
                          : wake.curation().withdraw(item.id(), "")));
          invocation.out().flush();
        }
      } catch (WakeException e) {
        // Someone else may have retired it while the question stood.
        invocation.err().print("warning: " + e.getMessage() + "\n");
      }
    }
  }

  private char ask(BufferedReader answers) {
    try {
      while (true) {
        invocation.err().print("[a]gree, [w]ithdraw, [S]kip or [q]uit? ");
        invocation.err().flush();
        String line = answers.readLine();
        String word =
            line == null
                ? "quit"
                : line.isBlank()
                    ? "skip"
                    : line.strip().toLowerCase(Locale.ROOT).replaceFirst("^y(?:es)?$", "agree");
        if (Stream.of("agree", "withdraw", "skip", "quit")
            .anyMatch(choice -> choice.startsWith(word))) {
          return word.charAt(0);
        }
      }
    } catch (IOException e) {
      return 'q';
    }
  }

  private static String outcome(Item item) {
    return ItemCommand.line(item)
        + "\n"
        + Patterns.describe(item)
            .filter(text -> item.lastChange().action().equals("confirmed"))
            .map(text -> text + "\n")
            .orElse("");
  }
}
