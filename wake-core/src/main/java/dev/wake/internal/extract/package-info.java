/** Finds rules, choices and dead ends in what a user and an agent said, by its wording alone. */
@NullMarked
package dev.wake.internal.extract;

import org.jspecify.annotations.NullMarked;
