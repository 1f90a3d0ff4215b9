/** Reads patches. */
@NullMarked
package dev.wake.internal.patch;

import org.jspecify.annotations.NullMarked;
