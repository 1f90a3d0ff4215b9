/** The benchmark. {@code docs/performance.md} has its method. */
@NullMarked
package dev.wake.bench;

import org.jspecify.annotations.NullMarked;
