/** The contract of an append-only log. */
@NullMarked
package dev.wake.store;

import org.jspecify.annotations.NullMarked;
