package dev.wake.cli.command;

import dev.wake.hooks.Invocation;

/** A command. It touches only its invocation, because it may run inside the bridge. */
abstract class WakeCommand {
  final Invocation invocation;

  WakeCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  /** Returns false after a failure that it has explained itself. */
  abstract boolean run();

  final void println(String line) {
    invocation.out().print(line + "\n");
  }
}
