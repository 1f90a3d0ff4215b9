package dev.wake.internal.guard;

import dev.wake.error.WakeException;
import dev.wake.internal.search.UserPattern;
import dev.wake.internal.shell.CommandLine;
import dev.wake.internal.text.Text;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.item.Item;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A constraint's patterns: their checks when it is logged, and those that its wording implies. */
public final class Patterns {
  static final String COMMAND = "deny_command";
  static final String PATH = "deny_path";
  static final String CONTENT = "deny_content";

  private static final String SPANS = "((?:`[^`]++`(?:,? (?:or|nor|and) |, |/)?){1,20})";
  private static final String NEVER =
      "(?:^|[.;:!] | and | but )(?:please |(?:you|agents?|we)"
          + " )?(?:never|(?:do|must|may|should|shall) (?:not|never)|don['’]t|mustn['’]t)(?:"
          + " ever)?(?: directly| manually)? ";
  private static final String CHANGE =
      "(?:hand-edit|edit|modify|change|touch|overwrite|alter|write"
          + " (?:to|into|in)|delete|remove|move|rename)";

  /**
   * A condition after the words, such as "without asking" or "on main", makes a rule a matter of
   * judgement.
   */
  private static final String END =
      "(?: (?:directly|manually|by hand|yourself|here|again|ever|under any circumstances|at"
          + " all|files?|folders?|director(?:y|ies)|commands?|in this"
          + " (?:repo|repository|project)))*(?:$|[.;!:]|,?"
          + " (?:because|since|as|use|run|it|they|[-–—(]|(?:and|or) (?:never|do"
          + " not|don['’]t))(?!\\w))";

  private static final Pattern EXCEPTION =
      wording("\\b(?:unless|except|only (?:in|on|for|if|when))\\b");
  private static final Pattern CONDITION =
      wording("\\b(?:if|when|while|until|before|after|without)\\b|^(?:in|on|for|during) ");
  private static final Pattern FILE =
      Pattern.compile(
          "[^\\s()/][^\\s()]*/[^\\s()]*|\\S*\\*\\S*|\\.[\\w.-]+|[A-Z]\\w*file|LICENSE|\\S+\\.(?:lock|json|ya?ml|toml|xml|md|txt|sql|sum|mod|csv|[cm]?[jt]sx?|py|go|rs|rb|java|kt|cs|[ch](?:pp)?|php|sh|css|html|proto|prisma|gradle|tf|ini|cfg|conf)");
  private static final Pattern RUN = wording(NEVER + "(?:run|execute|invoke) " + SPANS + END);
  private static final Pattern USE =
      wording(
          "(?:"
              + NEVER
              + "(?:use |call |do )?|^no |^(?:always )?use [^.;]{1,80}?(?:,? not|,? never| instead"
              + " of| rather than) )"
              + SPANS
              + END);
  private static final Pattern BANNED =
      wording("^" + SPANS + " (?:is|are) (?:forbidden|banned|prohibited|not allowed)" + END);
  private static final Pattern EDIT =
      wording(
          NEVER
              + "((?:"
              + CHANGE
              + "(?:,? or |, )?){1,5}) (?:(?:any ?thing|(?:any |the )?files?) (?:in|under|inside)"
              + " )?(?:the )?"
              + SPANS
              + END);
  private static final Pattern READ_ONLY =
      wording(
          "^"
              + SPANS
              + " (?:(?:is|are) read-only|must (?:not|never) be (?:edited|modified|changed))"
              + END);
  private static final Pattern SPAN = Pattern.compile("`([^`]+)`");

  /** After "use", a word in backticks may as well be code. These are known to be programs. */
  private static final Set<String> PROGRAMS =
      Set.of(
          "npm npx pnpm yarn bun deno pip pip3 pipenv poetry uv conda git gh docker docker-compose podman kubectl helm terraform aws gcloud az make cargo mvn gradle brew apt apt-get sudo rm curl wget ssh scp chmod python python3 sed psql grep node jest mocha pytest flake8"
              .split(" ", -1));

  private Patterns() {}

  private static Pattern wording(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  public static boolean areIn(Item constraint) {
    return !constraint.list(COMMAND).isEmpty()
        || !constraint.list(PATH).isEmpty()
        || !constraint.list(CONTENT).isEmpty();
  }

  /**
   * The entry with the patterns that its wording implies, if it has none. Refuses a pattern that
   * cannot work.
   */
  public static Entry complete(Entry entry, Path folder) {
    if (entry.kind() != EntryKind.CONSTRAINT) {
      return entry;
    }
    entry
        .values(CONTENT)
        .forEach(
            regex -> {
              if (UserPattern.compile(regex).matcher("").find()) {
                throw WakeException.badInput(
                    "The pattern " + Text.quoted(regex) + " matches any text.",
                    "Give one that needs at least a character.");
              }
            });
    for (String pattern : entry.values(COMMAND)) {
      List<CommandPattern.Part> parts = CommandPattern.of(pattern, "~").parts();
      if (parts.isEmpty() || pattern.matches("(?s)(?:-|\\w+=).*")) {
        throw WakeException.badInput(
            Text.quoted(pattern) + " does not start with a program.",
            "Write it as a command, such as \"git push --force\".");
      }
    }
    if (Stream.of(COMMAND, PATH, CONTENT).anyMatch(name -> !entry.values(name).isEmpty())) {
      return entry;
    }
    String rule =
        Text.oneLine(Text.head(String.join(" ", entry.values("rule")), 2_000))
            .replaceAll("\\*\\*([A-Za-z' ]+)\\*\\*", "$1");
    if (EXCEPTION.matcher(SPAN.matcher(rule).replaceAll("")).find()) {
      return entry;
    }
    List<String> commands =
        Stream.concat(
                spans(RUN, rule),
                Stream.concat(spans(USE, rule), spans(BANNED, rule))
                    .filter(span -> PROGRAMS.contains(span.split(" ", 2)[0])))
            .filter(span -> span.matches("(?!\\w+=)[a-z./][^<>…]*") && !span.contains("..."))
            .toList();
    // What the rule names as the right way must stay open.
    List<String> others =
        SPAN.matcher(rule)
            .results()
            .map(span -> span.group(1))
            .filter(span -> !commands.contains(span))
            .toList();
    return entry
        .with(
            COMMAND,
            commands.stream()
                .filter(pattern -> others.stream().noneMatch(other -> matches(pattern, other)))
                .toArray(String[]::new))
        .with(
            PATH,
            Stream.concat(spans(EDIT, rule), spans(READ_ONLY, rule))
                .flatMap(span -> asPath(span, folder).stream())
                .toArray(String[]::new));
  }

  /** What a constraint's patterns stop, for the one who has just logged it. */
  public static Optional<String> describe(Item constraint) {
    String all =
        Stream.of(
                Map.entry(COMMAND, "running "),
                Map.entry(PATH, "changing "),
                Map.entry(CONTENT, "adding text that matches "))
            .flatMap(
                kind ->
                    constraint.list(kind.getKey()).stream()
                        .map(pattern -> kind.getValue() + "`" + Text.oneLine(pattern) + "`"))
            .collect(Collectors.joining("; "));
    return all.isEmpty()
        ? Optional.empty()
        : Optional.of(
            (constraint.isHardConstraint() ? "Blocks " : "Warns of ")
                + Text.head(all, 1_000)
                + ".");
  }

  /** A file's bare name that is not in this folder must mean one in another. */
  private static Optional<String> asPath(String span, Path folder) {
    if (!span.startsWith("/") && new File(folder.toFile(), span).exists()) {
      return Optional.of(span);
    }
    return Optional.of(span)
        .filter(FILE.asMatchPredicate())
        .map(name -> name.matches("[^.*/][^*/]*") ? "**/" + name : name);
  }

  private static boolean matches(String pattern, String command) {
    return !CommandPattern.of(pattern, "~")
        .matches(
            CommandLine.follow(command, Map.of()).commands().stream()
                .map(each -> Map.entry(each, Dialect.of(each)))
                .toList())
        .isEmpty();
  }

  private static Stream<String> spans(Pattern wording, String rule) {
    List<String> found = new ArrayList<>();
    Matcher clause = wording.matcher(rule);
    for (int from = 0; clause.find(from); from = clause.end(clause.groupCount())) {
      if (CONDITION.matcher(rule).region(0, clause.start()).find()) {
        break;
      }
      // A pattern stops every change, which is more than a rule against deleting asks for.
      if (clause.groupCount() == 1
          || clause.group(1).matches("(?i).*(?:edit|modify|change|touch|write|alter).*")) {
        SPAN.matcher(clause.group(clause.groupCount()))
            .results()
            .forEach(span -> found.add(span.group(1).strip()));
      }
    }
    return found.stream();
  }
}
