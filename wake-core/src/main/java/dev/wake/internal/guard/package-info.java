/** Judges a tool call against the constraints and the built-in packs. */
@NullMarked
package dev.wake.internal.guard;

import org.jspecify.annotations.NullMarked;
