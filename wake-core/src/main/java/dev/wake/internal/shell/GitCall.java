package dev.wake.internal.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A call of git, with its own options taken off.
 *
 * @param verb the sub-command, or empty
 * @param arguments what follows that
 * @param folder where it works, after {@code -C}
 */
public record GitCall(String verb, List<String> arguments, Options global, String folder) {
  private static final String GLOBAL =
      "-C -c --git-dir --work-tree --namespace --config-env --attr-source";
  private static final String ANYWHERE =
      "--message --file --author --date --grep --format --pretty --exclude --pathspec-from-file";
  private static final Map<String, String> VALUED =
      Map.ofEntries(
          Map.entry("commit", "-m -F -C -c -t --fixup --squash --trailer"),
          Map.entry("merge", "-m -F -s -X"),
          Map.entry("tag", "-m -F -u"),
          Map.entry("stash", "-m"),
          Map.entry("notes", "-m -F"),
          Map.entry("push", "-o --push-option --repo --receive-pack"),
          Map.entry("checkout", "-b -B --orphan"),
          Map.entry("switch", "-c -C --create --force-create --orphan"),
          Map.entry("restore", "-s --source"),
          Map.entry("clean", "-e"),
          Map.entry("clone", "-b -o --branch --depth --origin --filter"),
          Map.entry("rebase", "-x --exec --onto -s -X"),
          Map.entry("log", "-S -G -n"),
          Map.entry("grep", "-e -f"),
          Map.entry("worktree", "-b -B --reason"),
          Map.entry("apply", "-p -C --directory --include"));

  public static GitCall of(List<String> arguments, String start) {
    Options all = Options.of(arguments, GLOBAL);
    Options global = all.leading();
    List<String> rest = new ArrayList<>(all.rest(arguments));
    String folder = global.values("-C").stream().limit(20).reduce(start, SimpleCommand::from);
    String verb = rest.isEmpty() ? "" : rest.remove(0);
    for (String setting : global.values("-c")) {
      String alias = "alias." + verb + "=";
      if (setting.startsWith(alias)) {
        rest.addAll(0, List.of(setting.substring(alias.length()).strip().split("\\s+", -1)));
        verb = rest.remove(0);
      }
    }
    return new GitCall(verb, rest, global, folder);
  }

  public Options options() {
    // These take a value only where it is glued on.
    return Options.of(
        arguments.stream()
            .map(
                word ->
                    verb.equals("commit") && word.matches("-[uS]\\w+")
                        ? word.substring(0, 2) + "=" + word.substring(2)
                        : word)
            .toList(),
        ANYWHERE + " " + VALUED.getOrDefault(verb, ""));
  }
}
