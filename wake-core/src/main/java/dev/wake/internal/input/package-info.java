/** Reads payloads from a stream that may be slow, cut off, left open or not JSON at all. */
@NullMarked
package dev.wake.internal.input;

import org.jspecify.annotations.NullMarked;
