/** Not API: shared between wake's own modules, and free to change in any release. */
@NullMarked
package dev.wake.internal;

import org.jspecify.annotations.NullMarked;
