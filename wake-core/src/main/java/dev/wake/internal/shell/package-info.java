/** Reads shell command lines. It never runs one. */
@NullMarked
package dev.wake.internal.shell;

import org.jspecify.annotations.NullMarked;
