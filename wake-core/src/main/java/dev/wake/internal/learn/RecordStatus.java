package dev.wake.internal.learn;

import dev.wake.internal.text.Text;
import dev.wake.item.ItemStatus;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads what a decision record says of its own status. */
final class RecordStatus {
  private static final String SUPERSEDED =
      "super[sc]ee?ded|superseeded|replaced|obsoleted"
          + " by|remplacée?|ersetzt|abgelöst|reemplazad[oa]|substitu[ií]d[oa]|заменено?|已取代";
  private static final String WITHDRAWN =
      "rejected|deprecated|withdrawn|obsolete|abandoned|declined|cancell?ed|retired|reverted|reversed|revoked|rescinded|dropped|discarded|archived|denied|inactive|outdated|won['’]?t"
          + " (?:do|fix)|not (?:accepted|approved|adopted)|no"
          + " longer|abgelehnt|verworfen|veraltet|rejetée?|obsolète|rechazad[oa]|rejeitad[oa]|obsolet[oa]|отклонено?|却下|廃止|已废弃|已拒绝";
  private static final String PROPOSED =
      "proposed|proposal|proposing|draft(?:ed)?|pending|provisional(?:ly)?|on[ -]hold|wip|in["
          + " -]progress|(?:in|under|for|needs)["
          + " -](?:review|discussion|consideration)|review|open|rfc|deferred|postponed|tentative|undecided|awaiting|submitted|suggested|not"
          + " yet|vorgeschlagen|entwurf|proposée?|brouillon|propuest[oa]|propost[oa]|предложено?|提案中?|提议|草案|last"
          + " call|to be (?:decided|approved|agreed|reviewed|discussed)";
  private static final String ACTIVE =
      "accepted|approved|adopted|active|decided|agreed|implemented|final|done|completed?|ratified|amended|current|akzeptiert|angenommen|acceptée?|aceptad[oa]|aceit[oa]|aprovad[oa]|принято?|承認(?:済み?)?|採用|已接受|已采纳";
  private static final Pattern WORD =
      Pattern.compile(
          "(?iuU)\\b(?<!\\bnot )(?:("
              + SUPERSEDED
              + ")|("
              + WITHDRAWN
              + ")|("
              + PROPOSED
              + ")|("
              + ACTIVE
              + "))\\b");
  private static final List<ItemStatus> GROUPS =
      List.of(ItemStatus.SUPERSEDED, ItemStatus.WITHDRAWN, ItemStatus.PROPOSED, ItemStatus.ACTIVE);
  private static final Pattern PARTLY =
      Pattern.compile(
          "(?i)\\b(?:partly|partially|partial(?= super| repl|\\W*$)|in parts?|parts? of)\\b|(?:"
              + SUPERSEDED
              + ") (?:for|only|as to)\\b");
  private static final Pattern LEAD =
      Pattern.compile(
          "(?i)[^\\p{L}]*(?:(?:note|warning|important|caution|update|status|now|and|but|later|then|fully|this|the|adr|decision|record|document|proposal|is|was|has|been|since)\\b[^\\p{L}]*){0,8}");
  private static final Pattern STRUCK = Pattern.compile("(?s)~~+.{1,500}?~~+");

  /** A field that says nothing, or still has its template's words. */
  private static final Pattern UNFILLED =
      Pattern.compile(
          "(?i)[^\\p{L}]*+[\\p{L} -]{1,30}(?: by:?|:)[\\s|]*+(?:[^\\p{L}\\d]*+|no[\\s.|]*"
              + "|\\W*+(?:none|n[/.]?a|nothing|null|nil|tb[cd]|not|if)\\b.*"
              + "|\\W*+(?:adr\\W?)?(?:x{3,}|n{3,}).*|[{<].*[}>][\\s|]*)");

  /** What follows is another record's title. */
  private static final Pattern RELATION =
      Pattern.compile(
          "(?i)[^\\p{L}]*(?:super[sc]edes|replaces|amends|extends|relate[sd] to|see)\\b");

  private static final Pattern BEFORE_SUBJECT =
      Pattern.compile("(?i)^.*?[—–:.!-] +(?=this (?:adr|decision|record|document) )");

  private RecordStatus() {}

  static String unstruck(String text) {
    return STRUCK.matcher(text).replaceAll("");
  }

  /**
   * The status that some lines come to, if the first names one. A later line or clause counts if it
   * starts with a later stage, as in "Accepted. Superseded by 12".
   */
  static Optional<ItemStatus> of(List<String> lines) {
    Optional<ItemStatus> status = Optional.empty();
    boolean first = true;
    for (String linked : lines) {
      String line = Outline.withoutCitations(linked);
      if (line.isEmpty()
          || (!first && RELATION.matcher(line).lookingAt())
          || line.startsWith("[ ]")
          || (!first && UNFILLED.matcher(line).matches())
          || isChoice(line)) {
        continue;
      }
      boolean opening = true;
      for (String clause :
          Text.head(line.replaceFirst("(?i)^\\[x]", ""), 1_000)
              .split("[;,(|—–]|\\. | - |(?=→|->| and | but )", -1)) {
        Matcher word = WORD.matcher(clause);
        if (word.find()
            && ((first && status.isEmpty())
                || LEAD.matcher(clause.substring(0, word.start())).matches())) {
          ItemStatus said = meaning(word);
          boolean retires = stage(said) == 2;
          if (retires && PARTLY.matcher(status.isEmpty() ? clause : line).find()) {
            said = ItemStatus.ACTIVE;
          }
          // "Accepted, rejected options are below" and "Proposed (approved by Ann so far)" move
          // nothing on.
          boolean bare =
              clause
                  .substring(word.end())
                  .matches("(?is)[^\\p{L}]*|\\W*(?:by|on|in|as of|since|at)\\b.*");
          // Nor does a field such as "Implemented by: a pull request".
          boolean isField = !retires && clause.substring(word.end()).matches("(?is) \\w+:.*");
          boolean moves =
              bare && !isField && (opening || retires || clause.matches("(?s)(?:→|->).*"));
          // "Deprecated. Superseded by 12" has a successor to show.
          if (status.isEmpty()
              || (moves && (stage(said) > stage(status.get()) || said == ItemStatus.SUPERSEDED))) {
            status = Optional.of(said);
          }
        }
        opening &= clause.chars().noneMatch(Character::isLetter);
      }
      first = false;
    }
    return status;
  }

  /** Whether a line opens by saying that the record no longer holds. */
  static boolean isNotice(String linked) {
    String line = BEFORE_SUBJECT.matcher(Text.head(Outline.plain(linked), 1_000)).replaceFirst("");
    Matcher word = WORD.matcher(line);
    return word.find()
        && stage(meaning(word)) == 2
        && LEAD.matcher(line.substring(0, word.start())).matches()
        && line.substring(word.end())
            .matches("(?is)[^\\p{L}]*|[ -]*(?:by|on|in favou?r|as of)\\b.*|\\s*[.:(—–].*")
        && !line.matches("(?is)\\W*rejected:.*")
        && !UNFILLED.matcher(line).matches();
  }

  /** Whether a text is one status and nothing more. */
  static boolean isWord(String text) {
    return WORD.matcher(text.strip()).matches();
  }

  /** A template's "proposed | accepted | rejected", left as it was. */
  private static boolean isChoice(String line) {
    return Stream.of(line.split("[|/,]", -1))
            .filter(choice -> isWord(choice.replaceAll("[^\\p{L} ]", "")))
            .count()
        >= 3;
  }

  private static ItemStatus meaning(Matcher word) {
    return GROUPS.get(
        IntStream.range(0, GROUPS.size())
            .filter(i -> word.group(i + 1) != null)
            .findFirst()
            .orElseThrow());
  }

  private static int stage(ItemStatus status) {
    return status == ItemStatus.PROPOSED ? 0 : status == ItemStatus.ACTIVE ? 1 : 2;
  }
}
