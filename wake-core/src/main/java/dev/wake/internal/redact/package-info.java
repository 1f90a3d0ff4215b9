/**
 * Masks secrets before they are stored. Start at {@link dev.wake.internal.redact.Redactor}. Each
 * finder marks the characters that are secret in one pass, and looks only a bounded way ahead
 * unless it consumes what it reads, so that time is linear on any input.
 */
@NullMarked
package dev.wake.internal.redact;

import org.jspecify.annotations.NullMarked;
