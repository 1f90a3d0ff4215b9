package dev.wake.internal.recall;

import dev.wake.episode.Episode;
import dev.wake.event.Origin;
import dev.wake.internal.episode.Account;
import dev.wake.internal.episode.Quote;
import dev.wake.internal.episode.Sayings;
import dev.wake.internal.episode.Standing;
import dev.wake.internal.episode.Whereabouts;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slot;
import dev.wake.internal.items.Slots;
import dev.wake.internal.text.Text;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What earlier sessions have to say about a prompt.
 *
 * @param files where that work was, the likeliest first
 * @param findings proposed decisions, rejections and signposts
 */
public record Recall(List<Episode> episodes, List<String> files, List<Item> findings) {
  private static final Recall NOTHING = new Recall(List.of(), List.of(), List.of());
  private static final int EPISODES = 3;
  private static final int FILES = 5;
  private static final int FINDINGS = 2;
  private static final int WEIGHED = 20;
  private static final int CANDIDATES = 150;
  private static final int ASKED_BYTES = 1_500;
  private static final int READ_BYTES = 8_000;

  /**
   * About one in ten of another project's prompts gets this close, and more do to more episodes.
   */
  private static final double CLOSE = 0.16;

  private static final double CLOSER_PER_TENFOLD = 0.011;

  /** An interruption needs a better reason than a session's opening does. */
  private static final double CLOSER_LATER = 0.05;

  private static final int WORDS_OF_A_SUBJECT = 2;

  private static final Derivation<Item, Set<String>> WORDS = item -> Subject.wordsOf(item.text());

  /** {@code exists} tells the files that the reader's checkout has. */
  public static Recall of(
      ProjectStatus status, Origin reader, String prompt, Predicate<String> exists) {
    Set<String> words = Subject.wordsOf(Text.head(prompt, ASKED_BYTES));
    if (words.isEmpty() || !Sayings.asks(prompt)) {
      return NOTHING;
    }
    List<Account> earlier = new ArrayList<>();
    Optional<Account> own = Optional.empty();
    for (Account account : Account.of(status.episodes())) {
      if (account.id().equals(reader.session().orElse(null))) {
        own = Optional.of(account);
      } else if (account.hasSubstance()) {
        earlier.add(account);
      }
    }
    boolean later =
        own.filter(
                account ->
                    account.talk().firstInFull().isPresent()
                        && account.talk().asked().size() > 1
                        && account.course().calls() > 0)
            .isPresent();
    if (later && !opensSubject(own.orElseThrow(), words)) {
      return NOTHING;
    }
    List<Likeness> alike = Likeness.of(earlier, words);
    double close =
        CLOSE + CLOSER_PER_TENFOLD * Math.log10(1.0 + earlier.size()) + (later ? CLOSER_LATER : 0);
    if (alike.stream().noneMatch(one -> one.closeness() >= close)) {
      return new Recall(List.of(), List.of(), findings(status, reader, words, Set.of()));
    }
    double best = alike.get(0).rank();
    Map<String, Double> bearing = new HashMap<>();
    alike.stream()
        .limit(WEIGHED)
        .forEach(one -> bearing.put(one.account().id(), Math.pow(one.rank() / best, 4)));
    // The briefing has told of one in full.
    Optional<Account> briefed = Standing.of(earlier, reader, Instant.MAX).main();
    List<Episode> episodes =
        alike.stream()
            .filter(one -> one.rank() >= 0.6 * best && one.closeness() >= 0.75 * close)
            .map(Likeness::account)
            .filter(account -> !briefed.equals(Optional.of(account)))
            .limit(EPISODES)
            .<Episode>map(account -> account)
            .toList();
    List<String> files =
        LikelyFiles.of(
            Whereabouts.of(status.episodes(), reader, bearing, CANDIDATES),
            Text.head(prompt, READ_BYTES));
    return new Recall(
        episodes,
        later && episodes.isEmpty() ? List.of() : present(files, exists),
        findings(status, reader, words, bearing.keySet()));
  }

  /** Whether most of a prompt's words are new to its session, whose last quote is this prompt. */
  private static boolean opensSubject(Account own, Set<String> words) {
    List<Quote> asked = own.talk().asked();
    Set<String> fresh = new HashSet<>(words);
    asked
        .subList(0, asked.size() - 1)
        .forEach(quote -> fresh.removeAll(Subject.wordsOf(quote.text())));
    own.talk().told().values().forEach(quote -> fresh.removeAll(Subject.wordsOf(quote.text())));
    return fresh.size() >= WORDS_OF_A_SUBJECT && 3 * fresh.size() >= 2 * words.size();
  }

  /**
   * Where the checkout has none of them, as a sparse one may, they are still where the work was.
   */
  private static List<String> present(List<String> files, Predicate<String> exists) {
    List<String> present = files.stream().limit(4L * FILES).filter(exists).limit(FILES).toList();
    return present.isEmpty() ? files.stream().limit(FILES).toList() : present;
  }

  /** One from a session that bears on the prompt needs fewer of the prompt's words. */
  private static List<Item> findings(
      ProjectStatus status, Origin reader, Set<String> words, Set<String> sessions) {
    List<Map.Entry<Item, Double>> found = new ArrayList<>();
    for (ItemKind kind : List.of(ItemKind.DECISION, ItemKind.REJECTION, ItemKind.KNOWLEDGE)) {
      Slots items = ItemList.of(status).proposed(kind);
      for (int place = items.size() - 1; place >= 0; place--) {
        Slot slot = items.slot(place);
        Set<String> own = slot.derived(WORDS);
        int shared = 0;
        for (String word : own) {
          shared += words.contains(word) ? 1 : 0;
        }
        double closeness =
            shared < WORDS_OF_A_SUBJECT
                ? 0
                : shared / Math.sqrt((double) own.size() * words.size());
        Optional<String> session = slot.item().origin().session();
        if (closeness >= (session.filter(sessions::contains).isPresent() ? 0.25 : 0.45)
            && (session.isEmpty() || !session.equals(reader.session()))) {
          found.add(Map.entry(slot.item(), closeness));
        }
      }
    }
    return found.stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(FINDINGS)
        .map(Map.Entry::getKey)
        .toList();
  }
}
