package dev.wake.internal.signal;

import dev.wake.internal.fact.Action;
import dev.wake.internal.shell.GitCall;
import dev.wake.internal.shell.SimpleCommand;
import java.util.Set;
import java.util.regex.Pattern;

/** What well-known programs do, other than {@link CheckPrograms}. */
final class Programs {
  /** Programs whose sub-command may install something. */
  private static final Set<String> INSTALLERS =
      Set.of(
          ("npm pnpm yarn bun deno cargo go dotnet swift mix pip pip3 uv poetry gem bundle composer"
                  + " apt apt-get brew dnf apk conda just rake flutter dart stack cabal playwright"
                  + " make mise")
              .split(" ", -1));

  private static final Set<String> WRITERS =
      Set.of(
          "rm",
          "mv",
          "cp",
          "touch",
          "tee",
          "mkdir",
          "rmdir",
          "ln",
          "patch",
          "apply_patch",
          "truncate",
          "chmod",
          "rsync",
          "unzip");
  private static final Set<String> READERS =
      Set.of("cat", "head", "tail", "nl", "bat", "less", "more", "sed");
  private static final Set<String> SEARCHERS =
      Set.of("grep", "egrep", "fgrep", "rg", "ag", "ack", "find", "fd");
  private static final Set<String> GIT_COMMITS =
      Set.of("commit", "merge", "rebase", "cherry-pick", "revert", "push", "am");
  private static final Set<String> GIT_WRITES =
      Set.of("apply", "mv", "rm", "restore", "reset", "checkout", "switch", "pull", "clean");
  private static final Set<String> INSTALL_WORDS =
      Set.of(
          "install", "i", "ci", "add", "remove", "uninstall", "sync", "get", "require", "update");
  private static final Pattern IN_PLACE = Pattern.compile("(?s)-[a-zA-Z0-9]{0,3}i.*|--in-place.*");

  private Programs() {}

  static Action actionOf(SimpleCommand command) {
    Action action = ofProgram(command);
    boolean writesFile =
        command.outputs().stream().anyMatch(output -> !output.file().startsWith("/dev/"));
    return writesFile && action.compareTo(Action.WRITE) > 0 ? Action.WRITE : action;
  }

  private static Action ofProgram(SimpleCommand command) {
    String program = command.program();
    if (command.arguments().contains("--version") || command.arguments().contains("--help")) {
      return Action.RUN;
    }
    if (program.equals("git")) {
      return ofGit(GitCall.of(command.arguments(), ".").verb());
    }
    if (INSTALLERS.contains(program)
        && command.operands().stream().limit(3).anyMatch(INSTALL_WORDS::contains)) {
      return Action.INSTALL;
    }
    boolean editor = program.equals("sed") || program.equals("perl");
    if (WRITERS.contains(program)
        || (editor && command.arguments().stream().anyMatch(IN_PLACE.asMatchPredicate()))) {
      return Action.WRITE;
    }
    return READERS.contains(program)
        ? Action.READ
        : SEARCHERS.contains(program) ? Action.SEARCH : Action.RUN;
  }

  /** Whether a program shows or searches the files that it is given. */
  static boolean onlyLooks(String program) {
    return READERS.contains(program) || SEARCHERS.contains(program);
  }

  private static Action ofGit(String verb) {
    if (GIT_COMMITS.contains(verb)) {
      return Action.COMMIT;
    }
    return GIT_WRITES.contains(verb)
        ? Action.WRITE
        : verb.equals("grep") ? Action.SEARCH : Action.RUN;
  }
}
