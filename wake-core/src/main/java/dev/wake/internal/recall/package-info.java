/** Picks the episodes and findings that bear on a prompt or on a file. */
@NullMarked
package dev.wake.internal.recall;

import org.jspecify.annotations.NullMarked;
