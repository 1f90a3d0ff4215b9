/**
 * Adds wake's entries to the clients' files, and takes them out again. Files are edited as text, so
 * every other byte stays where it is.
 */
@NullMarked
package dev.wake.hooks.wiring;

import org.jspecify.annotations.NullMarked;
