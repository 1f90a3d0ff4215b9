package dev.wake.internal.learn;

import dev.wake.internal.learn.Outline.Part;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Picks the sentences of a rule file that say what must or must never be done. */
final class RuleSentences {
  /** A list item up to this long is one rule, with its reasons and exceptions. */
  private static final int SHORT_ITEM = 240;

  private static final int MAX_RULE = 700;
  private static final Pattern RULE =
      Pattern.compile(
          "(?i)(?:^[^\\p{L}`]*|[.;:!,—–] |\\s- |\\b(?:and|but|so) (?=never|always))(?:please |you"
              + " |we |agents? )?(?:never|always|do"
              + " not|don['’]t)\\s+[\\p{L}`]|\\b(?:must(?:n['’]t)?|(?:should|shall|may)"
              + " (?:never|always)|shall not|under no circumstances|(?:is|are) (?:strictly"
              + " )?(?:forbidden|prohibited|banned|not allowed))\\b(?!-)");
  private static final Pattern LEAD_IN =
      Pattern.compile(
          "(?i)(?:(?:what|things)(?: you| to)? |you |agents? )?(?:(never|don['’]?ts?|do not|must"
              + " not|must never|should never|not to do|forbidden|prohibited)|always|must)(?:"
              + " do)?(?: th(?:is|ese)| the following| (?:actions|things|practices|patterns))?");
  private static final Pattern LABELLED =
      Pattern.compile("(?is)(?:(always)|never|do not|don['’]t)(?: do)?: +(.+)");
  private static final Pattern LEANS_BACK =
      Pattern.compile(
          "(?i)^(?:this|these|that|those|it|they|both|otherwise|instead)\\b|^(?:\\S+"
              + " ){1,4}(?:it|them|this|these|one)\\b(?! (?:repo|project|file))");
  private static final Pattern CARRIES_ON =
      Pattern.compile("(?i)(?:unless|except|only|instead|use|it|they|this|otherwise)\\b");
  private static final Pattern SPAN = Pattern.compile("`[^`]*+`|\"[^\"]*+\"|“[^”]*+”");
  private static final Pattern BOUNDARY =
      Pattern.compile(
          "(?i:(?<=[.!?])(?<!\\be\\.g\\.|\\bi\\.e\\.|\\betc\\.|\\bvs\\.|\\.\\.))\\s+|\\n"
              + "(?=(?i:never|always|do not|don['’]t|you must)\\b)(?=\\p{Lu})|\\n"
              + "(?=\\p{Lu}\\p{Ll}+ \\p{Ll})(?<![,:]\\n"
              + ")");

  private RuleSentences() {}

  static List<String> in(Outline outline) {
    List<String> rules = new ArrayList<>();
    List<Part> parts = outline.parts();
    String verb = "";
    int leadDepth = 0;
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      String text =
          RecordStatus.unstruck(part.text())
              .replaceFirst("^(?:\\[[ xX!A-Z]+]|[\\p{So}\\p{Mn}\\s])++", "");
      Matcher lead = LEAD_IN.matcher(part.label());
      if (lead.matches()) {
        verb = lead.group(1) != null ? "Never" : "Always";
        leadDepth = part.depth();
        continue;
      }
      verb = part.depth() > leadDepth ? verb : "";
      Matcher labelled = LABELLED.matcher(text);
      if (!verb.isEmpty() && part.depth() == leadDepth + 1) {
        rules.add(
            isRule(text) && text.matches("(?is)(?:never|always|do not|don['’]t)\\b.*")
                ? text
                : completed(verb, text));
      } else if (labelled.matches() && !text.endsWith(":")) {
        rules.add(completed(labelled.group(1) == null ? "Never" : "Always", labelled.group(2)));
      } else if (text.startsWith("|")) {
        Stream.of(text.split("[|\\n]", -1))
            .filter(cell -> cell.matches("(?i)\\s*(?:never|do not|don['’]t)\\b.*"))
            .forEach(rules::add);
      } else if (!part.isHeading() || text.matches("(?is)(?:never|do not|don['’]t)\\b.*")) {
        String listed =
            parts.subList(i + 1, parts.size()).stream()
                .takeWhile(next -> next.depth() > part.depth())
                .limit(30)
                .map(next -> next.text().replaceFirst("[.;,]$", ""))
                .collect(Collectors.joining("; "));
        // A rule that ends in a colon is nothing without its list.
        sentences(text, part.depth() > 0).stream()
            .filter(rule -> !rule.endsWith(":") || !listed.isEmpty() || rule.length() > 60)
            .map(
                rule ->
                    !rule.endsWith(":")
                        ? rule
                        : listed.isEmpty() || listed.length() > MAX_RULE / 2
                            ? rule.substring(0, rule.length() - 1)
                            : rule + " " + listed)
            .forEach(rules::add);
      }
    }
    return rules.stream()
        .map(Text::oneLine)
        .filter(rule -> rule.length() <= MAX_RULE && rule.contains(" ") && !rule.endsWith("?"))
        .toList();
  }

  private static String completed(String verb, String item) {
    if (item.matches("(?is)(?:no|avoid)\\b.*")) {
      return item;
    }
    return item.matches("(?s)\\p{L}\\p{Ll}+(?<!ing) .*")
        ? verb + " " + item.substring(0, 1).toLowerCase(Locale.ROOT) + item.substring(1)
        : verb + ": " + item;
  }

  private static List<String> sentences(String text, boolean isItem) {
    List<String> all = new ArrayList<>();
    int start = 0;
    for (Matcher boundary = BOUNDARY.matcher(masked(text));
        boundary.find();
        start = boundary.end()) {
      all.add(text.substring(start, boundary.start()));
    }
    all.add(text.substring(start));
    if (isItem
        && text.length() <= SHORT_ITEM
        && all.stream().filter(RuleSentences::isRule).count() == 1) {
      return List.of(text);
    }
    List<String> rules = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      String rule = all.get(i);
      if (isRule(rule)) {
        if (i > 0 && LEANS_BACK.matcher(rule).find()) {
          rule =
              (isRule(all.get(i - 1)) && !rules.isEmpty()
                      ? rules.remove(rules.size() - 1)
                      : all.get(i - 1))
                  + " "
                  + rule;
        }
        boolean continued =
            i + 1 < all.size()
                && CARRIES_ON.matcher(all.get(i + 1)).lookingAt()
                && !isRule(all.get(i + 1));
        rules.add(continued ? rule + " " + all.get(i + 1) : rule);
      }
    }
    return rules;
  }

  private static boolean isRule(String sentence) {
    return RULE.matcher(Text.oneLine(masked(sentence))).find();
  }

  /** Code and quotations hold neither a rule nor a sentence's end. The length stays. */
  private static String masked(String text) {
    return SPAN.matcher(text).replaceAll(span -> "`".repeat(span.group().length()));
  }
}
