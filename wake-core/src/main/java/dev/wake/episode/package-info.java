/** The short account that each session folds into. */
@NullMarked
package dev.wake.episode;

import org.jspecify.annotations.NullMarked;
