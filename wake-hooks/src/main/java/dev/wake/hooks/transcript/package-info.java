/** Reads the transcripts that clients keep of past sessions. Start at {@link Transcripts}. */
@NullMarked
package dev.wake.hooks.transcript;

import org.jspecify.annotations.NullMarked;
