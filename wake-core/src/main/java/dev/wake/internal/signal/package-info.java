/** Turns a tool call into a bounded summary with a signal level. */
@NullMarked
package dev.wake.internal.signal;

import org.jspecify.annotations.NullMarked;
