/**
 * The state of a project, and the pure fold that computes it from events. Nothing here does I/O or
 * reads a clock.
 */
@NullMarked
package dev.wake.status;

import org.jspecify.annotations.NullMarked;
