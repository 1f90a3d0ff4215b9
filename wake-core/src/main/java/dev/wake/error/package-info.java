/** The one exception that wake raises for a cause that a user can act on. */
@NullMarked
package dev.wake.error;

import org.jspecify.annotations.NullMarked;
