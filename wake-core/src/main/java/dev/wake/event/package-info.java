/** What the log holds, and what is handed in to be written to it. */
@NullMarked
package dev.wake.event;

import org.jspecify.annotations.NullMarked;
