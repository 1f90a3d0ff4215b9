package dev.wake.internal.guard;

import dev.wake.internal.shell.GitCall;
import dev.wake.internal.shell.Options;
import dev.wake.internal.shell.SimpleCommand;
import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The git commands that destroy work. */
final class GitPack {
  private GitPack() {}

  /** Why a command is one of them. */
  static Optional<String> breach(SimpleCommand command) {
    if (!command.program().equals("git")) {
      return Optional.empty();
    }
    GitCall git = GitCall.of(command.arguments(), command.folder());
    Options options = git.options();
    List<String> operands = options.operands();
    String first = operands.isEmpty() ? "" : operands.get(0);
    boolean forced = options.has("-f --force");
    if (options.has("--help --dry-run")
        || (options.has("-n")
            && Set.of("clean", "push", "rm", "reflog", "prune").contains(git.verb()))) {
      return Optional.empty();
    }
    String discards = "discards uncommitted changes. Commit or stash them first";
    return Optional.ofNullable(
            switch (git.verb()) {
              case "reset" -> options.has("--hard --merge") ? discards : null;
              case "checkout" -> forced || !checkedOutPaths(git).isEmpty() ? discards : null;
              case "switch" -> forced || options.has("--discard-changes") ? discards : null;
              case "restore" ->
                  !options.has("-S --staged") || options.has("-W --worktree") ? discards : null;
              case "rm" -> forced && !options.has("--cached") ? discards : null;
              case "worktree" -> forced && first.equals("remove") ? discards : null;
              case "clean" -> forced ? "deletes untracked files for good. -n lists them" : null;
              case "branch" ->
                  options.has("-D") || (forced && options.has("-d --delete"))
                      ? "deletes a branch that may be unmerged. -d is safe"
                      : null;
              case "stash" ->
                  first.equals("drop") || first.equals("clear") ? "deletes stashed work" : null;
              case "push" ->
                  forced
                          || options.has("--mirror -d --delete")
                          || operands.stream().anyMatch(ref -> ref.matches("[+:].+"))
                      ? "overwrites or deletes remote history. --force-with-lease is safer"
                      : null;
              case "reflog" ->
                  first.equals("expire") || first.equals("delete")
                      ? "erases the way back to lost commits"
                      : null;
              case "gc" ->
                  options.values("--prune").stream().anyMatch(Set.of("now", "all")::contains)
                      ? "erases the way back to lost commits"
                      : null;
              case "update-ref" -> options.has("-d") ? "deletes a ref" : null;
              case "filter-branch", "filter-repo" ->
                  options.has("--analyze") ? null : "rewrites the whole history";
              default -> null;
            })
        .map(harm -> "This git " + git.verb() + " " + harm + ".");
  }

  /**
   * The working files that a checkout overwrites. A lone word is a branch unless it is plainly a
   * path.
   */
  static List<String> checkedOutPaths(GitCall git) {
    int separator = git.arguments().indexOf("--");
    List<String> operands = git.options().operands();
    if (separator >= 0) {
      return git.arguments().subList(separator + 1, git.arguments().size());
    } else if (git.options().has("-b -B --orphan -t --track --detach")) {
      return List.of();
    }
    return IntStream.range(0, operands.size())
        .filter(
            i ->
                i > 0
                    || operands.get(i).matches("\\..*|.*[*/]")
                    || new File(SimpleCommand.from(git.folder(), operands.get(i))).isFile())
        .mapToObj(operands::get)
        .toList();
  }
}
