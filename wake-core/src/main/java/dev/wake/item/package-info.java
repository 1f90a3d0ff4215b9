/** Items, the things that wake remembers, and the entries that create them. */
@NullMarked
package dev.wake.item;

import org.jspecify.annotations.NullMarked;
