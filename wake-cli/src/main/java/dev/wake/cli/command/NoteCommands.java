package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.hooks.Invocation;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The quick ways to log. */
final class NoteCommands {
  private NoteCommands() {}

  @Command(
      description = "Record a text as a decision, a rejection or an annotation, by its wording.",
      footer = "%nExample: wake note \"We decided to keep money in cents\"")
  static final class Note extends DataCommand {
    @Parameters(paramLabel = "TEXT", arity = "1..*", description = "The note.")
    List<String> words = new ArrayList<>();

    Note(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake wake = invocation.wake();
      ItemCommand.printLogged(invocation, wake, wake.note(String.join(" ", words)), json);
      return true;
    }
  }

  @Command(
      description = "Leave a note for the next session, or answer a blocker.",
      footer = "%nExample: wake annotate --text \"Use Avalara\" --resolves BLK-001")
  static final class Annotate extends DataCommand {
    @Option(names = "--text", required = true, paramLabel = "TEXT", description = "The note.")
    String text = "";

    @Option(names = "--resolves", paramLabel = "ID", description = "The blocker that it answers.")
    String resolves = "";

    Annotate(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake wake = invocation.wake();
      ItemCommand.printLogged(
          invocation,
          wake,
          wake.log(Entry.of(EntryKind.ANNOTATION, text).with("resolves", resolves)),
          json);
      return true;
    }
  }
}
