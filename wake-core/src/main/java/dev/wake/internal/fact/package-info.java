/** The meaning of stored events: everything that can happen, and its form in a payload. */
@NullMarked
package dev.wake.internal.fact;

import org.jspecify.annotations.NullMarked;
