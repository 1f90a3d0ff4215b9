package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.event.Origin;
import dev.wake.hooks.Hooks;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import dev.wake.internal.view.JsonViews;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A session's life, for scripts and for clients without wake's own hooks. */
final class SessionCommands {
  private SessionCommands() {}

  abstract static class InSession extends DataCommand {
    @Option(
        names = "--session",
        paramLabel = "ID",
        description =
            "The session. The default is that of a hook payload on standard input, else the"
                + " client's.")
    String session = "";

    InSession(Invocation invocation) {
      super(invocation);
    }

    final Hooks.InSession inSession() {
      if (session.isBlank()) {
        return new Hooks(invocation).sessionOfOptionalPayload();
      }
      Wake wake = invocation.wake();
      return new Hooks.InSession(
          wake.as(Origin.builder().from(wake.origin()).session(session).build()), "startup");
    }
  }

  @Command(
      description = "Record that a session has begun.",
      footer = "%nExample: WAKE_PROVIDER=codex wake session-start")
  static final class Start extends InSession {
    Start(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Hooks.InSession found = inSession();
      Optional<String> id = found.wake().startSession(found.source()).origin().session();
      return print(() -> Json.object().put("session_id", id.orElseThrow()), () -> "");
    }
  }

  @Command(
      description = "Record that a session has ended.",
      footer = "%nExample: WAKE_PROVIDER=codex wake session-end")
  static final class End extends InSession {
    End(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake wake = inSession().wake();
      Optional<String> id = wake.endSession("other");
      id.ifPresent(wake.learning()::extract);
      return print(() -> Json.object().put("session_id", id.orElse(null)), () -> "");
    }
  }

  @Command(
      description = "Save the status, so that the next start folds only the log's tail.",
      footer = "%nExample: wake snapshot")
  static final class Snapshot extends DataCommand {
    Snapshot(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake wake = invocation.wake();
      wake.snapshot();
      return print(() -> Json.object().put("events", wake.status().eventCount()), () -> "");
    }
  }

  @Command(
      description = "Propose the rules, choices and dead ends that a session's messages state.",
      footer = "%nExample: wake extract-smart-events")
  static final class Extract extends InSession {
    Extract(Invocation invocation) {
      super(invocation);
    }

    @Override
    boolean run() {
      Wake wake = inSession().wake();
      List<Item> found =
          wake.origin().session().map(wake.learning()::extract).orElseGet(wake.learning()::extract);
      return print(
          () -> new JsonViews(wake.status()).items(found),
          // In a hook, plain output would reach the model.
          () -> invocation.inHook() ? "" : proposed(found));
    }

    static String proposed(List<Item> found) {
      if (found.isEmpty()) {
        return "Found nothing new to propose.\n";
      }
      long rules = found.stream().filter(item -> item.kind() == ItemKind.CONSTRAINT).count();
      return "Proposed "
          + Text.count(found.size(), "item")
          + (rules == 0
              ? ", which `wake list` shows.\n"
              : ". Run `wake review` to keep or drop " + Text.count(rules, "rule") + ".\n");
    }
  }
}
