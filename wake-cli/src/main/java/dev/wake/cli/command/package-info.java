/** The commands. Each parses, calls the facade and prints. */
@NullMarked
package dev.wake.cli.command;

import org.jspecify.annotations.NullMarked;
