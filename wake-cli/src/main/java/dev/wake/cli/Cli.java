package dev.wake.cli;

import dev.wake.cli.command.Commands;
import dev.wake.error.WakeException;
import dev.wake.hooks.Failures;
import dev.wake.hooks.Hooks;
import dev.wake.hooks.Invocation;
import dev.wake.hooks.client.Client;
import dev.wake.hooks.client.Clients;
import java.util.List;
import java.util.Optional;

/** Runs one command, in whichever JVM, and applies the exit status rule. */
public final class Cli {
  private Cli() {}

  /** Returns the exit status, which is 0 or 1. Clients read 2 as "block". */
  public static int run(Invocation invocation) {
    List<String> arguments = invocation.request().arguments();
    if (isHookCommand(arguments)) {
      invocation.hurry();
    }
    boolean succeeded;
    try {
      succeeded =
          runDirectly(invocation, arguments)
              || (invocation.inHook() && isHookCommand(arguments) && invocation.hooksAreOff())
              || Commands.run(invocation);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
      if (isHookCommand(arguments)) {
        Failures.report(invocation, invocation.folder(), "wake " + arguments.get(0) + " failed", e);
      } else {
        WakeException failure = Failures.explain(e);
        Failures.print(invocation, failure.getMessage(), remedy(failure));
      }
      succeeded = false;
    }
    boolean alwaysZero =
        invocation.inHook()
            || invocation.variable("WAKE_EXIT_ZERO").filter("1"::equals).isPresent();
    return succeeded || alwaysZero || isHookCommand(arguments) ? 0 : 1;
  }

  /** Hooks and MCP messages skip picocli, whose start would take longer than their work. */
  private static boolean runDirectly(Invocation invocation, List<String> arguments) {
    if (arguments.size() == 2 && arguments.get(0).equals("hook")) {
      Optional<Client> client = Clients.named(arguments.get(1));
      client.ifPresent(new Hooks(invocation)::answer);
      return client.isPresent();
    }
    if (arguments.size() == 2
        && arguments.get(0).equals(McpRelay.COMMAND)
        && invocation.inBridge()) {
      McpRelay.answer(invocation, arguments.get(1));
      return true;
    }
    return false;
  }

  private static boolean isHookCommand(List<String> arguments) {
    // Loading the table of commands would slow a hook in a JVM of its own.
    return !arguments.isEmpty()
        && (arguments.get(0).equals("hook") || Commands.HOOK_COMMANDS.contains(arguments.get(0)))
        && !String.join(" ", arguments).startsWith("bridge status");
  }

  private static String remedy(WakeException failure) {
    return failure.problem() == WakeException.Problem.NO_SUCH_ITEM
        ? "Run `wake list --all` to see every id."
        : failure.remedy();
  }
}
