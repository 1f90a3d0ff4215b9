package dev.wake.cli.command;

import dev.wake.error.WakeException;
import dev.wake.hooks.Invocation;
import dev.wake.internal.Version;
import dev.wake.internal.text.Spelling;
import dev.wake.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The table of commands, and their parsing. */
public final class Commands {
  private record Row(
      String group, String name, boolean forHooks, Function<Invocation, Object> create) {}

  private static final String HIDDEN = "";

  private static final List<Row> TABLE =
      List.of(
          command("Set up", "demo", DemoCommand::new),
          command("Set up", "init", InitCommand::new),
          command("Set up", "doctor", DoctorCommand::new),
          command("Set up", "config", ConfigCommand::new),
          command("Set up", "nohooks", StoreCommands.NoHooks::new),
          command("Set up", "remove", RemoveCommand::new),
          command("Remember", "log", LogCommand::family),
          command("Remember", "note", NoteCommands.Note::new),
          command("Remember", "annotate", NoteCommands.Annotate::new),
          command("Remember", "baseline", PromptCommands.Baseline::new),
          command("Remember", "backfill", PromptCommands.Backfill::new),
          command("Look up", "ui", UiCommand::new),
          command("Look up", "list", ListCommand::new),
          command("Look up", "get", GetCommand::new),
          command("Look up", "search", SearchCommand::new),
          command("Look up", "sessions", EpisodeCommands.Sessions::new),
          command("Look up", "recap", EpisodeCommands.Recap::new),
          command("Look up", "history", HistoryCommand::new),
          command("Look up", "brief", ReminderCommands.Brief::new),
          hook("Look up", "guard-check", GuardCommand::new),
          command("Look up", "why", WhyCommand::new),
          command("Look up", "ready", ReadyCommand::new),
          command("Look up", "reintegrate", ReminderCommands.Reintegrate::new),
          command("Look up", "stats", StatsCommand::new),
          command("Curate", "supersede", ChangeCommands.Supersede::new),
          command("Curate", "withdraw", ChangeCommands.Withdraw::new),
          command("Curate", "invalidate", ChangeCommands.Invalidate::new),
          command("Curate", "scope", ChangeCommands.Scope::new),
          command("Curate", "review", ReviewCommand::new),
          command("Curate", "sweep", AuditCommands.Sweep::new),
          command("Curate", "audit", AuditCommands.Audit::new),
          command("Curate", "conflicts", AuditCommands.ListConflicts::new),
          command("Curate", "resolve", AuditCommands.Resolve::new),
          command("Render", "post", RenderCommands.Post::new),
          command("Render", "reduce", RenderCommands.Reduce::new),
          command("Render", "project", RenderCommands.Range::new),
          hook("Render", "render-projection", RenderCommands.Projection::new),
          hook("Render", "render-wake-dir", RenderCommands.WakeDir::new),
          command("Launch", "claude", LaunchCommands.Claude::new),
          command("Launch", "codex", LaunchCommands.CodexCli::new),
          command("Launch", "run", RunCommand::family),
          command("Share", "share-init", ShareCommands.Init::new),
          command("Share", "share-backfill", ShareCommands.Backfill::new),
          command("Share", "fetch", ShareCommands.Fetch::new),
          command("Move data", "import", ImportCommand::family),
          command("Move data", "export", StoreCommands.Export::new),
          command("Across projects", "collect", FleetCommands.Collect::new),
          command("Across projects", "report", FleetCommands.Report::new),
          hook("For clients", "hook", HookCommands.Hook::new),
          command("For clients", "mcp", McpCommand::new),
          command("For clients", "serve", ServeCommand::family),
          hook("For clients", "ingest", HookCommands.Ingest::new),
          hook("For clients", "bridge-send", HookCommands.BridgeSend::new),
          hook("For clients", "codex-bridge", HookCommands.CodexBridge::new),
          hook("For clients", "codex-guard", GuardCommand.ForCodex::new),
          hook("For clients", "session-start", SessionCommands.Start::new),
          hook("For clients", "session-end", SessionCommands.End::new),
          hook("For clients", "extract-smart-events", SessionCommands.Extract::new),
          hook("For clients", "plan-check", ReminderCommands.PlanCheck::new),
          hook("For clients", "read-context", ReminderCommands.ReadContext::new),
          hook("For clients", "commit-check", ReminderCommands.CommitCheck::new),
          hook("For clients", "reintegrate-hook", ReminderCommands.ReintegrateHook::new),
          hook("Upkeep", "snapshot", SessionCommands.Snapshot::new),
          hook("Upkeep", "bridge", BridgeCommand::new),
          command("Upkeep", "db-version", StoreCommands.DbVersion::new),
          command("Upkeep", "migrate", StoreCommands.Migrate::new),
          command("Upkeep", "rebuild-active-state", StoreCommands.Rebuild::new),
          command("Upkeep", "forget", ForgetCommand::new),
          hook(HIDDEN, "claude-posttool", HookCommands.ClaudeAlias::new),
          hook(HIDDEN, "claude-precompact", HookCommands.ClaudeAlias::new),
          hook(HIDDEN, "claude-postcompact", HookCommands.ClaudeAlias::new),
          hook(HIDDEN, "claude-stop", HookCommands.ClaudeAlias::new),
          hook(HIDDEN, "claude-prompt-whisper", HookCommands.ClaudeAlias::new),
          hook(HIDDEN, "edit-check", HookCommands.ClaudeAlias::new),
          hook(HIDDEN, "plan-exit-check", HookCommands.ClaudeAlias::new));

  /** The commands that always exit 0, because a client's hook may run them. */
  public static final Set<String> HOOK_COMMANDS =
      Set.copyOf(TABLE.stream().filter(Row::forHooks).map(Row::name).toList());

  private static Row command(String group, String name, Function<Invocation, Object> create) {
    return new Row(group, name, false, create);
  }

  private static Row hook(String group, String name, Function<Invocation, Object> create) {
    return new Row(group, name, true, create);
  }

  private Commands() {}

  /** Says whether the command succeeded. A failure that it has not printed itself is raised. */
  public static boolean run(Invocation invocation) {
    List<String> arguments = new ArrayList<>(invocation.request().arguments());
    if (arguments.isEmpty() || arguments.equals(List.of("--json"))) {
      return new Overview(invocation, !arguments.isEmpty()).run();
    }
    if (arguments.get(0).equals("help")) {
      arguments.remove(0);
      arguments.add("--help");
    }
    if (arguments.size() > 1 && arguments.get(0).equals("log")) {
      arguments.set(1, LogCommand.inSingular(arguments.get(1)));
    }
    // Its text is optional, and picocli would take the next flag for it.
    int plan = arguments.indexOf("--for-plan");
    if (arguments.get(0).equals("brief")
        && plan > 0
        && (plan + 1 == arguments.size() || arguments.get(plan + 1).startsWith("--"))) {
      arguments.add(plan + 1, "");
    }
    ParseResult parsed = parse(model(invocation, arguments.get(0)), arguments);
    while (parsed.hasSubcommand()) {
      parsed = parsed.subcommand();
    }
    requireValues(parsed);
    if (parsed.isVersionHelpRequested()) {
      invocation.out().print("wake " + Version.current() + "\n");
    } else if (!parsed.isUsageHelpRequested()
        && parsed.commandSpec().userObject() instanceof WakeCommand command) {
      return command.run();
    } else if (parsed.isUsageHelpRequested() || parsed.commandSpec().parent() == null) {
      invocation
          .out()
          .print(parsed.commandSpec().commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF));
    } else {
      throw WakeException.badInput(
          "`"
              + parsed.commandSpec().qualifiedName()
              + "` needs to know what to "
              + parsed.commandSpec().name()
              + ".",
          "Add one of: " + String.join(", ", parsed.commandSpec().subcommands().keySet()) + ".");
    }
    return true;
  }

  /**
   * The parser. Reflection is slow, so if {@code only} names a command, the others are left out.
   */
  public static CommandLine model(Invocation invocation, String only) {
    CommandSpec spec = CommandSpec.create().name("wake");
    spec.addOption(
        OptionSpec.builder("-V", "--version")
            .versionHelp(true)
            .description("Print the version.")
            .build());
    spec.usageMessage()
        .description("Session memory for coding agents.")
        .footer(
            "%nExample: wake log decision --decision \"Keep money in cents\"",
            "Run `wake help COMMAND` for a command's flags.");
    CommandLine root = new CommandLine(spec);
    boolean known = TABLE.stream().anyMatch(row -> row.name().equals(only));
    TABLE.stream()
        .filter(row -> !known || row.name().equals(only))
        .forEach(row -> root.addSubcommand(row.name(), row.create().apply(invocation)));
    addHelp(root);
    Map<String, CommandLine.IHelpSectionRenderer> sections =
        new HashMap<>(root.getHelpSectionMap());
    sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
    sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, help -> grouped(root));
    spec.usageMessage().sectionMap(sections);
    // Users' text is text: neither the name of a file of arguments, nor a cluster of short flags.
    return root.setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setAllowOptionsAsOptionParameters(true);
  }

  /** A value may start like a flag. One that is a flag means that the value was forgotten. */
  private static void requireValues(ParseResult parsed) {
    for (OptionSpec option : parsed.matchedOptions()) {
      if (option.arity().min() > 0
          && option.originalStringValues().stream()
              .anyMatch(parsed.commandSpec().optionsMap()::containsKey)) {
        throw WakeException.badInput(option.longestName() + " needs a value.", "Put one after it.");
      }
    }
  }

  private static void addHelp(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    spec.usageMessage()
        .width(100)
        .longOptionsMaxWidth(28)
        .sortOptions(false)
        .abbreviateSynopsis(true);
    command.getSubcommands().values().forEach(Commands::addHelp);
  }

  private static String grouped(CommandLine root) {
    StringBuilder out = new StringBuilder();
    String group = "";
    for (Row row : TABLE) {
      CommandLine command = root.getSubcommands().get(row.name());
      if (command != null && !row.group().equals(HIDDEN)) {
        out.append(row.group().equals(group) ? "" : "\n" + row.group() + ":\n");
        out.append(
            String.format(
                "  %-22s%s\n",
                row.name(), command.getCommandSpec().usageMessage().description()[0]));
        group = row.group();
      }
    }
    return out.toString();
  }

  private static ParseResult parse(CommandLine root, List<String> arguments) {
    try {
      ParseResult parsed = root.parseArgs(arguments.toArray(String[]::new));
      if (!parsed.unmatched().isEmpty()) { // With --help, picocli lets an unknown command pass.
        throw new UnmatchedArgumentException(root, parsed.unmatched());
      }
      return parsed;
    } catch (ParameterException e) {
      CommandSpec spec = e.getCommandLine().getCommandSpec();
      String help = "Run `" + spec.qualifiedName() + " --help` to see what it takes.";
      if (e instanceof UnmatchedArgumentException unmatched
          && !unmatched.getUnmatched().isEmpty()) {
        String word = unmatched.getUnmatched().get(0);
        String what =
            word.startsWith("-")
                ? " has no flag "
                : spec.subcommands().isEmpty() ? " does not expect " : " has no command ";
        throw WakeException.badInput(
            "`" + spec.qualifiedName() + "`" + what + Text.quoted(word) + ".",
            Spelling.closest(
                        word,
                        word.startsWith("-")
                            ? spec.optionsMap().keySet()
                            : spec.subcommands().keySet())
                    .map(closest -> "Did you mean " + closest + "? ")
                    .orElse("")
                + help);
      }
      throw WakeException.badInput(Text.head(String.valueOf(e.getMessage()), 300) + ".", help);
    }
  }
}
