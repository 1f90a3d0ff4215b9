/** Judges items: their scopes, conflicts and staleness, and which of them bear on a moment. */
@NullMarked
package dev.wake.internal.curation;

import org.jspecify.annotations.NullMarked;
