package dev.wake.cli.command;

import dev.wake.Curation;
import dev.wake.hooks.Invocation;
import dev.wake.item.Item;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that change one item. */
final class ChangeCommands {
  private ChangeCommands() {}

  @Command(
      description = "Retire an item in favour of another.",
      footer = "%nExample: wake supersede d-001 --by d-002")
  static final class Supersede extends ItemCommand {
    @Option(
        names = "--by",
        required = true,
        paramLabel = "ID",
        description = "The active item that replaces it.")
    String by = "";

    Supersede(Invocation invocation) {
      super(invocation);
    }

    @Override
    Item change(Curation curation) {
      return curation.supersede(id, by);
    }
  }

  @Command(
      description = "Retire an item that no longer applies.",
      footer = "%nExample: wake withdraw c-004")
  static class Withdraw extends ItemCommand {
    @Option(names = "--reason", paramLabel = "TEXT", description = "Why.")
    String reason = "";

    Withdraw(Invocation invocation) {
      super(invocation);
    }

    @Override
    Item change(Curation curation) {
      return curation.withdraw(id, reason);
    }
  }

  @Command(
      description = "Retire an item that has proved wrong.",
      footer = "%nExample: wake invalidate k-002 --reason \"It was never true\"")
  static final class Invalidate extends ItemCommand {
    @Option(names = "--reason", paramLabel = "TEXT", description = "What showed it.")
    String reason = "";

    Invalidate(Invocation invocation) {
      super(invocation);
    }

    @Override
    Item change(Curation curation) {
      return curation.invalidate(id, reason);
    }
  }

  @Command(
      description = "Change where an item applies.",
      footer = "%nExample: wake scope d-001 --scope src/billing")
  static final class Scope extends ItemCommand {
    @Option(
        names = "--scope",
        required = true,
        paramLabel = "TEXT",
        description = "A path or a glob, or \"project\" for everywhere.")
    String scope = "";

    Scope(Invocation invocation) {
      super(invocation);
    }

    @Override
    Item change(Curation curation) {
      return curation.rescope(id, scope);
    }
  }
}
