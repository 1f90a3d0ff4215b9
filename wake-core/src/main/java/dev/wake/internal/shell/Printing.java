package dev.wake.internal.shell;

import static dev.wake.internal.shell.SimpleCommand.UNKNOWN;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a command prints, where its own words tell. That text may become a script, arguments or a
 * file.
 */
final class Printing {
  private static final Pattern CONVERSION = Pattern.compile("%[-+ #0-9.]{0,9}[a-zA-Z]");

  private Printing() {}

  static Optional<String> of(SimpleCommand command, Map<String, String> variables, Budget budget) {
    List<String> arguments = command.arguments();
    List<String> operands = command.operands();
    return switch (command.program()) {
      case "echo" -> Optional.of(echo(arguments));
      case "printf" ->
          arguments.isEmpty() ? Optional.empty() : Optional.of(printf(arguments, budget));
      case "cat", "sort", "uniq" -> operands.isEmpty() ? command.input() : Optional.empty();
      case "tee" -> command.input();
      case "pwd" -> Optional.of(command.folder());
      case "which", "command", "realpath", "readlink" -> operands.stream().findFirst();
      case "dirname" ->
          operands.stream()
              .findFirst()
              .map(
                  path ->
                      path.lastIndexOf('/') > 0
                          ? path.substring(0, path.lastIndexOf('/'))
                          : path.contains(UNKNOWN) ? UNKNOWN : ".");
      case "find" -> Optional.of(String.join("\n", new Find(arguments).found()));
      case "ls" -> lines(operands.stream().filter(path -> path.contains("*")));
      case "grep", "rg" -> {
        Options options = Options.of(arguments, "-e -f -g -t -m --include --exclude");
        yield options.has("-l -L --files-with-matches")
            ? someIn(options.operands().stream().skip(options.has("-e -f") ? 0 : 1))
            : Optional.empty();
      }
      case "git" -> {
        GitCall git = GitCall.of(arguments, command.folder());
        yield git.verb().equals("ls-files")
            ? someIn(git.options().operands().stream())
            : Optional.ofNullable(variables.get(CommandLine.TOP_LEVEL))
                .filter(
                    top ->
                        git.verb().equals("rev-parse")
                            && git.arguments().contains("--show-toplevel"));
      }
      default -> Optional.empty();
    };
  }

  private static Optional<String> someIn(Stream<String> folders) {
    return lines(folders.map(folder -> folder + "/" + UNKNOWN));
  }

  private static Optional<String> lines(Stream<String> lines) {
    return Optional.of(lines.collect(Collectors.joining("\n"))).filter(text -> !text.isEmpty());
  }

  private static String echo(List<String> arguments) {
    List<String> flags = arguments.stream().takeWhile(word -> word.matches("-[neE]+")).toList();
    String text = String.join(" ", arguments.subList(flags.size(), arguments.size()));
    return (flags.toString().contains("e") ? WordReader.unescaped(text) : text) + "\n";
  }

  private static String printf(List<String> arguments, Budget budget) {
    String format = WordReader.unescaped(arguments.get(0));
    Iterator<String> values = arguments.listIterator(1);
    StringBuilder out = new StringBuilder();
    do {
      budget.spend(format.length());
      out.append(
          CONVERSION
              .matcher(format)
              .replaceAll(
                  conversion -> values.hasNext() ? Matcher.quoteReplacement(values.next()) : ""));
    } while (values.hasNext() && CONVERSION.matcher(format).find());
    return out.toString();
  }
}
