/** Folds what was said and done in a session into its episode. It is pure, and only ever quotes. */
@NullMarked
package dev.wake.internal.episode;

import org.jspecify.annotations.NullMarked;
