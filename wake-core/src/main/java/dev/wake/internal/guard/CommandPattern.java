package dev.wake.internal.guard;

import dev.wake.internal.curation.Scopes;
import dev.wake.internal.shell.CommandLine;
import dev.wake.internal.shell.Options;
import dev.wake.internal.shell.Options.Role;
import dev.wake.internal.shell.Options.Token;
import dev.wake.internal.shell.SimpleCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * A pattern such as {@code git push --force}: that program, those sub-command words in order, those
 * flags anywhere.
 *
 * @param parts one command, or several that must come in this order and be linked in this way
 */
record CommandPattern(List<Part> parts) {
  /** What joins a part to the one before it. */
  enum Link {
    ANY,
    PIPE,
    WRAPPED
  }

  record Part(Dialect command, Link link) {}

  private static final int MAX_CACHED = 2_000;
  private static final Map<String, CommandPattern> PARSED = new ConcurrentHashMap<>();

  /** Common programs whose names are their own {@link Dialect}. */
  private static final Set<String> PLAIN_PROGRAMS =
      Set.of(
          "git",
          "gh",
          "npm",
          "make",
          "mvn",
          "gradle",
          "cargo",
          "go",
          "pip",
          "docker",
          "kubectl",
          "helm",
          "terraform",
          "aws",
          "gcloud",
          "rm",
          "curl",
          "psql");

  private static final Set<String> SHELLS = Set.of("sh", "bash", "zsh", "dash");

  /** Programs whose operands are a list, in which any may be the one that is meant. */
  private static final Set<String> WITHOUT_SUBCOMMANDS =
      Set.of(
          "rm", "cp", "mv", "cat", "chmod", "chown", "kill", "pkill", "killall", "touch", "tee",
          "dd", "sed", "grep", "less", "head", "tail", "curl", "wget", "ssh", "scp", "rsync",
          "psql", "mysql", "dropdb", "make", "mvn", "gradle", "rake", "rails", "sbt", "ant");

  /** Sub-commands after which the same holds. */
  private static final Set<String> LISTING =
      Set.of(
          "push",
          "pull",
          "install",
          "uninstall",
          "add",
          "remove",
          "rm",
          "merge",
          "rebase",
          "checkout",
          "switch",
          "branch");

  /**
   * After a flag that wake does not know, such a word is the sub-command and not that flag's value.
   */
  private static final Set<String> VERBS =
      Set.of(
          "run",
          "exec",
          "help",
          "install",
          "uninstall",
          "add",
          "list",
          "ls",
          "show",
          "get",
          "describe",
          "view",
          "info",
          "search",
          "log",
          "logs",
          "status",
          "build",
          "test",
          "plan",
          "create",
          "explain",
          "auth",
          "config");

  static CommandPattern of(String text, String home) {
    if (PARSED.size() > MAX_CACHED) {
      PARSED.clear();
    }
    return PARSED.computeIfAbsent(home + "\0" + text, key -> parse(text, home));
  }

  /**
   * Whether a pattern plainly starts with none of a line's programs, so that it need not be parsed.
   */
  static boolean cannotMatch(String text, Set<String> programs) {
    int space = text.indexOf(' ');
    String first = space < 0 ? text : text.substring(0, space);
    return PLAIN_PROGRAMS.contains(first) && !programs.contains(first);
  }

  private static CommandPattern parse(String text, String home) {
    List<Part> parts = new ArrayList<>();
    boolean inSudo = false;
    boolean covered = false;
    for (SimpleCommand command :
        CommandLine.follow(
                text.endsWith(":*") ? text.substring(0, text.length() - 2) : text,
                Map.of("HOME", home))
            .commands()) {
      // A wrapper that a pattern names is part of what it forbids. Only pip goes by both names.
      if (command.words().isEmpty()
          || (command.wrapper()
              && command.words().size() > 2
              && command.words().subList(1, 3).equals(List.of("-m", "pip")))) {
        continue;
      }
      boolean sudo = !covered && command.wrapper() && command.program().equals("sudo");
      if (!covered) {
        List<Dialect> forms = Dialect.of(command);
        Dialect own =
            sudo
                ? new Dialect("sudo", List.of())
                : forms.get(Dialect.isInterpreter(command) ? forms.size() - 1 : 0);
        parts.add(
            new Part(
                own,
                inSudo
                    ? Link.WRAPPED
                    : command.joint() == SimpleCommand.Joint.PIPE ? Link.PIPE : Link.ANY));
      }
      inSudo = sudo;
      covered = command.wrapper() && !sudo;
    }
    return new CommandPattern(parts);
  }

  /** The commands of a line that match, each given with its {@link Dialect#of spellings}. */
  List<SimpleCommand> matches(List<Map.Entry<SimpleCommand, List<Dialect>>> line) {
    List<SimpleCommand> found = new ArrayList<>();
    int next = 0;
    for (int i = 0; i < line.size() && !parts.isEmpty(); i++) {
      SimpleCommand command = line.get(i).getKey();
      boolean linked =
          next == 0
              || switch (parts.get(next).link()) {
                case ANY -> true;
                case WRAPPED -> line.get(i - 1).getKey().wrapper();
                // A substitution hands its output over as a pipe does.
                case PIPE ->
                    command.joint() == SimpleCommand.Joint.PIPE
                        || command.words().contains("/dev/stdin")
                        || (command.wrapper() && command.words().contains(SimpleCommand.UNKNOWN));
              };
      next = linked ? next : 0;
      Dialect part = parts.get(next).command();
      if (line.get(i).getValue().stream().anyMatch(form -> matches(part, form))
          && ++next == parts.size()) {
        found.add(command);
        next = 0;
      }
    }
    return found;
  }

  private static boolean matches(Dialect pattern, Dialect command) {
    boolean bothShells = SHELLS.contains(pattern.program()) && SHELLS.contains(command.program());
    if (!(bothShells || same(pattern.program(), command.program()))
        || (new Options(command.tokens()).has("--help")
            && !new Options(pattern.tokens()).has("--help"))) {
      return false;
    }
    List<String> words = new ArrayList<>();
    List<Token> wanted = pattern.tokens();
    for (int i = 0; i < wanted.size(); i++) {
      Token token = wanted.get(i);
      boolean afterItsFlag =
          i > 0
              && wanted.get(i - 1).role() == Role.FLAG
              && follows(command, wanted.get(i - 1).text(), token.text());
      boolean present =
          switch (token.role()) {
            case FLAG ->
                hasFlag(
                    command,
                    token.text(),
                    i + 1 < wanted.size() && wanted.get(i + 1).role() == Role.VALUE);
            case VALUE -> afterItsFlag;
            case END_OF_FLAGS ->
                command.tokens().stream().anyMatch(given -> given.role() == Role.END_OF_FLAGS);
            case OPERAND ->
                afterItsFlag
                    || (token.text().equals("*")
                        && !WITHOUT_SUBCOMMANDS.contains(pattern.program()))
                    || words.add(token.text());
          };
      if (!present) {
        return false;
      }
    }
    return hasWords(command, words);
  }

  private static boolean hasFlag(Dialect command, String flag, boolean withValue) {
    Options options = new Options(command.tokens());
    return options.has(flag) && (withValue || !options.values(flag).contains("false"));
  }

  private static boolean follows(Dialect command, String flag, String value) {
    List<Token> tokens = command.tokens();
    return IntStream.range(1, tokens.size())
        .anyMatch(
            i ->
                tokens.get(i - 1).role() == Role.FLAG
                    && tokens.get(i - 1).text().equals(flag)
                    && same(value, tokens.get(i).text()));
  }

  private static boolean hasWords(Dialect command, List<String> words) {
    boolean anyOrder = WITHOUT_SUBCOMMANDS.contains(command.program());
    boolean maybeValue = false;
    int next = 0;
    for (Token token : command.tokens()) {
      if (next < words.size() && token.role() == Role.OPERAND) {
        if (same(words.get(next), token.text())
            || (command.program().equals("gradle")
                && token.text().endsWith(":" + words.get(next)))) {
          anyOrder |= LISTING.contains(words.get(next++));
        } else if (!anyOrder && (!maybeValue || VERBS.contains(token.text()))) {
          return false;
        }
      }
      // Each of git's flags that takes a value before the sub-command is known.
      maybeValue = token.role() == Role.FLAG && !command.program().equals("git");
    }
    return next == words.size();
  }

  private static boolean same(String wanted, String given) {
    if (wanted.length() > 1
        && wanted.contains("*")
        && !wanted.endsWith("/*")
        && given.length() < 4096
        && wanted.length() < 200) {
      return Scopes.covers(wanted.replace('/', ' '), given.replace('/', ' '));
    }
    return plain(wanted).equals(plain(given))
        || (wanted.length() > 2
            && wanted.endsWith("/*")
            && given.startsWith(wanted.substring(0, wanted.length() - 1)));
  }

  private static String plain(String word) {
    String start = word.startsWith("./") && word.length() > 2 ? word.substring(2) : word;
    return start.length() > 1 && start.endsWith("/")
        ? start.substring(0, start.length() - 1)
        : start;
  }
}
