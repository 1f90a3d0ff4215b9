/** The entry points of the {@code wake} command. Nothing here is public API. */
@NullMarked
package dev.wake.cli;

import org.jspecify.annotations.NullMarked;
