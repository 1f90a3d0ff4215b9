package dev.wake.internal.shell;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * One program of a command line.
 *
 * @param words the program and its arguments, unquoted
 * @param outputs the files that its output is redirected to
 * @param joint what joins it to the command before it
 */
public record SimpleCommand(List<String> words, List<String> outputs, Joint joint) {
  /** The operator between two commands. */
  public enum Joint {
    /** A semicolon, an ampersand or a new line. */
    THEN,
    AND,
    OR,
    PIPE
  }

  private static final Set<String> PREFIXES =
      Set.of(
          "!", "{", "}", "if", "then", "elif", "else", "fi", "while", "until", "do", "done", "env",
          "sudo", "time", "nohup", "nice", "timeout", "command", "exec", "xargs", "npx", "bunx",
          "uvx");
  private static final Set<String> RUNNERS =
      Set.of(
          "uv run",
          "poetry run",
          "pipenv run",
          "bundle exec",
          "pnpm exec",
          "pnpm dlx",
          "npm exec",
          "python -m",
          "python3 -m");
  private static final Pattern PREFIX_ARGUMENT = Pattern.compile("(?s)-.*|[0-9.]+[smh]?|\\w+=.*");

  /** The command without the keywords, assignments and wrappers in front of it. */
  SimpleCommand unwrapped() {
    int start = 0;
    while (start < words.size()) {
      String word = baseName(words.get(start));
      if (PREFIXES.contains(word) || PREFIX_ARGUMENT.matcher(words.get(start)).matches()) {
        start++;
      } else if (start + 1 < words.size() && RUNNERS.contains(word + " " + words.get(start + 1))) {
        start += 2;
      } else {
        break;
      }
    }
    return new SimpleCommand(words.subList(start, words.size()), outputs, joint);
  }

  /** The program's name without its folder. Empty if there is only a redirection. */
  public String program() {
    return words.isEmpty() ? "" : baseName(words.get(0));
  }

  public List<String> arguments() {
    return words.isEmpty() ? words : words.subList(1, words.size());
  }

  /** The arguments that are not flags. */
  public List<String> operands() {
    return arguments().stream().filter(word -> !word.startsWith("-")).toList();
  }

  private static String baseName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
