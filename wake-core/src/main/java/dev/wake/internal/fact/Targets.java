package dev.wake.internal.fact;

import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Reads a stored command line with plain string work, since the reducer does so on every replay.
 */
public final class Targets {
  private static final Set<String> ASIDE =
      Set.of("echo", "printf", "true", "set", "pwd", "sleep", "cat", "tail", "head", "grep", "ls");

  private static final Set<String> PREPARING = Set.of("source", ".", "git", "rm", "mkdir", "sed");

  private Targets() {}

  /**
   * The commands of a line without their pipes and redirections, so that {@code make 2>&1 | tail}
   * is {@code make}. A {@code cd} is one of them; what only shows something is not.
   */
  public static List<String> commands(String target) {
    List<String> commands = new ArrayList<>();
    StringBuilder command = new StringBuilder();
    boolean skipping = false;
    char quote = 0;
    int i = 0;
    while (i <= target.length()) {
      char c = i < target.length() ? target.charAt(i) : ';';
      boolean doubled =
          (c == '&' || c == '|') && i + 1 < target.length() && target.charAt(i + 1) == c;
      if (i == target.length() || (quote == 0 && (c == ';' || doubled))) {
        add(command.toString().strip(), commands);
        command.setLength(0);
        skipping = false;
        i += doubled ? 1 : 0;
      } else if (quote == 0
          && (c == '|'
              || c == '>'
              || (c == ' ' && target.startsWith("2>", i + 1))
              || (c == '&' && target.startsWith(">", i + 1)))) {
        skipping = true;
      } else {
        quote = quote == c ? 0 : quote == 0 && (c == '"' || c == '\'') ? c : quote;
        if (!skipping) {
          command.append(c);
        }
      }
      i++;
    }
    return commands;
  }

  private static void add(String command, List<String> commands) {
    int space = command.indexOf(' ');
    String program = space < 0 ? command : command.substring(0, space);
    int limit = command.indexOf(' ', space + 1);
    if (program.equals("timeout") && limit > 0 && Character.isDigit(command.charAt(space + 1))) {
      commands.add(command.substring(limit + 1));
    } else if (!command.isEmpty() && !command.equals("cd .") && !ASIDE.contains(program)) {
      commands.add(command);
    }
  }

  /**
   * The commands of a line that ran in a folder, each with the folder that it ran in and without
   * quotes, by which two runs of one check are known. What only prepares for it is left out.
   */
  public static List<String> keys(String target, String folder) {
    List<String> keys = new ArrayList<>();
    String place = folder;
    for (String command : commands(target)) {
      if (command.startsWith("cd ")) {
        String to = command.substring(3);
        place = place.isEmpty() || to.startsWith("/") || to.equals(place) ? to : place + "/" + to;
      } else if (!prepares(command)) {
        keys.add((place + "\n" + command).replace("\"", "").replace("'", ""));
      }
    }
    return keys.isEmpty() ? List.of(folder + "\n" + target.replace(" 2>&1", "")) : keys;
  }

  private static boolean prepares(String command) {
    return PREPARING.contains(before(command, " "))
        || command.endsWith(" fmt")
        || command.endsWith(" format");
  }

  /** The first line of the message in {@code git commit -m}, as far as it can be told; or empty. */
  static String subject(String target) {
    int commit = target.indexOf("git commit ");
    int flag = commit < 0 ? -1 : target.indexOf("m \"", commit);
    int other = commit < 0 ? -1 : target.indexOf("m '", commit);
    flag = flag < 0 || (other >= 0 && other < flag) ? other : flag;
    if (flag < 0 || target.charAt(target.lastIndexOf(' ', flag) + 1) != '-') {
      return "";
    }
    String message = target.substring(flag + 3);
    if (!message.startsWith("$(cat <<")) {
      message = before(message, target.substring(flag + 2, flag + 3));
    } else {
      int start = message.indexOf(' ', "$(cat << ".length());
      message = start < 0 ? "" : before(message.substring(start + 1), " EOF");
    }
    // The line breaks are gone, so the body is known only by how it usually starts.
    for (String body : List.of(" Co-Authored-By", " Co-authored-by", " 🤖", " - ", ". ")) {
      message = before(message, body);
    }
    return message.startsWith("$") ? "" : Text.head(message.strip(), 100);
  }

  private static String before(String text, String mark) {
    int at = text.indexOf(mark);
    return at < 0 ? text : text.substring(0, at);
  }
}
