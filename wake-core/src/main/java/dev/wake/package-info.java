/**
 * Session memory for coding agents. Start at {@link dev.wake.Wake}.
 *
 * <p>Packages with {@code internal} in their name are shared between wake's own modules and may
 * change in any release. Everything else here is kept compatible.
 */
@NullMarked
package dev.wake;

import org.jspecify.annotations.NullMarked;
