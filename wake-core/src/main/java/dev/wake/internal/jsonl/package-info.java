/** The JSON Lines store. */
@NullMarked
package dev.wake.internal.jsonl;

import org.jspecify.annotations.NullMarked;
