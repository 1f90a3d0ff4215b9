/** Answers the agent clients' hooks. Like the rest of this module, it is not public API. */
@NullMarked
package dev.wake.hooks;

import org.jspecify.annotations.NullMarked;
