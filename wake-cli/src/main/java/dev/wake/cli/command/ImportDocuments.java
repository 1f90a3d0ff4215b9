package dev.wake.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.Learning;
import dev.wake.Wake;
import dev.wake.hooks.Failures;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** An import of a project's own documents. */
abstract class ImportDocuments extends DataCommand {
  @Parameters(paramLabel = "PATH", description = "A file or a folder.")
  String path = "";

  ImportDocuments(Invocation invocation) {
    super(invocation);
  }

  abstract Learning.Imported read(Learning learning, Path from);

  @Override
  final boolean run() {
    Wake wake = invocation.wake();
    Learning.Imported done = read(wake.learning(), invocation.folder().resolve(path));
    List<Item> items = Stream.concat(done.added().stream(), done.updated().stream()).toList();
    done.warnings().forEach(warning -> invocation.err().print("warning: " + warning + "\n"));
    print(
        () ->
            Json.object()
                .put("added", done.added().size())
                .put("updated", done.updated().size())
                .put("known", done.known())
                .<ObjectNode>set("skipped", Json.array(done.skipped()))
                .set("items", new JsonViews(wake.status()).items(items)),
        () ->
            new Terminal(invocation).table(items.stream().map(ItemText::row).toList())
                + summary(done));
    done.failures()
        .forEach(
            failure ->
                Failures.print(
                    invocation, failure, "Correct it or save it as UTF-8, and import again."));
    return done.failures().isEmpty();
  }

  private static String summary(Learning.Imported done) {
    return "Added "
        + Text.count(done.added().size(), "item")
        + "; "
        + (done.updated().isEmpty() ? "" : done.updated().size() + " updated; ")
        + done.known()
        + " known already.\n"
        + (done.skipped().isEmpty()
            ? ""
            : "Not decision records: " + Text.head(String.join(", ", done.skipped()), 400) + "\n")
        + (done.added().stream().anyMatch(item -> item.kind() == ItemKind.CONSTRAINT)
            ? "A proposed rule has no effect until you confirm it: run `wake review`.\n"
            : "");
  }

  @Command(
      name = "adr",
      description = "Add architecture decision records as decisions, or update them.",
      footer = "%nExample: wake import adr docs/adr")
  static final class Records extends ImportDocuments {
    Records(Invocation invocation) {
      super(invocation);
    }

    @Override
    Learning.Imported read(Learning learning, Path from) {
      return learning.importRecords(from);
    }
  }

  @Command(
      name = "rules",
      description = "Propose the must and never rules of CLAUDE.md, AGENTS.md and the like.",
      footer = "%nExample: wake import rules CLAUDE.md")
  static final class Rules extends ImportDocuments {
    Rules(Invocation invocation) {
      super(invocation);
    }

    @Override
    Learning.Imported read(Learning learning, Path from) {
      return learning.importRules(from);
    }
  }
}
