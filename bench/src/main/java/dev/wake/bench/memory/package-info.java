/**
 * Measures what wake tells a session about the ones before it. What is true of a session is decided
 * here, never by wake's own readers. {@code docs/memory-quality.md} has the method.
 */
@NullMarked
package dev.wake.bench.memory;

import org.jspecify.annotations.NullMarked;
