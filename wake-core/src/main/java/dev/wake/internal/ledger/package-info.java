/** Joins a store to the reducer: the current status, and the checks that come before a write. */
@NullMarked
package dev.wake.internal.ledger;

import org.jspecify.annotations.NullMarked;
