package dev.wake.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Origin;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.client.Client;
import dev.wake.hooks.client.Clients;
import dev.wake.hooks.transcript.Transcripts;
import dev.wake.hooks.wiring.Wiring;
import dev.wake.internal.learn.Documents;
import dev.wake.internal.learn.RecordFiles;
import dev.wake.internal.learn.RuleFiles;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.settings.Settings;
import dev.wake.internal.share.SharedFolder;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

@Command(
    description = {
      "Wire wake into this folder's agent clients.",
      "Without --provider: the clients that it finds, else Claude Code.",
      "On a terminal it offers to import the project's transcripts."
    },
    footer = "%nExample: wake init --provider both")
final class InitCommand extends WiringCommand {
  private static final String CLAUDE_MD_LINE =
      "Record decisions, constraints and failed approaches with the wake tools as they happen.";
  private static final String IMPORT_TRANSCRIPTS = "wake import transcripts";

  /** What CI services set, and agents that {@link Clients#callerOf} does not know by it. */
  private static final List<String> UNATTENDED =
      List.of(
          "CI",
          "TF_BUILD",
          "JENKINS_URL",
          "TEAMCITY_VERSION",
          "AI_AGENT",
          "CODEX_CI",
          "CODEX_SANDBOX",
          "CURSOR_AGENT",
          "CLINE_ACTIVE",
          "OPENCODE");

  InitCommand(Invocation invocation) {
    super(invocation);
  }

  @Override
  boolean run() {
    Path enclosing = Project.find(invocation.folder(), invocation.environment()).root();
    Project project = Project.rootedAt(invocation.folder(), invocation.environment());
    List<Client> clients =
        namedClients().orElseGet(() -> Clients.found(project.root(), invocation.environment()));
    List<Wiring.Result> results = new Wiring(project, dryRun).add(edits(clients));
    if (!dryRun) {
      invocation.wake().upkeep().enableHooks(true);
      invocation.wake().sharing().allowPickUp();
    }
    Map<String, String> sources = sources(project);
    boolean wired = results.stream().noneMatch(result -> result.outcome() == Wiring.Outcome.FAILED);
    Optional<String> offered =
        Optional.ofNullable(wired && mayAsk() ? sources.remove(IMPORT_TRANSCRIPTS) : null);
    print(
        () ->
            data(project, results)
                .<ObjectNode>set("found", found(sources))
                .set("clients", Json.array(clients.stream().map(Client::name).toList())),
        () -> text(project, enclosing, clients, results) + advice(sources));
    return explainFailures(results) && offered.map(this::offerImport).orElse(true);
  }

  /**
   * The launcher says whether there is a terminal. An agent's shell may have one, and never answer.
   */
  private boolean mayAsk() {
    return !json
        && !dryRun
        && invocation.variable("WAKE_ASKING").isPresent()
        && !invocation.inRun()
        && Clients.callerOf(invocation.environment()).provider().equals(Origin.HUMAN)
        && UNATTENDED.stream().allMatch(name -> invocation.variable(name).isEmpty());
  }

  private boolean offerImport(String transcripts) {
    if (!agrees("\nThis project has " + transcripts + ". Import now? [Y/n] ")) {
      println("To do it later, run `" + IMPORT_TRANSCRIPTS + "`.");
      return true;
    }
    boolean imported = new ImportTranscripts(invocation).run();
    println("`wake sessions` lists what each session was about, and `wake get ID` shows one.");
    return imported;
  }

  /** Enter means yes, and the end of the input no. */
  private boolean agrees(String question) {
    invocation.out().flush();
    invocation.err().print(question);
    invocation.err().flush();
    try {
      String answer = new BufferedReader(new InputStreamReader(invocation.in(), UTF_8)).readLine();
      if (answer != null) {
        return answer.strip().matches("(?i)(?:y|yes)?");
      }
    } catch (IOException e) {
      // A terminal that has gone gives no answer either.
    }
    println("");
    return false;
  }

  /** What the project has to learn from, by the command that imports it. */
  private Map<String, String> sources(Project project) {
    Documents documents =
        new Documents(new ProjectPaths(project.root(), project.root()), Redactor.BUILT_IN);
    Map<String, String> sources = new LinkedHashMap<>();
    new RecordFiles(documents)
        .folders()
        .forEach(folder -> sources.put("wake import adr " + word(folder), "decision records"));
    List<String> rules = new RuleFiles(documents).names();
    if (!rules.isEmpty()) {
      sources.put(
          "wake import rules " + (rules.size() == 1 ? word(rules.get(0)) : "."),
          "rules in " + Text.head(String.join(", ", rules), 100));
    }
    int transcripts = Transcripts.found(project.root(), invocation.environment()).size();
    if (transcripts > 0) {
      sources.put(IMPORT_TRANSCRIPTS, Text.count(transcripts, "transcript") + " of past sessions");
    }
    return sources;
  }

  /** A path as one word of a shell command. */
  private static String word(String path) {
    return path.matches("[\\w.][\\w./-]*") ? path : "'./" + path.replace("'", "'\\''") + "'";
  }

  private static ArrayNode found(Map<String, String> sources) {
    ArrayNode found = Json.array();
    sources.forEach((command, what) -> found.addObject().put("what", what).put("command", command));
    return found;
  }

  private static String advice(Map<String, String> sources) {
    StringBuilder out =
        new StringBuilder(
            sources.isEmpty() ? "" : "\nwake can start from what this project has already:\n");
    sources.forEach((command, what) -> out.append(String.format("  %-32s # %s\n", command, what)));
    return out.toString();
  }

  private String text(
      Project project, Path enclosing, List<Client> clients, List<Wiring.Result> results) {
    StringBuilder out =
        new StringBuilder(dryRun ? "Dry run, nothing is written. " : "")
            .append("Wiring ")
            .append(
                clients.stream()
                    .map(Client::title)
                    .collect(Collectors.joining(", "))
                    .replaceFirst(", ([^,]*)$", " and $1"))
            .append(" in ")
            .append(project.root())
            .append("\n")
            .append(lines(results));
    if (!enclosing.equals(project.root())) {
      out.append("\nThis folder gets a memory of its own, apart from that of ")
          .append(enclosing)
          .append(".\nFor one memory instead, run ")
          .append(dryRun ? "" : "`wake remove --purge` here and ")
          .append("`wake init` there.\n");
    }
    boolean messages = Settings.load(project, invocation.environment()).captureMessages();
    out.append("\nwake stores a short summary of each tool call")
        .append(
            messages
                ? ", and up to 4 KB of each message: prompts,\n"
                    + "final answers, approved plans, your answers to the client's questions,"
                    + " your reasons\n"
                    + "for refusing a call, and compaction summaries"
                : "")
        .append(
            project.database().isPresent()
                ? ".\nIt all goes to "
                    + Text.oneLine(project.storeName())
                    + ", where everyone who can connect can read it.\n"
                : ".\nIt all stays on this machine, in .wake/, where git ignores it.\n")
        .append(
            SharedFolder.of(project).exists()
                ? "This project shares its Smart Events: sessions read .wake/shared, and yours go"
                    + " there.\n"
                : "")
        .append(
            messages
                ? "To leave messages out, set `messages = false` under [capture] in"
                    + " .wake/config.toml.\n"
                : "");
    if (!Clients.isOnPath("wake", invocation.environment())) {
      out.append("\nwake is not on your PATH. Until it is, the hooks do nothing.\n");
    }
    out.append("\nStill to approve:\n");
    clients.forEach(
        client ->
            out.append("  In ")
                .append(client.title())
                .append(", ")
                .append(client.approvals())
                .append('\n'));
    if (clients.contains(Clients.require("claude"))) {
      out.append("\nwake never edits CLAUDE.md. You may add this line to it:\n  ")
          .append(CLAUDE_MD_LINE)
          .append('\n');
    }
    return Text.printable(out.toString());
  }
}
