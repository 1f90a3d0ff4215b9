/** A status's items, kept so that a hook's time does not grow with their number. */
@NullMarked
package dev.wake.internal.items;

import org.jspecify.annotations.NullMarked;
