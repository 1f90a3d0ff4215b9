package dev.wake.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Upkeep;
import dev.wake.Wake;
import dev.wake.episode.Episode;
import dev.wake.error.WakeException;
import dev.wake.hooks.Invocation;
import dev.wake.internal.project.Project;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Erase an item's, an event's or a session's text from every file, for good.",
    footer = "%nExample: wake forget d-004")
final class ForgetCommand extends DataCommand {
  @Parameters(
      paramLabel = "ID",
      description = "An item's id, an event's as `wake export` shows it, or a session's in full.")
  String id = "";

  @Option(names = "--yes", description = "Do not ask.")
  boolean yes;

  ForgetCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    if (!yes && !confirmed(wake)) {
      invocation.err().print("Nothing was forgotten.\n");
      return false;
    }
    Upkeep.Forgotten done = wake.upkeep().forget(id);
    List<String> deleted = done.deleted().stream().map(Path::toString).toList();
    List<String> inGit = done.inGit().stream().map(Path::toString).toList();
    done.alsoIn()
        .forEach(
            other ->
                invocation
                    .err()
                    .print(
                        "warning: "
                            + Text.oneLine(other)
                            + " holds some of the same text, and was left as it is.\n"));
    if (Project.find(invocation.folder(), invocation.environment()).database().isPresent()) {
      invocation
          .err()
          .print(
              "warning: PostgreSQL keeps the old rows in its files until `VACUUM FULL`, and in its"
                  + " write-ahead log, replicas and backups. Other machines drop their copies when"
                  + " they next read.\n");
    }
    return print(
        () ->
            Json.object()
                .put("id", done.id())
                .<ObjectNode>set("deleted", Json.array(deleted))
                .<ObjectNode>set("in_git", Json.array(inGit))
                .set("also_in", Json.array(done.alsoIn())),
        () ->
            Text.printable(
                "Forgot "
                    + done.id()
                    + ".\n"
                    + deleted.stream()
                        .map(file -> "Deleted " + file + ", which cannot be erased in part.\n")
                        .collect(Collectors.joining())
                    + (inGit.isEmpty()
                        ? ""
                        : "It was shared. If it was committed, the text remains in the git history"
                            + " of "
                            + String.join(", ", inGit)
                            + ", and in every clone.\n"
                            + "Commit .wake/shared, and teammates' stores erase it at their next"
                            + " fetch. Only rewriting the history removes it from git; change a"
                            + " secret anyway.\n")));
  }

  /** The launcher says whether standard input is a terminal. */
  private boolean confirmed(Wake wake) {
    if (invocation.variable("WAKE_ASKING").isEmpty()) {
      throw WakeException.badInput(
          "Forgetting cannot be undone, and there is no terminal to ask on.",
          "Add --yes if you mean it.");
    }
    invocation
        .err()
        .print(
            describe(wake)
                + "\n"
                + "Erase it for good, and delete any damaged database that a repair has kept? [y/N]"
                + " ");
    invocation.err().flush();
    try {
      String answer = new BufferedReader(new InputStreamReader(invocation.in(), UTF_8)).readLine();
      return answer != null && answer.strip().matches("(?i)y(?:es)?");
    } catch (IOException e) {
      return false;
    }
  }

  private String describe(Wake wake) {
    try {
      return wake.get(id).stream()
          .map(item -> Text.oneLine(item.id()) + ": " + ItemText.summary(item))
          .collect(Collectors.joining("\n"));
    } catch (WakeException e) {
      if (e.problem() != WakeException.Problem.NO_SUCH_ITEM) {
        throw e;
      }
      Optional<Episode> session =
          wake.episodes().find(id).filter(episode -> episode.id().equals(id.strip()));
      if (session.isPresent()) {
        return "Session " + Text.oneLine(session.get().id() + ": " + session.get().title());
      }
      return "No item has the id "
          + Text.quoted(id)
          + ", so it is taken for an event's or a whole session's.";
    }
  }
}
