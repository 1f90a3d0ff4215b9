package dev.wake.internal.extract;

import dev.wake.item.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds what is worth keeping in one message. Where it is in doubt, it finds nothing. */
public final class Extractor {
  /** A message with more than this is a document, whoever sent it. */
  private static final int MAX_FINDINGS = 8;

  private static final List<String> UNDOING =
      List.of("tried", "revert", "roll", " back", "undid", "undo", "abandoned", "backed");
  private static final List<String> REASONS =
      List.of("because", "since", ", as ", "so that", "to avoid", "to prevent");
  private static final List<String> CHOOSING =
      List.of(
          "deci", "chose", "opted", "picked", "settled", " with", "instead", "rather", " over ",
          ", not ");

  private Extractor() {}

  /** Only a user sets rules: an agent that states one may be repeating what it read. */
  public static List<Entry> entriesIn(String message, boolean fromUser) {
    if (!fromUser && message.toLowerCase(Locale.ROOT).lines().noneMatch(Extractor::mayTell)) {
      return List.of();
    }
    List<String> sentences = OwnWords.sentences(message, fromUser);
    List<Entry> entries = new ArrayList<>();
    boolean setsRules = fromUser && !Instructions.isErrand(message);
    for (int i = 0; i < sentences.size(); i++) {
      String sentence = sentences.get(i);
      String next = i + 1 < sentences.size() ? sentences.get(i + 1) : "";
      (setsRules ? Instructions.in(sentence, sentences.subList(0, i)) : Optional.<Entry>empty())
          .or(() -> DeadEnds.in(sentence, next))
          .or(() -> Choices.in(sentence, fromUser))
          .ifPresent(entries::add);
    }
    return entries.size() > MAX_FINDINGS ? List.of() : entries;
  }

  /** Most of an agent's messages are passed over on this quick look. */
  private static boolean mayTell(String line) {
    return UNDOING.stream().anyMatch(line::contains)
        || (REASONS.stream().anyMatch(line::contains)
            && CHOOSING.stream().anyMatch(line::contains));
  }
}
