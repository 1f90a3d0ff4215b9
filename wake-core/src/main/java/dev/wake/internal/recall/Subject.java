package dev.wake.internal.recall;

import dev.wake.episode.Episode;
import dev.wake.internal.episode.Account;
import dev.wake.internal.episode.FileNames;
import dev.wake.internal.episode.Quote;
import dev.wake.internal.episode.Work;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.search.Keywords;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The words that tell an episode from work on any other code, each with a weight. */
final class Subject {
  static final Derivation<Account, Subject> OF = Subject::new;

  private static final int KEPT = 80;
  private static final Pattern ADDRESS =
      Pattern.compile("https?://\\S+|(?<!\\S)/(?:Users|home)/\\S*/");

  /** What is said of any work on any code. */
  private static final Set<String> EVERYDAY =
      Keywords.of(
          "able above accept access across action actual actually address agent ahead allow already"
              + " alternative analyse analyze analysis another answer anymore api app apply"
              + " approach area argument around ask assume attach automatically available avoid"
              + " aware away bad base basic behavior behaviour believe below best better between"
              + " big bit block body bottom branch break bring broken bug build call cannot care"
              + " case catch cause certain chance check choose ci class claude clean cleanup clear"
              + " cli close code codebase codex com come command comment commit common compare"
              + " compile complete concern config configuration confirm conflict consider"
              + " consistent const contain content context copy correct correctly cover create"
              + " critical current currently custom data day debug decide default define delete"
              + " dependency describe description design detail dev didn diff difference different"
              + " direct directly directory display doc docs document documentation doesn double"
              + " down due during easy edit either empty enable end enough ensure entry env"
              + " environment error especially etc even ever everything exactly example except"
              + " exist existing expect explain extra fail failure false far fast feature feedback"
              + " feel few field figure file fill final find finish flag focus folder follow format"
              + " found full func function further gemini general generate git github given goal"
              + " goes guess handle happen hard helper high hmm hope http https idea ignore"
              + " implement implementation import important improve improvement include index info"
              + " information init initial input inside install int interface internal investigate"
              + " isn issue item js json key kind large last later latest lead least leave left"
              + " less level likely limit line link lint list little load local locally location"
              + " log logic long longer lot low made main maintain manual manually many mark master"
              + " match may maybe md mean mention merge message method might minimal minor miss"
              + " mode model modify module moment most move multiple name necessary nil none normal"
              + " note nothing null number object old open option optional order origin original"
              + " otherwise output own package page parameter part pass path pattern people per"
              + " perform pick place plan point possible potential pr prefer present pretty"
              + " previous print probably problem process produce project proper properly provide"
              + " public pull purpose push put question quick quite rather read readme ready real"
              + " really reason rebase recent refactor reference regard related relevant remain"
              + " remote remove rename replace repo report repository request require resolve"
              + " respond response rest result return revert review root rule run safe save say"
              + " script search second section seem send sense separate set setup several short"
              + " side similar simple simplify simply since single size skip small solution solve"
              + " someone sort source specific src standard start state statement status stay step"
              + " stop string struct structure stuff suggest summarize summary support suppose"
              + " switch system take talk task test text themselves therefore though thought three"
              + " throw time today together tool top touch true ts turn two type under understand"
              + " unit unless until update upon url usage useful user usual valid validate value"
              + " var variable verify verification version view wait warn warning wasn whether"
              + " whole within won wonder workspace worth wouldn write wrong yeah yesterday");

  /** The words' hashes, in rising order. */
  private final int[] words;

  private final int[] weights;
  private final int length;

  private Subject(Account account) {
    Map<String, Integer> counts = new HashMap<>();
    Quote first = account.talk().firstInFull().orElse(null);
    account
        .talk()
        .asked()
        .forEach(
            quote ->
                count(quote.text() + " " + quote.about(), quote.equals(first) ? 3 : 2, counts));
    account.talk().told().values().stream()
        .distinct()
        .forEach(quote -> count(quote.text(), 1, counts));
    count(account.title(), 2, counts);
    account.commits().stream().map(Episode.Commit::subject).forEach(text -> count(text, 1, counts));
    account.work().edited().stream()
        .map(Work.Edited::path)
        .forEach(path -> count(FileNames.subject(path), 1, counts));
    long[] kept =
        counts.entrySet().stream()
            .sorted(
                Map.Entry.<String, Integer>comparingByValue(Comparator.reverseOrder())
                    .thenComparing(Map.Entry::getKey))
            .limit(KEPT)
            .mapToLong(word -> ((long) word.getKey().hashCode() << Integer.SIZE) | word.getValue())
            .sorted()
            .toArray();
    words = Arrays.stream(kept).mapToInt(pair -> (int) (pair >> Integer.SIZE)).toArray();
    weights = Arrays.stream(kept).mapToInt(pair -> (int) pair).toArray();
    length = Arrays.stream(weights).sum();
  }

  /** The keywords of a text, without the everyday ones. */
  static Set<String> wordsOf(String text) {
    Set<String> words =
        Keywords.withParts(text.indexOf('/') < 0 ? text : ADDRESS.matcher(text).replaceAll(" "));
    words.removeIf(word -> EVERYDAY.contains(word) || Character.isDigit(word.charAt(0)));
    return words;
  }

  int length() {
    return length;
  }

  /**
   * Its weight for each of some hashes, which are in rising order. Empty if it has none of them.
   */
  int[] weightsOf(int[] asked) {
    int[] found = {};
    for (int own = 0, other = 0; own < words.length && other < asked.length; ) {
      if (words[own] < asked[other]) {
        own++;
      } else if (words[own] > asked[other]) {
        other++;
      } else {
        found = found.length == 0 ? new int[asked.length] : found;
        found[other++] = weights[own++];
      }
    }
    return found;
  }

  private static void count(String text, int weight, Map<String, Integer> counts) {
    wordsOf(text).forEach(word -> counts.merge(word, weight, Integer::sum));
  }
}
