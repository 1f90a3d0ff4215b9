package dev.wake.run.internal.agent;

import dev.wake.hooks.Hooks;
import dev.wake.hooks.client.Clients;
import dev.wake.internal.settings.Setting;
import dev.wake.run.internal.Site;
import dev.wake.run.internal.pipeline.ClientChoice;
import dev.wake.run.internal.system.RunFolder;
import dev.wake.run.internal.system.Worktree;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One start of a client.
 *
 * @param part tells its files and processes from those of the stages beside it
 * @param session the one to go on with
 * @param gates the project's check and test commands, which the agent may run
 */
public record Call(
    Site site,
    RunFolder folder,
    String part,
    Worktree tree,
    ClientChoice client,
    Form form,
    Optional<String> session,
    boolean fork,
    List<String> gates) {
  private static final List<String> HARMLESS =
      List.of(
          "git diff",
          "git log",
          "git show",
          "git status",
          "git mv",
          "git rm",
          "wake log",
          "wake get",
          "wake list",
          "wake search",
          "wake history",
          "wake sessions",
          "wake why");

  /** The same in another session, or with none in a new one. */
  public Call in(Optional<String> other) {
    return new Call(site, folder, part, tree, client, form, other, false, gates);
  }

  boolean hasFullPermissions() {
    return Boolean.parseBoolean(site.settings.text(Setting.RUN_FULL_PERMISSIONS));
  }

  /** What the shell commands start with that need no approval. */
  Stream<String> allowed() {
    return Stream.concat(
            HARMLESS.stream(),
            gates.stream()
                .flatMap(gate -> Stream.of(gate.split("&&")))
                .map(String::strip)
                .filter(command -> command.matches("[\\w./][\\w ./:=-]*")))
        .distinct();
  }

  Path file(String name, String text) {
    return folder.write("stage-" + part + "." + name, text);
  }

  /**
   * One of the files that {@code init} would wire, from a given text, with its hooks marked as the
   * run's.
   */
  String wired(String file, String text) {
    String hook = "wake hook " + client.provider();
    return Clients.require(client.provider()).wiring().stream()
        .filter(edit -> edit.file().equals(file))
        .findFirst()
        .orElseThrow()
        .add(text, new HashMap<>())
        .replace(hook, Hooks.WIRED_BY_RUN + "=1 " + hook);
  }
}
